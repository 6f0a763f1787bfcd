/** The worker that runs one program. The page ends it, so nothing is left for the next program. */
import { formatWithOptions } from "node-inspect-extracted";
import type { RunRequest } from "../protocol.ts";
import { limited } from "./limit.ts";
import { createRequire } from "./modules.ts";
import { execute, toProblem } from "./script.ts";
import { time } from "./timing.ts";

async function run({ program, settings, isTimed }: RunRequest, port: MessagePort): Promise<void> {
  const send = limited((event) => port.postMessage(event));
  const fail = (thrown: unknown): void =>
    send({ kind: "failed", problem: toProblem(thrown, program) });

  for (const method of ["log", "info", "warn", "error", "debug", "dir", "table"] as const)
    console[method] = (...values: unknown[]) =>
      send({ kind: "printed", text: formatWithOptions({ depth: 4 }, ...values) });
  addEventListener("error", (event) => (event.preventDefault(), fail(event.error)));
  addEventListener("unhandledrejection", (event) => (event.preventDefault(), fail(event.reason)));

  try {
    const exports = await execute(program, createRequire(settings, send));
    if (isTimed) send({ kind: "timed", timing: time(exports) });
  } catch (thrown) {
    fail(thrown);
  }
  send({ kind: "finished" });
}

addEventListener("message", ({ data, ports }: MessageEvent<RunRequest>) => run(data, ports[0]!), {
  once: true,
});
