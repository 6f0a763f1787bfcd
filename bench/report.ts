/** Prints results as Markdown, ready for docs/performance.md. */

export function duration(nanoseconds: number): string {
  const units = ["ns", "µs", "ms", "s"];
  const step = Math.min(Math.max(Math.floor(Math.log10(nanoseconds) / 3), 0), units.length - 1);
  return `${Number((nanoseconds / 1000 ** step).toPrecision(3))} ${units[step]}`;
}

export const ratio = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)}×`;

export function table(title: string, rows: readonly Record<string, string | number>[]): void {
  const columns = [...new Set(rows.flatMap(Object.keys))];
  const line = (cells: unknown[]): string => `| ${cells.join(" | ")} |`;
  const body = rows.map((row) => line(columns.map((column) => row[column] ?? "")));
  console.log(
    [`\n### ${title}\n`, line(columns), line(columns.map(() => "---")), ...body, ""].join("\n"),
  );
}

/** Says whether a goal is met. A miss is a result, not a failure of the run. */
export function target(goal: string, measured: string, isMet: boolean): void {
  console.log(`- ${isMet ? "met" : "MISSED"}: ${goal} (${measured})`);
}
