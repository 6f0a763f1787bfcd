/** Runs a slice, and writes out the code that it gives. */
import { requireFragment } from "../../runtime/run.ts";
import {
  markerName,
  Phase,
  type ExportKind,
  type Failure,
  type Host,
  type Job,
  type Outcome,
} from "../protocol.ts";
import { enterPhase } from "./channel.ts";
import { emptyModule } from "./modules.ts";
import { Roots, type Constant } from "./roots.ts";
import { closeSession, forgetModules, openSession, reachable } from "./session.ts";
import { isObject, takeSnapshot } from "./snapshot.ts";
import { sortExports } from "./sort-exports.ts";
import { lateGlobals } from "./specialize-for-build.ts";
import { traceOf } from "./stack.ts";
import { Diagnosed } from "./transpile.ts";
import { writeOutput, type Emitted } from "./write-output.ts";
import { NotLiftable } from "./write-values.ts";

/** Makes each marker a global that cannot be used. Gives the function that removes them. */
function setTraps(count: number, onTouch: (marker: number) => void): () => void {
  const names = Array.from({ length: count }, (_, marker) => {
    const trap = (): never => {
      onTouch(marker);
      throw new ReferenceError("This value does not exist during the build");
    };
    Object.defineProperty(globalThis, markerName(marker), {
      get: trap,
      set: trap,
      configurable: true,
    });
    return markerName(marker);
  });
  return () => names.forEach((name) => Reflect.deleteProperty(globalThis, name));
}

export async function runSlice(job: Job): Promise<Outcome> {
  lateGlobals.clear();
  const slice = emptyModule(job.filename);
  const modules = openSession(job, slice);
  const constants: Constant[] = [];
  const emitted: Emitted[] = [];
  const postponed: (() => Promise<void>)[] = [];
  let touched: number | undefined;
  let inspected: Map<string, ExportKind>[] | undefined;
  let blamed: number | undefined;
  const removeTraps = setTraps(job.markers, (marker) => (touched ??= marker));

  const host: Host = {
    bind(marker, scope, isLive, value) {
      const snapshot = isObject(value) ? takeSnapshot(value) : undefined;
      constants.push({ marker, scope, isLive, value, snapshot });
    },
    emit(call, scopes, code) {
      blamed = call;
      emitted[call] = { code: requireFragment(code), scopes, constants: constants.length };
      blamed = undefined;
    },
    later: (part) => void postponed.push(part),
    inspect: (...namespaces) => void (inspected = namespaces.map(sortExports)),
  };

  function explain(error: unknown): Failure {
    if (error instanceof Diagnosed)
      return { code: error.code, details: error.details, position: error.position };
    if (error instanceof NotLiftable)
      return { code: "not-liftable", details: [error.message], call: blamed };
    const units = new Map(reachable(slice).map(({ id, unit }) => [id, unit]));
    const { text, positions } = traceOf(error, units);
    const position = blamed === undefined ? positions.at(-1) : undefined;
    return { code: "generator-failed", details: [text], call: blamed, position };
  }

  let outcome: Outcome;
  try {
    enterPhase(Phase.GENERATING);
    await modules.runSlice(slice, job, host);
    for (const part of postponed) await part();
    const roots = new Roots(constants, slice, modules.resolver);
    const output = writeOutput(emitted, roots, job, (call) => (blamed = call));
    const wanted = Array.from({ length: job.markers }, (_, marker) => marker).filter((marker) =>
      lateGlobals.has(markerName(marker)),
    );
    outcome = inspected
      ? { kind: "exports", exports: inspected }
      : { kind: "output", output, wanted };
  } catch (error) {
    outcome = { kind: "failure", failure: explain(error) };
  }
  removeTraps();
  closeSession(slice);
  // A module may be half made, or hold state from a run that does not count.
  if (outcome.kind !== "output") forgetModules();
  // A generator may have caught the trap's error, and gone on with a wrong answer.
  return touched === undefined ? outcome : { kind: "touched", marker: touched };
}
