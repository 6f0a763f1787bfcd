/** Runs a slice, and writes out the code that it gives. */
import { setImmediate } from "node:timers/promises";
import { inspect } from "node:util";
import type { StagingError } from "../../runtime/errors.ts";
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
import { exportsOfCaller } from "./calling-file.ts";
import { enterPhase } from "./channel.ts";
import { changedMarkers, keepNames } from "./keep-names.ts";
import { emptyModule } from "./modules.ts";
import { Roots, type Constant } from "./roots.ts";
import { closeSession, forgetModules, openSession, reachable } from "./session.ts";
import { isObject, takeSnapshot } from "./snapshot.ts";
import { sortExports } from "./sort-exports.ts";
import { lateGlobals } from "./specialize-for-build.ts";
import { traceOf } from "./stack.ts";
import { Diagnosed } from "./transpile.ts";
import { enterTrial, saveGlobals } from "./trials.ts";
import { unwatched } from "./watch-reads.ts";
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
  if (job.isIsolated) forgetModules();
  const restoreGlobals = job.isIsolated ? saveGlobals() : undefined;
  const slice = emptyModule(job.filename);
  const modules = openSession(job, slice);
  const offers = new Map<string, () => unknown>();
  if (job.exports)
    modules.standIn(job.filename, (loadWhole) => exportsOfCaller(job.exports!, offers, loadWhole));
  const constants: Constant[] = [];
  const emitted: Emitted[] = [];
  const postponed: (() => Promise<void>)[] = [];
  let stopped: Outcome | undefined;
  let inspected: Map<string, ExportKind>[] | undefined;
  let blamed: number | undefined;
  let trial: number | undefined;
  let noteTrials: (() => void) | undefined;
  const removeTraps = setTraps(
    job.markers,
    (marker) => (stopped ??= { kind: "touched", marker, trial }),
  );
  const failTrial = (trial: number, deed: string): void =>
    void (stopped ??= {
      kind: "failure",
      failure: { code: "generator-failed", details: [deed], trial },
    });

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
    begin(index, mayWait) {
      noteTrials ??= keepNames(constants, slice);
      trial = index;
      enterTrial({ index, mayWait, onRefusal: (at, name) => failTrial(at, `calls \`${name}\``) });
    },
    end(isLast) {
      enterTrial((trial = undefined));
      if (isLast) noteTrials = void noteTrials!();
    },
    offer: (name, read) => void offers.set(name, read),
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
    const { name, code } = Object(error) as StagingError;
    if (name === "StagingError" && (code === "too-deep" || code === "too-large"))
      return { code, details: [text.replace(/^.*?: /, "")], call: blamed, position };
    const mayBeDueToView = unwatched(() => modules.differFromNode(reachable(slice)));
    return {
      code: "generator-failed",
      details: [text],
      call: blamed,
      position,
      mayBeDueToView,
    };
  }

  let outcome: Outcome;
  try {
    enterPhase(Phase.GENERATING);
    if (job.prelude) await modules.runSlice(slice, { ...job, source: job.prelude }, host);
    await modules.runSlice(slice, job, host);
    for (const part of postponed) await part();
    // A promise that nobody awaits may yet fail, and what a trial has left behind may yet be refused.
    do await setImmediate();
    while (
      process.getActiveResourcesInfo().some((name) => /^(FSReq|FileHandle|CloseReq)/.test(name))
    );
    const roots = new Roots(constants, slice, modules.resolver);
    const output = writeOutput(emitted, roots, job, (call) => (blamed = call));
    const wanted = Array.from({ length: job.markers }, (_, marker) => marker).filter((marker) =>
      lateGlobals.has(markerName(marker)),
    );
    outcome = inspected
      ? { kind: "exports", exports: inspected }
      : { kind: "output", output, wanted, changed: changedMarkers(constants) };
  } catch (error) {
    if (trial !== undefined) failTrial(trial, `throws ${inspect(error).split("\n")[0]}`);
    outcome = { kind: "failure", failure: explain(error) };
  }
  enterTrial(undefined);
  restoreGlobals?.();
  removeTraps();
  closeSession(slice);
  // A module may be half made, or hold state from a run that does not count.
  if (outcome.kind !== "output" || job.isIsolated || stopped) forgetModules();
  // A generator may have caught the trap's error, and gone on with a wrong answer.
  return stopped ?? outcome;
}
