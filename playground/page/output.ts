/** Shows a report on the right-hand side. */
import { duration, ratio } from "../../bench/report.ts";
import { median } from "../../bench/samples.ts";
import type { Settings, Timing } from "../protocol.ts";
import { byId, element } from "./dom.ts";
import { createViewer } from "./editor.ts";
import type { Report } from "./report.ts";

const showResidual = createViewer(byId("residual"), "Residual code");
const showPluginOutput = createViewer(byId("plugin-output"), "The plugin's output");

function chartOf(timing: Timing): HTMLElement[] {
  const { plain, staged } = timing;
  const rows = Object.entries(timing).map(([name, times]) => {
    const bar = element("span", `bar ${name}`);
    bar.style.width = `${(100 * median(times)) / Math.max(median(plain), median(staged))}%`;
    const cells = [name, bar, duration(times)].map((cell) => element("span", "", cell));
    return element("div", "row", ...cells);
  });
  const caption = `Time for one input. Speed-up: ${ratio(plain, staged)}`;
  return [...rows, element("figcaption", "", caption)];
}

export function showReport(report: Report, { backend, optimize }: Settings): void {
  const { built, problems, printed, residuals, reasons, timing, hasSpecialized } = report;
  const isUnused = report.isFinished && !problems.length && !residuals.length;
  showResidual(isUnused ? "// What you pass to run(…) shows here." : residuals.join("\n\n"));
  showPluginOutput(built?.pluginOutput ?? "");
  byId("printed").textContent = printed.join("\n");
  byId("problems").replaceChildren(
    ...problems.map(({ severity, message }) => element("p", severity, message)),
  );
  byId("reasons").replaceChildren(
    ...reasons.map(({ place, text }) => element("li", "", `${place}: ${text}`)),
  );
  byId("chart").replaceChildren(...(timing ? chartOf(timing) : []));
  byId("legend").hidden = !hasSpecialized || backend === "closures";
  byId("runs-original").hidden = !(backend === "closures" && (optimize || hasSpecialized));
}
