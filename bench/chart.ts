/** Draws bar and line charts as SVG files in docs/. */
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";

export interface Axis {
  readonly label: string;
  /** A logarithmic axis takes positive values only. */
  readonly log?: boolean;
  /** By default, round numbers that cover the data. */
  readonly ticks?: readonly number[];
  readonly format?: (value: number) => string;
  /** A value marked with a dashed line. Bars start from it. */
  readonly baseline?: number;
}

export interface BarChart {
  readonly title: string;
  readonly axis: Axis;
  /** For each group of bars, the value of each series. */
  readonly groups: Record<string, Record<string, number>>;
}

export interface LineChart {
  readonly title: string;
  readonly x: Axis;
  readonly y: Axis;
  readonly series: Record<string, readonly (readonly [x: number, y: number])[]>;
}

const WIDTH = 640;
const TOP = 64;
const BOTTOM = 48;
const RIGHT = WIDTH - 48;
const CHARACTER_WIDTH = 7;
const BAR_HEIGHT = 14;
const GROUP_GAP = 12;
const PLOT_HEIGHT = 260;

/** Okabe and Ito's palette, which colour-blind readers can tell apart. */
const COLOURS = ["#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9"];
const colour = (series: number): string => COLOURS[series % COLOURS.length]!;

type Attributes = Record<string, string | number>;

const rounded = (value: number): string => String(Number(value.toPrecision(3)));

function element(name: string, attributes: Attributes, content?: string): string {
  const pairs = Object.entries(attributes).map(
    ([key, value]) => ` ${key}="${typeof value === "number" ? Number(value.toFixed(1)) : value}"`,
  );
  return `<${name}${pairs.join("")}${content === undefined ? "/>" : `>${content}</${name}>`}`;
}

function text(content: string, x: number, y: number, anchor: string, rest?: Attributes): string {
  const escaped = content.replaceAll("&", "&amp;").replaceAll("<", "&lt;");
  return element("text", { x, y, "text-anchor": anchor, ...rest }, escaped);
}

function roundTicks(values: number[], log: boolean): number[] {
  const [least, most] = [Math.min(...values), Math.max(...values)];
  const range = (first: number, last: number): number[] =>
    Array.from({ length: Math.max(last - first, 1) + 1 }, (_, index) => first + index);
  if (!log) {
    const span = Math.max(most, 0) - Math.min(least, 0) || 1;
    const unit = 10 ** Math.floor(Math.log10(span / 6));
    const step = unit * [1, 2, 5, 10].find((factor) => span / (unit * factor) <= 6)!;
    return range(Math.floor(Math.min(least, 0) / step), Math.ceil(most / step)).map(
      (count) => count * step,
    );
  }
  const factors = most / least > 1000 ? [1] : [1, 2, 5];
  const ticks = range(Math.floor(Math.log10(least)), Math.floor(Math.log10(most)) + 1).flatMap(
    (exponent) => factors.map((factor) => factor * 10 ** exponent),
  );
  const first = ticks.findLastIndex((tick) => tick <= least);
  return ticks.slice(first, ticks.findIndex((tick, index) => index > first && tick >= most) + 1);
}

interface Scale {
  readonly axis: Axis;
  readonly ticks: readonly number[];
  readonly format: (value: number) => string;
  /** The coordinate of a value. */
  readonly at: (value: number) => number;
}

function scale(axis: Axis, data: number[], from: number, to: number): Scale {
  const { log = false, baseline, format = rounded } = axis;
  const values = baseline === undefined ? data : [...data, baseline];
  const bad = values.find((value) => !Number.isFinite(value) || (log && value <= 0));
  if (bad !== undefined || !data.length)
    throw new RangeError(`The axis "${axis.label}" cannot show ${bad ?? "an empty series"}`);
  const ticks = axis.ticks ?? roundTicks(values, log);
  const warp = log ? Math.log : Number;
  const start = warp(Math.min(...ticks, ...values));
  const span = warp(Math.max(...ticks, ...values)) - start || 1;
  const at = (value: number): number => from + ((warp(value) - start) / span) * (to - from);
  return { axis, ticks, format, at };
}

/** The grid lines and the baseline. `ends` gives the ends of the line at a coordinate. */
function rules({ axis, ticks, at }: Scale, ends: (coordinate: number) => Attributes): string[] {
  const lines = ticks.map((tick) => element("line", { ...ends(at(tick)), stroke: "#ddd" }));
  if (axis.baseline === undefined) return lines;
  const dashed = { ...ends(at(axis.baseline)), stroke: "#333", "stroke-dasharray": "4 3" };
  return [...lines, element("line", dashed)];
}

