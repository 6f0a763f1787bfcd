/** Runs a slice, and writes out the code that it gives. */
import { setImmediate } from "node:timers/promises";
import type { StagingError } from "../../runtime/errors.ts";
import { requireFragment, run as runCode } from "../../runtime/run.ts";
import {
  markerName,
  Phase,
  spotOf,
  type ExportKind,
  type Failure,
  type Host,
  type Job,
  type Outcome,
  type Spot,
  type Stop,
} from "../protocol.ts";
import { preparing } from "./bodies.ts";
import { enterPhase, isRehearsal } from "./channel.ts";
import { isFixed } from "./identity.ts";
import { emptyModule, type Loaded, type Modules } from "./modules.ts";
import { clearTimers, isReadingFiles, pause } from "./pending.ts";
import { Rehearsal } from "./rehearsal/rehearsal.ts";
import { requestsOf } from "./requests.ts";
import { Roots } from "./roots.ts";
import { enterPurpose, enterStatement, leavePurpose, running, stop, type Run } from "./running.ts";
import { saveGlobals } from "./save-globals.ts";
import { closeSession, openSession, reachable } from "./session.ts";
import { sortExports } from "./sort-exports.ts";
import { framesOf, traceOf } from "./stack.ts";
import { Diagnosed, type Unit } from "./transpile.ts";
import { Variables } from "./variables.ts";
import { watchChanges } from "./watch-changes.ts";
import { writeOutput } from "./write-output.ts";
import { Unwritable, type Emitted } from "./write-values.ts";

/** Makes each marker a global that cannot be used. Gives the function that removes them. */
function setTraps(count: number): () => void {
  const names = Array.from({ length: count }, (_, marker) => {
    const trap = (): never => stop({ kind: "marker", marker });
    Object.defineProperty(globalThis, markerName(marker), {
      get: trap,
      set: trap,
      configurable: true,
    });
    return markerName(marker);
  });
  return () => names.forEach((name) => Reflect.deleteProperty(globalThis, name));
}

/** A namespace that holds only types is no variable once it is compiled. */
function valueOrNothing(get: () => unknown): unknown {
  try {
    return get();
  } catch {
    return undefined;
  }
}

class SliceRun implements Run {
  readonly job: Job;
  readonly environment = new Map<string, string>();
  isVolatile = false;
  readonly #slice: Loaded;
  readonly #modules: Modules;
  readonly #variables = new Variables();
  readonly #emitted: Emitted[] = [];
  readonly #postponed: (() => Promise<void>)[] = [];
  readonly #mutable: Spot[] = [];
  readonly #changes: [number, number][] = [];
  #endWatch!: () => number;
  #inspected: Map<string, ExportKind>[] | undefined;
  /** The call or the statement to blame for an error. */
  #call: number | undefined;
  #statement: Spot | undefined;
  #end!: (outcome: Outcome) => void;

  constructor(job: Job) {
    this.job = job;
    this.#slice = emptyModule(job.filename);
    this.#modules = openSession(job, this.#slice);
  }

