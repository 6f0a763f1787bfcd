/**
 * What the functions of another file of the project may change, by the same analysis as for the
 * calling module.
 *
 *     export const fill = (list) => list.push(1);      // changes its argument
 *     export const size = (list) => list.length;       // only reads
 */
import type * as t from "@babel/types";
import { findUses } from "../../plugin/find-uses.ts";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isFunction, unwrap } from "../../plugin/syntax/shapes.ts";
import { isRelative } from "../../host/specifiers.ts";
import { isLiteralConstant } from "../pieces.ts";
import { importedFrom, isExported } from "../syntax.ts";
import { Causes, type Visited } from "./causes.ts";
import { property, Slot, Trait, type Cell } from "./cells.ts";
import { OtherModules, type ExportKind, type Summary } from "./other-modules.ts";
import { traceModule } from "./trace-module.ts";
import { Evidence, type Site } from "./trace.ts";

function functionOf({ declaration, references }: Binding): t.Function | undefined {
  const value =
    declaration.type === "VariableDeclarator" && declaration.init
      ? unwrap(declaration.init)
      : declaration;
  return isFunction(value) && !references.some(({ isWrite }) => isWrite) ? value : undefined;
}

export function summarize(program: t.Program): Summary {
  const analysis = analyzeScopes(program);
  const macros = new Map<Node, string>();
  for (const { call, macro } of findUses(program, analysis).uses) if (call) macros.set(call, macro);
  const unread = new OtherModules("", () => undefined, summarize);
  const walker = traceModule({ analysis, macros, calls: [] }, unread, program.body);
  const { trace } = walker;
  const bindings = [...analysis.program.bindings.values()];
  const exported = bindings.filter(
    ({ kind, declaration }) => kind !== "implicit" && isExported(declaration, analysis),
  );

  // Their callers may pass anything.
  const given = new Map<Binding, Cell[]>();
  for (const binding of exported) {
    const node = functionOf(binding);
    if (!node) continue;
    const list = trace.part(walker.definition(node), Slot.ARGUMENTS);
    given.set(
      binding,
      [0, ...node.params.keys()].map((index) => trace.part(list, property(index))),
    );
    for (const cell of given.get(binding)!) trace.mark(cell, Trait.OPAQUE);
  }
  const causes = new Causes(trace);
  function isChangedByFunction(
    cell: Cell,
    weakest: Evidence,
    visited: Visited = new Map(),
  ): boolean {
    let isChanged = false;
    const onSite = ({ body }: Site): boolean => ((isChanged ||= body !== undefined), false);
    causes.search(cell, visited, onSite, weakest);
    return isChanged;
  }

  function kindOf(binding: Binding): ExportKind {
    if (isLiteralConstant(binding)) return "primitive";
    const cells = given.get(binding);
    return !cells || cells.some((cell) => isChangedByFunction(cell, Evidence.CALLED_FOR_RESULT))
      ? "other"
      : "reader";
  }

  const visited: Visited = new Map();
  return {
    // What calls of another file do is told when that module's turn comes.
    changesState:
      trace.globals.size > 0 ||
      bindings.some((binding) =>
        isChangedByFunction(
          walker.variable(binding),
          isRelative(importedFrom(binding, analysis) ?? "")
            ? Evidence.SEEN
            : Evidence.CALLED_FOR_EFFECT,
          visited,
        ),
      ),
    exports: new Map(exported.map((binding) => [binding.name, kindOf(binding)])),
  };
}
