/** The analysis of which statements may change which variables, as the slice and the pruning ask for it. */
import { resolverFor } from "../../host/resolver.ts";
import type { Options } from "../../plugin/options.ts";
import { ancestors, type Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isField, isFunction } from "../../plugin/syntax/shapes.ts";
import type { Survey } from "../find-calls.ts";
import { endOf, startOf } from "../syntax.ts";
import { Causes } from "./causes.ts";
import type { Cell } from "./cells.ts";
import { OtherModules, withImports } from "./other-modules.ts";
import { summarize } from "./summarize.ts";
import { traceModule } from "./trace-module.ts";

export interface Sharing {
  readonly causes: Causes;
  readonly others: OtherModules;
  /** The files whose text the answers depend on, though the build may not load them. */
  readonly consulted: readonly string[];
  variable(binding: Binding): Cell;
  readonly globals: ReadonlyMap<string, Cell>;
  readonly states: ReadonlyMap<string, Cell>;
  readonly lent: ReadonlyMap<string, Cell>;
}

/** What follows the last call would only blur the picture, unless it is hoisted or a call is in a function. */
function statementsThatMatter({ module, calls, analysis }: Survey): Node[] {
  const isAnyPostponed = calls.some(({ node }) =>
    [...ancestors(node, analysis)].some(([parent]) => isFunction(parent) || isField(parent)),
  );
  const end = calls.reduce((last, { node }) => Math.max(last, endOf(node)), 0);
  return module.program.body.filter((statement) => {
    const { type } = ("declaration" in statement && statement.declaration) || statement;
    return (
      isAnyPostponed || startOf(statement) < end || /^(Import|Function)Declaration$/.test(type)
    );
  });
}

export function findSharing(survey: Survey, filename: string, { alias }: Options): Sharing {
  const resolver = resolverFor(survey.module.view, alias);
  const others = new OtherModules(
    filename,
    (specifier, from) => resolver.resolve(specifier, from),
    summarize,
  );
  const walker = traceModule(survey, others, statementsThatMatter(survey));
  const { globals, states, lent } = walker.trace;
  const variable = (binding: Binding): Cell => walker.variable(binding);
  const consulted = [...withImports(walker.imports.consulted)]
    .filter(({ text }) => text)
    .map(({ id }) => id);
  return { consulted, causes: new Causes(walker.trace), others, variable, globals, states, lent };
}
