/** Starts the workers, and stops those that take too long. */
import {
  HEARTBEAT,
  type Compilation,
  type CompileRequest,
  type Problem,
  type RunEvent,
  type RunRequest,
} from "../protocol.ts";

const SECONDS = { compiling: 15, running: 5, timing: 20 };

/** A worker from a blob inherits the page's Content Security Policy, which keeps it off the network. */
const toUrl = (script: { default: string }): string =>
  URL.createObjectURL(new Blob([script.default], { type: "text/javascript" }));

const scripts = Promise.all([
  import("../compiler/worker.ts?bundle").then(toUrl),
  import("../runner/worker.ts?bundle").then(toUrl),
]);

/** The answers come through a port, which a program cannot reach as it can `postMessage`. */
function ask<Answer>(
  worker: Worker,
  request: unknown,
  take: (answer: Answer) => void,
): MessagePort {
  const { port1, port2 } = new MessageChannel();
  port1.onmessage = ({ data }) => take(data);
  worker.postMessage(request, [port2]);
  return port1;
}

const stoppedAfter = (what: string, seconds: number): Problem => ({
  severity: "error",
  message: `${what} was stopped after ${seconds} seconds.`,
  places: [],
});

let compiler: Worker | undefined;
let lastCompilation: Promise<unknown> = Promise.resolve();

function compileNow(url: string, request: CompileRequest): Promise<Compilation> {
  return new Promise((resolve) => {
    const worker = (compiler ??= new Worker(url));
    const timer = setTimeout(() => {
      worker.terminate();
      compiler = undefined;
      resolve({ problems: [stoppedAfter("Compiling", SECONDS.compiling)] });
    }, SECONDS.compiling * 1000);
    ask<Compilation>(worker, request, (answer) => (clearTimeout(timer), resolve(answer)));
  });
}

/** Requests take turns, so that each has the whole time limit. One that is aborted by then is skipped. */
export async function compile(
  request: CompileRequest,
  signal: AbortSignal,
): Promise<Compilation | undefined> {
  const [url] = await scripts;
  const turn = lastCompilation.then(() => (signal.aborted ? undefined : compileNow(url, request)));
  lastCompilation = turn;
  return turn;
}

/** The worker outlives the program's last statement until the time limit, so that any callback can run. */
export async function run(
  request: RunRequest,
  signal: AbortSignal,
  take: (event: RunEvent) => void,
): Promise<void> {
  const [, url] = await scripts;
  if (signal.aborted) return;
  const worker = new Worker(url);
  let isFinished = false;
  let lastHeard = performance.now();
  const port = ask<RunEvent>(worker, request, (event) => {
    isFinished ||= event.kind === "finished";
    if (event.kind !== "idle") take(event);
    if (event.kind === "idle" || event.kind === "finished") lastHeard = performance.now();
  });
  const seconds = request.isTimed ? SECONDS.timing : SECONDS.running;
  const timer = setTimeout(() => {
    stop();
    if (isFinished && performance.now() - lastHeard < 10 * HEARTBEAT) return;
    take({ kind: "failed", problem: stoppedAfter("The program", seconds) });
    take({ kind: "finished" });
  }, seconds * 1000);
  function stop(): void {
    clearTimeout(timer);
    port.onmessage = null;
    port.close();
    worker.terminate();
  }
  signal.addEventListener("abort", stop);
}
