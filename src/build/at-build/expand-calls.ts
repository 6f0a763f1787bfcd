/** `run.atBuild`, pass by pass. */
import { resolve } from "node:path";
import { installedPackage } from "../../host/packages.ts";
import type { DiagnosticCode } from "../../plugin/diagnostics.ts";
import type { Options } from "../../plugin/options.ts";
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { clone } from "../../plugin/syntax/walk.ts";
import type { Failure } from "../protocol.ts";
import { evaluate } from "./evaluate.ts";
import { explainChain } from "./explain-chain.ts";
import { findCalls, type Module, type Survey } from "./find-calls.ts";
import { placeResiduals } from "./place-residuals.ts";
import { printSlice } from "./print-slice.ts";
import { findLive, findRemovable, prune } from "./prune.ts";
import { takeSlice } from "./take-slice.ts";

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

/** Replaces each call with its residual code. Gives false if there is none. */
export function expandCalls(module: Module, options: Options, dependencies: Set<string>): boolean {
  const survey = findCalls(module);
  if (!survey) return false;
  requireTrust(survey, options);
  const filename = module.filename ?? resolve(module.root ?? "", "unknown.js");

  // A variable that only brackets name is left unevaluated, until a generator runs such a bracket.
  const forced = new Set<Binding>();
  for (;;) {
    const slice = takeSlice(survey, forced);
    const removable = findRemovable(slice);
    const { markers, ...text } = printSlice(slice, findLive(slice, removable, []).live);
    const job = { ...text, filename, root: module.root, markers: markers.length, options };
    const outcome = evaluate(job, dependencies);
    if (outcome.kind === "output") {
      const { named, imports } = placeResiduals(survey, markers, outcome.output);
      prune(slice, findLive(slice, removable, named).dead);
      // Babel caches paths and scopes by node, and many nodes are no longer what they were.
      module.program.body = [...imports, ...module.program.body].map(clone);
      return true;
    }
    if (outcome.kind === "failure") {
      reportFailure(survey, outcome.failure);
      return false;
    }
    const marker = markers[outcome.marker]!;
    if (marker.isQuoted && marker.binding && !forced.has(marker.binding)) {
      forced.add(marker.binding);
    } else {
      const { call, chain } = explainChain(slice, marker);
      module.report(call, "run-time-dependency", chain);
      return false;
    }
  }
}
