/**
 * Runs a slice until it is settled. It grows by a variable that only brackets name, if a generator runs
 * such a bracket. It shrinks by a suspect that fails its trial.
 */
import type { Binding } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import type { Job } from "./protocol.ts";
import type { Skipped } from "./explain-skipped.ts";
import type { Survey } from "./find-calls.ts";
import { findExports } from "./find-exports.ts";
import { printSlice, type Marker } from "./print-slice.ts";
import { findLive, findRemovable } from "./prune.ts";
import type { Sharing } from "./sharing/find-sharing.ts";
import { startOf, textIn } from "./syntax.ts";
import { takeSlice, type Slice } from "./take-slice.ts";
import { takeSuspects, type Suspects } from "./take-suspects.ts";
import type { evaluateIn } from "./views.ts";

type Outcome = ReturnType<typeof evaluateIn>;

/** One run of the slice that has come to an end. */
export interface Run {
  readonly slice: Slice;
  readonly markers: Marker[];
  readonly outcome: Outcome;
  readonly forced: ReadonlySet<Binding>;
  /** What each failed trial did. */
  readonly failed: ReadonlyMap<Node, string>;
  readonly skipped: readonly Skipped[];
}

export type Evaluate = (job: Omit<Job, "filename" | "root" | "options" | "view">) => Outcome;
export type RunSlice = (forced: Iterable<Binding>, failed?: Run["failed"]) => Run;

/** Each failure costs a run of the whole slice, so there is a limit to how many are sorted out. */
const MOST_FAILURES = 16;

/** A variable is unknown after all, if a function that changes it went to a statement that was skipped. */
function withoutUnclear(slice: Slice, { skipped }: Suspects): Slice {
  const lost = slice.unclear.filter(({ unit }) => skipped.has(unit));
  const unknown = new Map([
    ...lost.toReversed().map(({ binding, reason }) => [binding, reason] as const),
    ...slice.unknown,
  ]);
  return {
    ...slice,
    unknown,
    evaluated: new Set([...slice.evaluated].filter((each) => !unknown.has(each))),
  };
}

/** What went wrong, as it follows "it" in a sentence. */
function deedOf(
  outcome: Exclude<Outcome, { kind: "output" }>,
  markers: Marker[],
  { module }: Survey,
): string {
  if (outcome.kind === "touched") {
    const { node } = markers[outcome.marker]!.gap!;
    return `needs \`${textIn(module.code, node)}\`, which the build does not have`;
  }
  const { code, details, trial } = outcome.failure;
  if (trial !== undefined) return details[0]!;
  return code === "generator-timeout"
    ? "takes too long"
    : `fails with ${code}: ${details[0]?.split("\n")[0]}`;
}

export function sliceRunner(survey: Survey, sharing: Sharing, evaluateJob: Evaluate): RunSlice {
  const offered = sharing.others.importsCaller ? findExports(survey) : undefined;
  return (given, failedBefore) => {
    const forced = new Set(given);
    const failed = new Map(failedBefore);
    let refusal: string | undefined;
    let withTrials: Run | undefined;
    for (;;) {
      const certain = takeSlice(survey, forced, offered);
      const suspects = takeSuspects(certain, sharing, failed, refusal);
      const slice = withoutUnclear(certain, suspects);
      const { live } = findLive(slice, sharing, findRemovable(slice), []);
      const { markers, onTrial, ...text } = printSlice(slice, suspects, live);
      const outcome = evaluateJob({
        ...text,
        markers: markers.length,
        isIsolated: suspects.isIsolated || offered !== undefined,
        exports: offered && [...offered.keys()],
      });
      const skipped = [...suspects.skipped.values()].sort(
        (a, b) => startOf(a.node) - startOf(b.node),
      );
      const run = { slice, markers, outcome, forced, failed, skipped };
      if (outcome.kind === "output") return run;

      const { trial } = outcome.kind === "touched" ? outcome : outcome.failure;
      const marker = outcome.kind === "touched" ? markers[outcome.marker] : undefined;
      if (trial !== undefined) {
        failed.set(onTrial[trial]!, deedOf(outcome, markers, survey));
        if (failed.size >= MOST_FAILURES)
          refusal = `is one of more than ${MOST_FAILURES} statements that could not all be tried`;
      } else if (marker?.isQuoted && marker.binding && !forced.has(marker.binding))
        forced.add(marker.binding);
      // If it fails without the suspects too, the fuller run is nearer to what the program does.
      else if (!suspects.trials.size) return withTrials ?? run;
      else {
        withTrials = run;
        refusal = `is among the statements with which the slice ${deedOf(outcome, markers, survey)}`;
      }
    }
  };
}
