/** Which functions of a file are marked, and which of those could ever be early values. */
import type * as t from "@babel/types";
import { DIRECTIVE } from "../../host/package.ts";
import { ancestors, type Binding, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCalleeOf, isFunction, isMember, keyOf } from "../syntax/shapes.ts";
import { walk } from "../syntax/walk.ts";

export type Definition = t.Function | t.Class;

export const isClass = (node: Node): node is t.Class =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

const isDefinition = (node: Node): node is Definition => isFunction(node) || isClass(node);

/** The node that holds the directives of a file or a function, if it can have any. */
export function prologueOf(node: Node): t.Program | t.BlockStatement | undefined {
  if (node.type === "Program") return node;
  return isFunction(node) && node.body.type === "BlockStatement" ? node.body : undefined;
}

export const hasDirective = (node: Node, text: string): boolean =>
  prologueOf(node)?.directives.some(({ value }) => value.value === text) ?? false;

/** A method is recorded with its class, since it may name the class's private members. */
const asksForMarks = (node: Node): boolean =>
  isClass(node)
    ? node.body.body.some((member) => hasDirective(member, DIRECTIVE))
    : hasDirective(node, DIRECTIVE);

/** The outermost marked definitions among the statements. */
export function findOutermost(statements: readonly Node[], marksAll: boolean): Definition[] {
  const found: Definition[] = [];
  for (const statement of statements) {
    walk(statement, (node) => {
      if (!isDefinition(node) || !(marksAll || asksForMarks(node))) return true;
      found.push(node);
      return false;
    });
  }
  return found;
}

/** Whether it is called on the spot, as in `(function () {}).call(this)`. */
function isInvoked(node: Node, { parents }: ScopeAnalysis): boolean {
  const parent = parents.get(node)!;
  if (isCalleeOf(node, parent)) return true;
  if (!isMember(parent) || parent.object !== node) return false;
  const name = keyOf(parent.property, parent.computed);
  return (name === "call" || name === "apply") && isCalleeOf(parent, parents.get(parent)!);
}

function isLocalHelper(binding: Binding | undefined, node: Node, analysis: ScopeAnalysis): boolean {
  const host = binding?.scope.stage.host;
  return (
    host !== undefined &&
    binding!.references.every(
      (use) =>
        isInvoked(use.node, analysis) && (use.stage.host === host || use.stage.host === node),
    )
  );
}

/** Whether the function is gone once the code around it has run. Then a stamp would be wasted. */
export function isShortLived(node: t.Function, analysis: ScopeAnalysis): boolean {
  const { declarations, parents } = analysis;
  const name = "id" in node && node.id ? declarations.get(node.id) : undefined;
  if (node.type === "FunctionDeclaration") return isLocalHelper(name, node, analysis);
  if (name?.references.length) return false;
  const parent = parents.get(node)!;
  if (parent.type !== "VariableDeclarator") return isInvoked(node, analysis);
  return isLocalHelper(declarations.get(parent.id), node, analysis);
}

const ARRAY_METHODS =
  /^(map|flatMap|filter|forEach|some|every|reduce(Right)?|find(Last)?(Index)?|sort|toSorted)$/;

/** For the callback in `items.map(callback)`, the member. An array would not keep the callback. */
export function arrayMethodOf(node: Node, analysis: ScopeAnalysis): t.MemberExpression | undefined {
  const call = analysis.parents.get(node)!;
  if (call.type !== "CallExpression" || call.arguments[0] !== node) return undefined;
  const { callee } = call;
  if (callee.type !== "MemberExpression" || callee.object.type === "Super") return undefined;
  const isRepeated = [...ancestors(call, analysis)].some(([parent]) => isFunction(parent));
  const name = keyOf(callee.property, callee.computed) ?? "";
  return isRepeated && ARRAY_METHODS.test(name) ? callee : undefined;
}
