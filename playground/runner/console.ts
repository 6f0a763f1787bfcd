/** A `console` that prints on the page, much as Node's does on a terminal. */
import { formatWithOptions } from "node-inspect-extracted";
import { FILE } from "../protocol.ts";
import type { Scripts } from "./scripts.ts";

const format = (values: unknown[]): string => formatWithOptions({ depth: 4 }, ...values);

export function createConsole(print: (text: string) => void, scripts: Scripts): Partial<Console> {
  const counts = new Map<string, number>();
  const starts = new Map<string, number>();
  let indent = "";

  const log = (...values: unknown[]): void => print(format(values).replace(/^/gm, indent));

  const labelled = (label: string, values: unknown[]): string =>
    values.length ? `${label}: ${format(values)}` : label;

  function group(...values: unknown[]): void {
    if (values.length) log(...values);
    indent += "  ";
  }

  function timeLog(label = "default", ...values: unknown[]): void {
    if (!starts.has(label)) return log("No timer is called %o", label);
    log("%s: %sms", label, (performance.now() - starts.get(label)!).toFixed(1), ...values);
  }

  return {
    ...{ log, info: log, warn: log, error: log, debug: log, dirxml: log, group, timeLog },
    dir: (value) => log("%O", value),
    table: (value) => log(value),
    groupCollapsed: group,
    groupEnd: () => void (indent = indent.slice(2)),
    assert: (holds, ...values) => void (holds || log(labelled("Assertion failed", values))),
    count(label = "default") {
      counts.set(label, (counts.get(label) ?? 0) + 1);
      log("%s: %d", label, counts.get(label));
    },
    countReset: (label = "default") => void counts.delete(label),
    time: (label = "default") => void starts.set(label, performance.now()),
    timeEnd: (label = "default") => void (timeLog(label), starts.delete(label)),
    trace(...values) {
      const frames = scripts.framesOf(new Error());
      const lines = frames.map(({ line, column }) => `    at ${FILE}:${line}:${column}`);
      log([labelled("Trace", values), ...lines].join("\n"));
    },
  };
}
