/** Hands a slice to the evaluator's thread, and waits. One thread serves the whole build, and one its rehearsals. */
import { MessageChannel, receiveMessageOnPort, Worker } from "node:worker_threads";
import { builtFile } from "../host/built-files.ts";
import { entry } from "../tree/memo.ts";
import { describeRefusal } from "./describe-refusal.ts";
import {
  HOST,
  Phase,
  type Asked,
  type Channel,
  type Job,
  type Message,
  type Outcome,
  type Trail,
} from "./protocol.ts";

/** A thread that has died cannot say so, so even its own work has a limit. */
const PREPARATION_LIMIT = 120_000;

export type Request = Omit<Job, "environment">;

interface Evaluator extends Channel {
  readonly worker: Worker;
}

/** By whether they rehearse. */
const evaluators = new Map<boolean, Evaluator>();

function start(isRehearsal: boolean): Evaluator {
  const { port1, port2 } = new MessageChannel();
  const phase = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
  const worker = new Worker(builtFile("evaluator.cjs"), {
    workerData: { port: port2, phase, isRehearsal } satisfies Channel,
    transferList: [port2],
    execArgv: [],
  });
  const forget = (): void =>
    void (evaluators.get(isRehearsal)?.worker === worker && evaluators.delete(isRehearsal));
  worker.on("error", forget).on("exit", forget).unref();
  return { worker, phase, port: port1, isRehearsal };
}

const evaluatorFor = (isRehearsal: boolean): Evaluator =>
  entry(evaluators, isRehearsal, () => start(isRehearsal));

/** Lets the thread load while the caller does. */
export const warmUp = (): void => void evaluatorFor(false);

function stop({ worker, isRehearsal }: Evaluator): void {
  evaluators.delete(isRehearsal);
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

function ask(request: Request, trail: Trail, asked: Asked[] = []): Outcome {
  const current = evaluatorFor(request.outers !== undefined);
  const { buildTimeout, buildMayUse } = request.options;
  const names = buildMayUse.flatMap((item) => item.split("process.env.").slice(1));
  const job: Job = {
    ...request,
    environment: Object.fromEntries(names.map((name) => [name, process.env[name]])),
  };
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
    if (message.kind === "imports") trail.imports.push(...message.imports);
    else if (message.kind === "volatile") trail.isVolatile = true;
    else if (message.kind === "asked") asked.push(message.asked);
    else for (const path of message.paths) trail.dependencies.add(path);
  }
  stop(current);
  const details = [`${buildTimeout} ms`, "buildTimeout"];
  return { kind: "failure", failure: { code: "generator-timeout", details } };
}

type Evaluated = Exclude<Outcome, { kind: "exports" | "rehearsed" | "changes" }>;

/** `asked` takes the calls of `specialize`. */
export const evaluate = (request: Request, trail: Trail, asked: Asked[]): Evaluated =>
  ask(request, trail, asked) as Evaluated;

export const probe = (request: Request, trail: Trail): Outcome => ask(request, trail);

type Rehearsed = Extract<Outcome, { kind: "rehearsed" | "failure" }>;

export function rehearse(request: Request, trail: Trail): Rehearsed {
  warmUp();
  return ask(request, trail) as Rehearsed;
}

type Inspected = Extract<Outcome, { kind: "exports" | "failure" }>;

/** Loads the modules that a file would get by these specifiers, and sorts their exports. */
export function inspectExports(
  file: Pick<Job, "filename" | "root" | "options">,
  specifiers: string[],
  dependencies: Set<string>,
): Inspected {
  const imports = specifiers.map(
    (name, index) => `import * as m${index} from ${JSON.stringify(name)};`,
  );
  const source = `${imports.join("")}${HOST}.inspect(${specifiers.map((_, index) => `m${index}`)});`;
  const request: Request = {
    ...file,
    filename: `${file.filename}.exports.js`,
    source,
    lines: [],
    markers: 0,
    cuts: new Map(),
    partial: new Set(),
    planned: new Map(),
    imports: new Map(),
    variables: new Map(),
    needs: [],
    quiet: new Set(),
    purposes: new Map(),
    answers: new Map(),
    view: { define: file.options.define },
  };
  const outcome = ask(request, { dependencies, imports: [], isVolatile: false });
  if (outcome.kind !== "stopped" || outcome.stop.kind !== "refusal") return outcome as Inspected;
  const why = "  The command loads the whole module, to find the exports that are code,";
  return { kind: "failure", failure: describeRefusal(outcome.stop.refusal, why, "") };
}
