/** Finds the calls of `run.atBuild`, in a tree whose other macros are still plain calls. */
import { resolve } from "node:path";
import type * as t from "@babel/types";
import type { View } from "../host/view.ts";
import type { Source, Warn } from "../plugin/diagnostics.ts";
import { findUses } from "../plugin/find-uses.ts";
import type { Scopes } from "../plugin/syntax/analyze-scopes.ts";
import {
  ancestors,
  type ScopeAnalysis,
  type Binding,
  type Reference,
  type Scope,
} from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isCall } from "../plugin/syntax/shapes.ts";
import { walk } from "../plugin/syntax/walk.ts";
import type { BareImport } from "./protocol.ts";
import type { File } from "./slice/model.ts";

export interface Module extends Source {
  readonly program: t.Program;
  readonly scopes: Scopes;
  /** The text that the program was parsed from. */
  readonly code: string;
  readonly root: string | undefined;
  /** What the source map calls the file; missing if the map cannot point into other files. */
  readonly sourceName: string | undefined;
  readonly isInstrumented: boolean;
  readonly view: View;
  readonly warn: Warn;
  /** Takes what the generators import by name. */
  readonly imports: BareImport[];
  /** For each export that the command line has replaced with its residual value, the variable that has the code. */
  readonly originals?: ReadonlyMap<string, string>;
}

export interface Call {
  readonly node: t.CallExpression | t.OptionalCallExpression;
  readonly argument: Node;
  readonly scope: Scope;
}

export interface Survey {
  readonly module: Module;
  readonly file: File;
  readonly calls: readonly Call[];
}

const AT_BUILD = "run.atBuild";

/** How many stages later than a macro call its argument is. */
export const stageStep = (macro: string | undefined): number =>
  macro?.startsWith("bracket") ? 1 : macro?.startsWith("escape") ? -1 : 0;

function firstReference(root: Node, { references }: ScopeAnalysis): Reference | undefined {
  let first: Reference | undefined;
  walk(root, (node) => void (first ??= references.get(node)));
  return first;
}

export function findMacros(
  program: t.Program,
  analysis: ScopeAnalysis,
): Pick<File, "macros" | "macroBindings"> {
  const macros = new Map<Node, string>();
  const macroBindings = new Set<Binding | undefined>();
  for (const { macro, call } of findUses(program, analysis).uses) {
    if (!call || !isCall(call)) continue;
    macros.set(call, macro);
    macroBindings.add(firstReference(call.callee, analysis)?.binding);
  }
  return { macros, macroBindings };
}

export function findCalls(module: Module): Survey | undefined {
  const { program, code, path, report } = module;
  if (code && !code.includes("atBuild")) return undefined;
  const { analysis } = module.scopes;
  const filename = module.filename ?? resolve(module.root ?? "", "unknown.js");
  const file = { filename, path, code, program, analysis, ...findMacros(program, analysis) };
  const calls: Call[] = [];
  for (const [node, macro] of file.macros) {
    if (macro !== AT_BUILD || !isCall(node)) continue;
    const [argument, ...extra] = node.arguments;
    if (!argument || extra.length || argument.type === "SpreadElement") {
      report(node, "bad-macro-call", "run.atBuild(code)");
      continue;
    }
    if (!code) report(node, "bad-macro-call", "in source text, which Babel was not given");
    // One in the argument of another runs during the build anyway.
    if ([...ancestors(node, analysis)].some(([parent]) => file.macros.get(parent) === AT_BUILD))
      continue;
    const scope = firstReference(node.callee, analysis)?.scope ?? analysis.program;
    calls.push({ node, argument, scope });
  }
  calls.sort((a, b) => a.node.start! - b.node.start!);
  return calls.length ? { module, file, calls } : undefined;
}
