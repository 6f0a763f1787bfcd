/**
 * Does a bundler's `define` where the bundler cannot: in code that is about to become a template's text.
 *
 *     bracket(() => __VERSION__)   →   bracket(() => "1.2.0")
 */
import { parseExpression } from "@babel/parser";
import * as t from "@babel/types";
import type { Defines } from "../host/view.ts";
import { lookUp, type Reference, type ScopeAnalysis } from "./syntax/bindings.ts";
import { expandShorthand, valueOf } from "./syntax/build.ts";
import type { Node } from "./syntax/nodes.ts";
import { isCalleeOf, isMember, isWrapper, keyOf } from "./syntax/shapes.ts";
import { become, walk } from "./syntax/walk.ts";

export interface Defined {
  readonly node: Node;
  readonly source: string;
}

/** The longest expression that starts at a global and has a definition. */
export function findDefined(
  reference: Reference,
  { parents }: ScopeAnalysis,
  defines: Defines,
): Defined | undefined {
  if (reference.binding || reference.isWrite) return undefined;
  let found: Defined | undefined;
  for (let { node, name } = reference; ;) {
    const parent = parents.get(node)!;
    const isTarget =
      parent.type === "UpdateExpression" ||
      (parent.type === "AssignmentExpression" && parent.left === node) ||
      (parent.type === "UnaryExpression" && parent.operator === "delete");
    if (!isTarget && Object.hasOwn(defines, name)) found = { node, source: defines[name]! };
    const key =
      isMember(parent) && parent.object === node && keyOf(parent.property, parent.computed);
    if (key) name += `.${key}`;
    else if (parent.type === "UnaryExpression" && parent.operator === "typeof")
      name = `typeof ${name}`;
    else if (!isWrapper(parent)) return found;
    node = parent;
  }
}

/** The definition's names mean globals, whatever is declared where it lands. */
function parseDefinition(source: string, { scope }: Reference): Node {
  const value = parseExpression(source) as Node;
  walk(value, (node) => void Object.assign(node, { start: null, end: null, loc: null }));
  let first = value;
  while (isMember(first)) first = first.object;
  if (first.type === "Identifier" && lookUp(first.name, scope))
    become(first, t.memberExpression(t.identifier("globalThis"), t.identifier(first.name)));
  return value;
}

/** Gives the references that it has replaced. */
export function applyDefines(
  analysis: ScopeAnalysis,
  defines: Defines,
  applies: (reference: Reference) => boolean,
): Reference[] {
  const replaced: Reference[] = [];
  for (const reference of analysis.references.values()) {
    const defined = applies(reference) && findDefined(reference, analysis, defines);
    if (!defined || defined.node.type === "JSXIdentifier") continue;
    const { node, source } = defined;
    const parent = analysis.parents.get(node)!;
    const value = parseDefinition(source, reference);
    // A string would become a directive, and a member would pass its object as `this`.
    const showsShape =
      parent.type === "ExpressionStatement" ||
      (isMember(value) && !isMember(node) && isCalleeOf(node, parent));
    become(node, showsShape ? valueOf(value as t.Expression) : value);
    if (parent.type === "ObjectProperty") become(parent, expandShorthand(parent));
    replaced.push(reference);
  }
  return replaced;
}
