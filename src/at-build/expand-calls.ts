/** `run.atBuild`, pass by pass. */
import { resolve } from "node:path";
import { installedPackage } from "../host/packages.ts";
import type { DiagnosticCode } from "../plugin/diagnostics.ts";
import type { Options } from "../plugin/options.ts";
import type { Binding } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { clone } from "../plugin/syntax/walk.ts";
import type { Failure, Inputs } from "./protocol.ts";
import { evaluateIn } from "./views.ts";
import { explainChain } from "./explain-chain.ts";
import { warnOfSkipped } from "./explain-skipped.ts";
import { findCalls, type Module, type Survey } from "./find-calls.ts";
import { directEvals, findSideChannels } from "./find-side-channels.ts";
import { placeResiduals } from "./place-residuals.ts";
import { findLive, findRemovable, prune } from "./prune.ts";
import { runTimeBinding } from "./run-time-values.ts";
import { sliceRunner, type Evaluate, type Run, type RunSlice } from "./settle-slice.ts";
import { findSharing } from "./sharing/find-sharing.ts";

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

/** What specialized code persists is early data, so it is evaluated too, where the build is able to. */
function withEarlyData(survey: Survey, first: Run, runSlice: RunSlice): Run {
  const { outcome, markers } = first;
  const wanted = new Set(
    outcome.kind === "output"
      ? outcome.wanted.flatMap((marker) => markers[marker]!.binding ?? [])
      : [],
  );
  const bindings = [...wanted].filter(
    (binding) => !first.forced.has(binding) && !runTimeBinding(binding, survey),
  );
  function adding(before: Run, more: Binding[]): Run {
    const run = runSlice([...before.forced, ...more], before.failed);
    return run.outcome.kind === "output" ? run : before;
  }
  const withAll = bindings.length ? adding(first, bindings) : first;
  return withAll === first && bindings.length > 1
    ? bindings.reduce((run, binding) => adding(run, [binding]), first)
    : withAll;
}

/** Replaces each call with its residual code. Gives false if there is none. */
export function expandCalls(module: Module, options: Options, inputs: Inputs): boolean {
  const { dependencies } = inputs;
  const survey = findCalls(module);
  if (!survey) return false;
  requireTrust(survey, options);
  inputs.isVolatile = options.buildMayUse.length > 0;
  const filename = module.filename ?? resolve(module.root ?? "", "unknown.js");
  const evaluateJob: Evaluate = (job) =>
    evaluateIn(module, { ...job, filename, root: module.root, options }, dependencies);

  const sharing = findSharing(survey, filename, options);
  for (const file of sharing.consulted) dependencies.add(file);
  const runSlice = sliceRunner(survey, sharing, evaluateJob);
  const { slice, markers, outcome, skipped } = withEarlyData(survey, runSlice([]), runSlice);
  if (outcome.kind === "failure") reportFailure(survey, outcome.failure);
  else if (outcome.kind === "touched") {
    const { call, chain } = explainChain(slice, markers[outcome.marker]!);
    module.report(call, "run-time-dependency", chain);
  } else {
    const unseen = findSideChannels(slice, sharing, filename);
    for (const each of [...skipped, ...unseen]) warnOfSkipped(module, each);
    // Text that is given to `eval` may name any variable.
    const removable = directEvals(survey).length ? new Map() : findRemovable(slice);
    const { named, imports } = placeResiduals(survey, markers, outcome.output);
    const changed = new Set(outcome.changed.map((marker) => markers[marker]!.binding));
    prune(slice, findLive(slice, sharing, removable, named, changed).dead);
    // Babel caches paths and scopes by node, and many nodes are no longer what they were.
    module.program.body = [...imports, ...module.program.body].map(clone);
  }
  return outcome.kind === "output";
}
