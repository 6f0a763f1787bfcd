/** Prints results as Markdown, ready for the docs. */
import { median, quotients, spread, type Samples } from "./samples.ts";

export const NOTATION =
  "2.00× ±5%: the median of the rounds' ratios is 2, and their middle half is within 5% of it.";

/** The median of some times, which are in nanoseconds. */
export function duration(times: Samples): string {
  const nanoseconds = Number(median(times).toPrecision(3));
  const units = ["ns", "µs", "ms", "s"];
  const step = Math.min(Math.max(Math.floor(Math.log10(nanoseconds) / 3), 0), units.length - 1);
  return `${nanoseconds / 1000 ** step} ${units[step]}`;
}

/** For a ratio that is the same on every run, such as that of two sizes. */
export const factor = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)}×`;

/** One contender's times over another's, in the `NOTATION`. */
export function ratio(times: Samples, baseline: Samples): string {
  const ratios = quotients(times, baseline);
  return `${factor(median(ratios))} ±${Math.ceil(100 * spread(ratios))}%`;
}

/** How many calls repay a cost, if each then takes the time `after` in place of `before`. */
export function breakEven(cost: number, before: Samples, after: Samples): string {
  const gain = median(before) - median(after);
  if (gain <= 0) return "never";
  return Number(Math.ceil(Math.max(cost, 0) / gain).toPrecision(2)).toLocaleString("en");
}

export function table(title: string, rows: readonly Record<string, string | number>[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells: unknown[]): string => `| ${cells.join(" | ")} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column] ?? "")));
  console.log(
    [`\n### ${title}\n`, line(columns), line(columns.map(() => "---")), ...body, ""].join("\n"),
  );
}