const horizontalAxis = (x: Scale, left: number, bottom: number): string[] => [
  ...rules(x, (at) => ({ x1: at, x2: at, y1: TOP, y2: bottom })),
  ...x.ticks.map((tick) => text(x.format(tick), x.at(tick), bottom + 16, "middle")),
  text(x.axis.label, (left + RIGHT) / 2, bottom + 36, "middle"),
];

const verticalAxis = (y: Scale, left: number, bottom: number): string[] => [
  ...rules(y, (at) => ({ x1: left, x2: RIGHT, y1: at, y2: at })),
  ...y.ticks.map((tick) => text(y.format(tick), left - 6, y.at(tick) + 4, "end")),
  text(y.axis.label, -(TOP + bottom) / 2, 20, "middle", { transform: "rotate(-90)" }),
];

function legend(names: string[]): string[] {
  let next = 16;
  return names.flatMap((name, series) => {
    const x = next;
    next += 28 + name.length * CHARACTER_WIDTH;
    return [
      element("rect", { x, y: 38, width: 10, height: 10, fill: colour(series) }),
      text(name, x + 15, 47, "start"),
    ];
  });
}

function write(name: string, title: string, series: string[], bottom: number, plot: string[]) {
  const size = { width: WIDTH, height: bottom + BOTTOM };
  const parts = [
    // The background keeps the chart readable on a dark page.
    element("rect", { ...size, fill: "#fff" }),
    text(title, 16, 24, "start", { "font-size": 14, "font-weight": "bold" }),
    ...legend(series),
    ...plot,
  ];
  const attributes = {
    xmlns: "http://www.w3.org/2000/svg",
    ...size,
    viewBox: `0 0 ${size.width} ${size.height}`,
    "font-family": "sans-serif",
    "font-size": 12,
  };
  const docs = join(import.meta.dirname, "../docs");
  mkdirSync(docs, { recursive: true });
  const svg = element("svg", attributes, `\n${parts.join("\n")}\n`);
  writeFileSync(join(docs, `${name}.svg`), `${svg}\n`);
}

/** Writes docs/`name`.svg, with horizontal bars. */
export function barChart(name: string, { title, axis, groups }: BarChart): void {
  const rows = Object.entries(groups);
  const series = [...new Set(Object.values(groups).flatMap(Object.keys))];
  const left = 56 + CHARACTER_WIDTH * Math.max(...rows.map(([label]) => label.length));
  const groupHeight = series.length * BAR_HEIGHT + GROUP_GAP;
  const bottom = TOP + rows.length * groupHeight;
  const x = scale(axis, Object.values(groups).flatMap(Object.values<number>), left, RIGHT);
  const origin = axis.baseline === undefined ? left : x.at(axis.baseline);

  const bars = rows.flatMap(([label, values], row) => {
    const top = TOP + row * groupHeight;
    const marks = Object.entries(values).flatMap(([key, value]) => {
      const index = series.indexOf(key);
      const y = top + GROUP_GAP / 2 + index * BAR_HEIGHT;
      const [start, end] = [Math.min(origin, x.at(value)), Math.max(origin, x.at(value))];
      const box = { x: start, y, width: end - start, height: BAR_HEIGHT - 2 };
      return [
        element("rect", { ...box, fill: colour(index) }),
        text(x.format(value), end + 4, y + 10, "start", { "font-size": 11 }),
      ];
    });
    return [text(label, left - 8, top + groupHeight / 2 + 4, "end"), ...marks];
  });
  write(name, title, series, bottom, [...horizontalAxis(x, left, bottom), ...bars]);
}

/** Writes docs/`name`.svg, with a line for each series. */
export function lineChart(name: string, chart: LineChart): void {
  const left = 80;
  const bottom = TOP + PLOT_HEIGHT;
  const series = Object.values(chart.series);
  const coordinates = (index: 0 | 1): number[] => series.flat().map((point) => point[index]);
  const x = scale(chart.x, coordinates(0), left, RIGHT);
  const y = scale(chart.y, coordinates(1), bottom, TOP);

  const lines = series.flatMap((data, index) => {
    const centres = data.map((point) => ({ cx: x.at(point[0]), cy: y.at(point[1]) }));
    const points = centres.map(({ cx, cy }) => `${cx.toFixed(1)},${cy.toFixed(1)}`).join(" ");
    return [
      element("polyline", { points, fill: "none", stroke: colour(index), "stroke-width": 2 }),
      ...centres.map((centre) => element("circle", { ...centre, r: 3, fill: colour(index) })),
    ];
  });
  write(name, chart.title, Object.keys(chart.series), bottom, [
    ...horizontalAxis(x, left, bottom),
    ...verticalAxis(y, left, bottom),
    ...lines,
  ]);
}
