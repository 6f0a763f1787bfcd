/** Finds the calls of `run.atBuild`, in a tree whose other macros are still plain calls. */
import type * as t from "@babel/types";
import { allDefines, type Defines, type View } from "../host/view.ts";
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
  readonly analysis: ScopeAnalysis;
  readonly calls: readonly Call[];
  readonly defines: Defines;
  /** The macro of each macro call. */
  readonly macros: ReadonlyMap<Node, string>;
  /** The variables that are macros, or hold them. */
  readonly macroBindings: ReadonlySet<Binding | undefined>;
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

export function findCalls(module: Module): Survey | undefined {
  const { program, code, report } = module;
  if (code && !code.includes("atBuild")) return undefined;
  const { analysis } = module.scopes;
  const { uses } = findUses(program, analysis);
  const macros = new Map<Node, string>();
  const macroBindings = new Set<Binding | undefined>();
  const found: Call[] = [];
  for (const { macro, call } of uses) {
    if (!call || !isCall(call)) continue;
    macros.set(call, macro);
    const name = firstReference(call.callee, analysis);
    macroBindings.add(name?.binding);
    if (macro !== AT_BUILD) continue;
    const [argument, ...extra] = call.arguments;
    if (!argument || extra.length || argument.type === "SpreadElement") {
      report(call, "bad-macro-call", "run.atBuild(code)");
      continue;
    }
    if (!code) report(call, "bad-macro-call", "in source text, which Babel was not given");
    found.push({ node: call, argument, scope: name?.scope ?? analysis.program });
  }
  // One in the argument of another runs during the build anyway.
  const calls = found.filter(({ node }) =>
    [...ancestors(node, analysis)].every(([parent]) => macros.get(parent) !== AT_BUILD),
  );
  const defines = allDefines(module.view);
  return calls.length ? { module, analysis, calls, defines, macros, macroBindings } : undefined;
}