  async start(): Promise<Outcome> {
    const outcome = await new Promise<Outcome>((resolve) => {
      this.#end = resolve;
      this.#generate().then(resolve, (error) =>
        resolve({ kind: "failure", failure: this.#explain(error) }),
      );
    });
    closeSession(this.#slice);
    const spots = this.#mutable;
    return spots.length
      ? { kind: "stopped", stop: { kind: "mutable", spots }, statement: undefined }
      : outcome;
  }

  stop(reason: Stop, statement: Spot | undefined): void {
    if (reason.kind === "refusal") {
      const { refusal } = reason;
      const stack = running.exit(() => framesOf(refusal.stack, this.#units()));
      reason = { ...reason, refusal: { ...refusal, stack } };
    }
    this.#end({ kind: "stopped", stop: reason, statement });
  }

  async #generate(): Promise<Outcome> {
    const { job } = this;
    const variables = this.#variables;
    enterPhase(Phase.GENERATING);
    await running.run(
      { run: this, statement: undefined, purpose: "generator", isPackage: false },
      async () => {
        const hostOf = (filename: string): Host => this.#hostOf(filename);
        await this.#modules.runSlice(this.#slice, { job, variables, hostOf });
        for (const part of this.#postponed) await part();
      },
    );
    this.#statement = undefined;
    // A promise that nobody awaits may yet fail, or be refused.
    do await setImmediate();
    while (isReadingFiles());
    if (this.#inspected) return { kind: "exports", exports: this.#inspected };
    if (job.watches?.length) return { kind: "changes", changes: this.#changes };

    const fates = variables.finish();
    const roots = new Roots(variables, this.#slice, this.#modules.resolver);
    const output = writeOutput(this.#emitted, roots, job, (call) => (this.#call = call));
    return { kind: "output", output, fates };
  }

  #hostOf(filename: string): Host {
    const { job } = this;
    const variables = this.#variables;
    const trap = (_: object, start: string): never =>
      stop({ kind: "gap", spot: spotOf(filename, Number(start)) });
    return {
      at: (start) => {
        this.#statement = spotOf(filename, start);
        requestsOf(this).restart(this.#statement);
        enterStatement(this, this.#statement);
      },
      bind: (start, get) => {
        const read = (): unknown => valueOrNothing(get);
        const spot = spotOf(filename, start);
        const variable = job.variables.get(spot)!;
        variables.add(spot, variable, read);
        if (variable.isTakenAsFixed && !isFixed(read(), variable)) this.#mutable.push(spot);
      },
      gaps: new Proxy({}, { get: trap, set: trap }),
      pause,
      begin: (call) => {
        if (this.#mutable.length) stop({ kind: "mutable", spots: this.#mutable });
        variables.look("byStatement", job.needs[call]);
      },
      emit: (call, scopes, code) => {
        variables.look("byArgument", job.needs[call]);
        this.#call = call;
        this.#emitted[call] = {
          code: requireFragment(code),
          scopes,
          variables: variables.all.length,
        };
        this.#call = undefined;
      },
      watch: (index) => {
        this.#endWatch = preparing(() =>
          watchChanges(job.watches![index]!, variables, this.#modules),
        );
      },
      compare: (index) => {
        const changed = preparing(this.#endWatch);
        if (changed >= 0) this.#changes.push([index, changed]);
      },
      enter: enterPurpose,
      leave: leavePurpose,
      valueOf: (call) => runCode(this.#emitted[call]!.code as never),
      later: (part) => void this.#postponed.push(part),
      inspect: (...namespaces) => void (this.#inspected = namespaces.map(sortExports)),
    };
  }

  #units(): Map<string, Unit | undefined> {
    return new Map(reachable(this.#slice).map(({ id, unit }) => [id, unit]));
  }

  #explain(error: unknown): Failure {
    const call = this.#call;
    if (error instanceof Diagnosed)
      return { code: error.code, details: error.details, position: error.position };
    if (error instanceof Unwritable) return { code: error.code, details: [error.message], call };
    const { text, positions } = traceOf(error, this.#units());
    const position = call === undefined ? positions.at(-1) : undefined;
    const { name, code } = Object(error) as StagingError;
    if (name === "StagingError" && (code === "too-deep" || code === "too-large"))
      return { code, details: [text.replace(/^.*?: /, "")], call, position };
    return {
      code: "generator-failed",
      details: [text],
      call,
      position,
      statement: this.#statement,
    };
  }
}

export async function runSlice(job: Job): Promise<Outcome> {
  const restoreGlobals = saveGlobals();
  const removeTraps = setTraps(job.markers);
  const run = isRehearsal ? new Rehearsal(job) : new SliceRun(job);
  const outcome = await run.start();
  clearTimers();
  removeTraps();
  restoreGlobals();
  return outcome;
}
