import { relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { dependenciesOf } from "../metadata.ts";
import { areCurrent, stampAll } from "../../host/stamp.ts";
import { write, type Delivery } from "./outputs.ts";
import { reportError, say } from "./report.ts";

const POLL_MILLISECONDS = 100;

/** Polling sees what file events miss: files that editors replace, and files that do not exist yet. */
export async function watch(
  { input, output }: { input: string; output: string | undefined },
  make: () => Delivery | Promise<Delivery>,
): Promise<never> {
  for (let paths: readonly string[] = [input]; ;) {
    const before = new Map(stampAll(paths));
    const start = Date.now();
    let report: () => void;
    try {
      const made = await make();
      paths = made.dependencies;
      made.warnings.forEach(say);
      write(made);
      report = () => say(`${relative("", output!)} is up to date. Watching for changes.`);
    } catch (error) {
      paths = [...new Set([...paths, ...dependenciesOf(error)])];
      report = () => reportError(error);
    }
    const stamps = stampAll(paths, start).map(
      ([path, stamp]) => [path, before.get(path) ?? stamp] as const,
    );
    report();
    do await sleep(POLL_MILLISECONDS);
    while (areCurrent(stamps));
  }
}
