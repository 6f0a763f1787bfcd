/** `run.atBuild`, pass by pass. */
import { installedPackage } from "../host/packages.ts";
import type { DiagnosticCode } from "../plugin/diagnostics.ts";
import type { Options } from "../plugin/options.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { clone } from "../plugin/syntax/walk.ts";
import { findCalls, type Module, type Survey } from "./find-calls.ts";
import { placeResiduals } from "./place/place-residuals.ts";
import { declareSpecialized } from "./place/declare-specialized.ts";
import { prune } from "./place/prune.ts";
import type { Failure, Inputs } from "./protocol.ts";
import { settle } from "./settle.ts";
import { Graph } from "./slice/graph.ts";
import { readFiles } from "./slice/read-files.ts";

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

/**
 * Replaces each call with its residual code. If there is one, it gives the last step, which comes after the
 * plugin's other passes: what `specialize` has written is large, and holds nothing for them to do.
 */
export function expandCalls(
  module: Module,
  options: Options,
  inputs: Inputs,
): (() => void) | undefined {
  const survey = findCalls(module);
  if (!survey) return undefined;
  requireTrust(survey, options);
  const trail = Object.assign(inputs, { imports: module.imports });
  const graph = new Graph(readFiles(survey, options, trail));
  const settled = settle({ survey, graph, options, trail });
  if (!("output" in settled)) return void reportFailure(survey, settled);
  const imports = placeResiduals(survey, settled.markers, settled.output);
  prune(settled.liveness, survey.file.analysis);
  // Babel caches paths and scopes by node, and many nodes are no longer what they were.
  module.program.body = [...imports, ...module.program.body].map(clone);
  return () => declareSpecialized(settled.output.specialized, survey);
}
