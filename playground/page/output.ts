/** Shows a report on the right-hand side. */
import { duration, ratio } from "../../bench/report.ts";
import { median, quotients, spread } from "../../bench/samples.ts";
import type { Problem, Settings, Timing } from "../protocol.ts";
import { byId, element } from "./dom.ts";
import { createViewer } from "./editor.ts";
import type { Report } from "./report.ts";

const showResidual = createViewer(byId("residual"), "Residual code");
const showGuarded = createViewer(byId("guarded"), "With guards and exits");
const showPluginOutput = createViewer(byId("plugin-output"), "The plugin's output");

/** The spread past which a ratio says little. */
const MAX_SPREAD = 0.25;

function chartOf(timing: Timing): HTMLElement[] {
  const { plain, staged } = timing;
  if ([...plain, ...staged].includes(0))
    return [
      element(
        "figcaption",
        "unreliable",
        "Unreliable: the calls are too short for this browser's clock.",
      ),
    ];
  const rows = Object.entries(timing).map(([name, times]) => {
    const bar = element("span", `bar ${name}`);
    bar.style.width = `${(100 * median(times)) / Math.max(median(plain), median(staged))}%`;
    const cells = [name, bar, duration(times)].map((cell) => element("span", "", cell));
    return element("div", "row", ...cells);
  });
  const caption = element(
    "figcaption",
    "",
    `Time for one input. Speed-up: ${ratio(plain, staged)}`,
  );
  if (spread(quotients(plain, staged)) > MAX_SPREAD)
    caption.append(
      element(
        "p",
        "unreliable",
        "Unreliable: the rounds differ too much. Close other work, and time it again.",
      ),
    );
  return [...rows, caption];
}

const counted = (count: number, noun: string): string =>
  `${count} ${noun}${count === 1 ? "" : "s"}`;

function showGuards({ guarded }: Report): void {
  const total = (kind: "guards" | "exits"): number =>
    guarded.reduce((sum, each) => sum + each[kind], 0);
  const [guards, exits] = [total("guards"), total("exits")];
  byId("guards").hidden = !guarded.length;
  byId("omitted").textContent =
    `With its ${counted(guards, "guard")} and ${counted(guards + exits, "exit")}`;
  showGuarded(guarded.map(({ text }) => text).join("\n\n"));
}

export function showReport(
  report: Report,
  { backend, optimize }: Settings,
  lineOf: (place: Problem["places"][number]) => number,
): void {
  const { built, problems, printed, residuals, reasons, timing, hasSpecialized } = report;
  const isUnused = report.isFinished && !problems.length && !residuals.length;
  showResidual(isUnused ? "// What you pass to run(…) shows here." : residuals.join("\n\n"));
  showGuards(report);
  showPluginOutput(built?.pluginOutput ?? "");
  byId("printed").textContent = printed.join("\n");
  byId("problems").replaceChildren(
    ...problems.map(({ severity, message, places: [place] }) =>
      element("p", severity, place ? `Line ${lineOf(place)}: ${message}` : message),
    ),
  );
  byId("reasons").replaceChildren(
    ...reasons.map(({ place, text }) => element("li", "", `${place}: ${text}`)),
  );
  byId("chart").replaceChildren(...(timing ? chartOf(timing) : []));
  byId("legend").hidden = !hasSpecialized || backend === "closures";
  byId("runs-original").hidden = !(backend === "closures" && (optimize || hasSpecialized));
}
