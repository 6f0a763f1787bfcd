/** Hands a slice to the evaluator's thread, and waits. One thread serves the whole build. */
import { MessageChannel, receiveMessageOnPort, SHARE_ENV, Worker } from "node:worker_threads";
import { builtFile } from "../host/built-files.ts";
import {
  HOST,
  Phase,
  type Channel,
  type Job,
  type Message,
  type Outcome,
  type Trail,
} from "./protocol.ts";

/** A thread that has died cannot say so, so even its own work has a limit. */
const PREPARATION_LIMIT = 120_000;

interface Evaluator extends Channel {
  readonly worker: Worker;
}

let evaluator: Evaluator | undefined;

function start(): Evaluator {
  const { port1, port2 } = new MessageChannel();
  const phase = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = new Worker(builtFile("evaluator.cjs"), {
    workerData: { port: port2, phase } satisfies Channel,
    transferList: [port2],
    env: SHARE_ENV,
    execArgv: [],
  });
  const forget = (): void => void (evaluator?.worker === worker && (evaluator = undefined));
  worker.on("error", forget).on("exit", forget).unref();
  return { worker, phase, port: port1 };
}

/** Lets the thread load while the caller does. */
export const warmUp = (): void => void (evaluator ??= start());

function stop({ worker }: Evaluator): void {
  evaluator = undefined;
  void worker.terminate();
}

function waitUntilDone(phase: Int32Array, limit: number): void {
  let remaining = limit;
  for (let current; (current = Atomics.load(phase, 0)) !== Phase.DONE && remaining > 0;) {
    const isGenerating = current === Phase.GENERATING;
    const before = performance.now();
    const result = Atomics.wait(phase, 0, current, isGenerating ? remaining : PREPARATION_LIMIT);
    if (result === "timed-out") return;
    if (isGenerating) remaining -= performance.now() - before;
  }
}

function ask(job: Job, { dependencies, imports }: Trail): Outcome {
  const current = (evaluator ??= start());
  const { buildTimeout } = job.options;
  Atomics.store(current.phase, 0, Phase.PREPARING);
  current.port.postMessage(job);
  waitUntilDone(current.phase, buildTimeout);
  const isDone = Atomics.load(current.phase, 0) === Phase.DONE;

  for (let received; (received = receiveMessageOnPort(current.port));) {
    const message = received.message as Message;
    if (message.kind === "outcome") {
      if (message.isLast || !isDone) stop(current);
      return message.outcome;
    }
    if (message.kind === "imports") imports.push(...message.imports);
    else for (const path of message.paths) dependencies.add(path);
  }
  stop(current);
  const details = [`${buildTimeout} ms`, "buildTimeout"];
  return { kind: "failure", failure: { code: "generator-timeout", details } };
}

type Answer<Kind> = Extract<Outcome, { kind: Kind | "failure" }>;

export const evaluate = (job: Job, trail: Trail): Answer<"output" | "touched"> =>
  ask(job, trail) as Answer<"output" | "touched">;

/** Loads the modules that a file would get by these specifiers, and sorts their exports. */
export function inspectExports(
  file: Pick<Job, "filename" | "root" | "options">,
  specifiers: string[],
  dependencies: Set<string>,
): Answer<"exports"> {
  const imports = specifiers.map(
    (name, index) => `import * as m${index} from ${JSON.stringify(name)};`,
  );
  const source = `${imports.join("")}${HOST}.inspect(${specifiers.map((_, index) => `m${index}`)});`;
  const job = {
    ...file,
    filename: `${file.filename}.exports.js`,
    source,
    lines: [],
    markers: 0,
    view: { define: file.options.define },
  };
  return ask(job, { dependencies, imports: [] }) as Answer<"exports">;
}
