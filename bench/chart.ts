/** Draws speed-ups as SVG files: the median of the rounds, and a line between their quartiles. */
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { quantile, type Samples } from "./samples.ts";

export interface Point<Place> {
  readonly series: string;
  /** The size for a line, or the group for a bar. */
  readonly at: Place;
  readonly speedUps: Samples;
}

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#cc79a7"];
const BREAK_EVEN = { strokeDasharray: "4 3" };

const atShare = (share: number) => (point: Point<unknown>) => quantile(point.speedUps, share);
const [lower, middle, upper] = [atShare(0.25), atShare(0.5), atShare(0.75)];
const label = (speedUp: number): string => `${Number(speedUp.toPrecision(2))}×`;
const distinct = <T>(values: T[]): T[] => [...new Set(values)];

const SPEED_UP_AXIS = {
  type: "log",
  grid: true,
  label: null,
  ticks: 6,
  tickFormat: label,
  inset: 24,
} satisfies Plot.ScaleOptions;

function write(path: string, title: string, points: Point<unknown>[], plot: Plot.PlotOptions) {
  const names = distinct(points.map(({ series }) => series));
  // Plot's own title and legend are HTML, which an SVG file cannot hold.
  const corner = { frameAnchor: "top-left", facet: "super" } as const;
  const heading = Plot.text([title], { ...corner, dy: -52, fontSize: 14, fontWeight: "bold" });
  const legend = names.flatMap((name, index) => {
    const dx = 6.5 * names.slice(0, index).join("").length + 32 * index;
    return [
      Plot.text(["■"], { ...corner, dx, dy: -26, fill: COLOURS[index] }),
      Plot.text([name], { ...corner, dx: dx + 14, dy: -26 }),
    ];
  });
  const svg = Plot.plot({
    ...plot,
    document: parseHTML("<html></html>").document,
    marginTop: 64,
    color: { domain: names, range: COLOURS },
    marks: [plot.marks, heading, legend],
  });
  svg.setAttribute("xmlns", "http://www.w3.org/2000/svg");
  // With colours of its own, the chart reads on a dark page too.
  svg.setAttribute("style", "background: white; color: black; font-size: 12px");
  writeFileSync(join(import.meta.dirname, "..", path), `${svg.outerHTML}\n`);
}

/** A group of horizontal bars for each `at`. The path is from the repository's root. */
export function barChart(path: string, title: string, points: Point<string>[]): void {
  const row = { fy: "at", y: "series" };
  const end = (point: Point<string>): number => Math.max(upper(point), 1);
  write(path, title, points, {
    height: 100 + 17 * points.length,
    marginLeft: 104,
    x: SPEED_UP_AXIS,
    y: { axis: null, domain: distinct(points.map(({ series }) => series)) },
    fy: { label: null, domain: distinct(points.map(({ at }) => at)) },
    marks: [
      Plot.barX(points, { ...row, x1: 1, x2: middle, fill: "series" }),
      Plot.ruleY(points, { ...row, x1: lower, x2: upper }),
      Plot.text(points, {
        ...row,
        x: end,
        text: (point) => label(middle(point)),
        textAnchor: "start",
        dx: 4,
      }),
      Plot.ruleX([1], BREAK_EVEN),
    ],
  });
}

/** A line for each series, over the size n. */
export function lineChart(path: string, title: string, points: Point<number>[]): void {
  write(path, title, points, {
    marginLeft: 56,
    marginBottom: 44,
    x: { type: "log", base: 2, label: "n", labelAnchor: "center", tickFormat: String, inset: 12 },
    y: SPEED_UP_AXIS,
    marks: [
      Plot.ruleY([1], BREAK_EVEN),
      Plot.line(points, { x: "at", y: middle, stroke: "series", marker: "dot", strokeWidth: 2 }),
      Plot.ruleX(points, { x: "at", y1: lower, y2: upper }),
    ],
  });
}
