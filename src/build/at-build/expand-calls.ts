/** `run.atBuild`, pass by pass. */
import { resolve } from "node:path";
import { installedPackage } from "../../host/packages.ts";
import type { DiagnosticCode } from "../../plugin/diagnostics.ts";
import type { Options } from "../../plugin/options.ts";
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { clone } from "../../plugin/syntax/walk.ts";
import type { Failure, Job } from "../protocol.ts";
import { evaluate } from "./evaluate.ts";
import { explainChain } from "./explain-chain.ts";
import { findCalls, type Module, type Survey } from "./find-calls.ts";
import { placeResiduals } from "./place-residuals.ts";
import { printSlice, type Marker } from "./print-slice.ts";
import { findLive, findRemovable, prune } from "./prune.ts";
import { runTimeBinding } from "./run-time-values.ts";
import { takeSlice, type Slice } from "./take-slice.ts";

function requireTrust({ module, calls }: Survey, { trustedPackages }: Options): void {
  const owner = installedPackage(module.filename ?? "");
  if (owner && !trustedPackages.includes(owner))
    module.report(calls[0]!.node, "build-refused", `trustedPackages: ["${owner}"]`);
}

function reportFailure({ module, calls }: Survey, failure: Failure): void {
  const { code, details, call = 0, position } = failure;
  const node = position ? ({ loc: { start: position, end: position } } as Node) : calls[call]!.node;
  (module.report as (node: Node, code: DiagnosticCode, ...details: string[]) => void)(
    node,
    code,
    ...details,
  );
}

/** One run of the slice that has come to an end. */
interface Run {
  readonly slice: Slice;
  readonly markers: Marker[];
  readonly outcome: ReturnType<typeof evaluate>;
  readonly forced: ReadonlySet<Binding>;
}

type Evaluate = (job: Pick<Job, "source" | "lines" | "markers">) => Run["outcome"];

/** A variable that only brackets name is left unevaluated, until a generator runs such a bracket. */
function runSlice(survey: Survey, given: Iterable<Binding>, evaluateJob: Evaluate): Run {
  const forced = new Set(given);
  for (;;) {
    const slice = takeSlice(survey, forced);
    const { markers, ...text } = printSlice(slice, findLive(slice, findRemovable(slice), []).live);
    const outcome = evaluateJob({ ...text, markers: markers.length });
    const marker = outcome.kind === "touched" ? markers[outcome.marker] : undefined;
    if (!marker?.isQuoted || !marker.binding || forced.has(marker.binding))
      return { slice, markers, outcome, forced };
    forced.add(marker.binding);
  }
}

/** What specialized code persists is early data, so it is evaluated too, where the build is able to. */
function withEarlyData(survey: Survey, first: Run, evaluateJob: Evaluate): Run {
  const { outcome, markers } = first;
  const wanted = new Set(
    outcome.kind === "output"
      ? outcome.wanted.flatMap((marker) => markers[marker]!.binding ?? [])
      : [],
  );
  const bindings = [...wanted].filter(
    (binding) => !first.forced.has(binding) && !runTimeBinding(binding, survey.analysis),
  );
  function adding(before: Run, more: Binding[]): Run {
    const run = runSlice(survey, [...before.forced, ...more], evaluateJob);
    return run.outcome.kind === "output" ? run : before;
  }
  const withAll = bindings.length ? adding(first, bindings) : first;
  return withAll === first && bindings.length > 1
    ? bindings.reduce((run, binding) => adding(run, [binding]), first)
    : withAll;
}

/** Replaces each call with its residual code. Gives false if there is none. */
export function expandCalls(module: Module, options: Options, dependencies: Set<string>): boolean {
  const survey = findCalls(module);
  if (!survey) return false;
  requireTrust(survey, options);
  const filename = module.filename ?? resolve(module.root ?? "", "unknown.js");
  const evaluateJob: Evaluate = (job) =>
    evaluate({ ...job, filename, root: module.root, options }, dependencies);

  const { slice, markers, outcome } = withEarlyData(
    survey,
    runSlice(survey, [], evaluateJob),
    evaluateJob,
  );
  if (outcome.kind === "failure") reportFailure(survey, outcome.failure);
  else if (outcome.kind === "touched") {
    const { call, chain } = explainChain(slice, markers[outcome.marker]!);
    module.report(call, "run-time-dependency", chain);
  } else {
    const removable = findRemovable(slice);
    const { named, imports } = placeResiduals(survey, markers, outcome.output);
    prune(slice, findLive(slice, removable, named).dead);
    // Babel caches paths and scopes by node, and many nodes are no longer what they were.
    module.program.body = [...imports, ...module.program.body].map(clone);
  }
  return outcome.kind === "output";
}
