/** The worker that runs one program. The page ends it, so nothing is left for the next program. */
import { HEARTBEAT, type RunRequest } from "../protocol.ts";
import { createConsole } from "./console.ts";
import { limited } from "./limit.ts";
import { createRequire } from "./modules.ts";
import { toProblem } from "./problems.ts";
import { Scripts } from "./scripts.ts";
import { watchTimers } from "./timers.ts";
import { time } from "./timing.ts";

async function run({ program, settings, isTimed }: RunRequest, port: MessagePort): Promise<void> {
  const send = limited((event) => port.postMessage(event));
  const scripts = new Scripts();
  const fail = (thrown: unknown): void =>
    send({ kind: "failed", problem: toProblem(thrown, program, scripts) });

  const print = (text: string): void => send({ kind: "printed", text });
  Object.assign(console, createConsole(print, scripts));
  addEventListener("error", (event) => (event.preventDefault(), fail(event.error)));
  addEventListener("unhandledrejection", (event) => (event.preventDefault(), fail(event.reason)));
  setInterval(() => send({ kind: "idle" }), HEARTBEAT);
  const timersEnded = watchTimers();

  try {
    const exports = await scripts.execute(program, createRequire(settings, send));
    if (isTimed) send(time(exports));
    await timersEnded();
  } catch (thrown) {
    fail(thrown);
  }
  send({ kind: "finished" });
}

addEventListener("message", ({ data, ports }: MessageEvent<RunRequest>) => run(data, ports[0]!), {
  once: true,
});
