/**
 * Finds the code that changes a variable, or the object that it holds.
 *
 *     const fields = [];  fields.push("id");  addDefaults(fields);
 *
 * These are the plain changes, which must run and may then leave the output. It follows declared
 * aliases and this module's own functions. sharing/ finds all else that may be a change.
 */
import * as t from "@babel/types";
import { ancestors, type ScopeAnalysis, type Binding } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isCall, isFunction, isMember, isWrapper, unwrap } from "../plugin/syntax/shapes.ts";
import { declaredBy } from "./syntax.ts";

const MUTATORS =
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|set|add|delete|clear)$/;
const STATIC_MUTATORS =
  /^(Object|Reflect)\.(assign|set|setPrototypeOf|definePropert(y|ies)|deleteProperty)$/;
/** Methods that call their callback at once, with each element. */
const ITERATORS = /^(forEach|map|flatMap|filter|reduce|some|every|find|from)$/;

export function methodName(callee: Node): string {
  return isMember(callee) && callee.property.type === "Identifier" && !callee.computed
    ? callee.property.name
    : "";
}

/** Whether a function runs where it is written. */
export function runsAtOnce(node: Node, { parents }: ScopeAnalysis): boolean {
  const parent = parents.get(node)!;
  return isCall(parent) && (parent.callee === node || ITERATORS.test(methodName(parent.callee)));
}

/** The longest chain of members that starts at the node. */
export function memberChain(node: Node, analysis: ScopeAnalysis): [chain: Node, parent: Node] {
  const parent = analysis.parents.get(node)!;
  const isLink = isWrapper(parent) || (isMember(parent) && parent.object === node);
  return isLink ? memberChain(parent, analysis) : [node, parent];
}

function isTarget(node: Node, analysis: ScopeAnalysis): boolean {
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent.type === "UpdateExpression") return true;
    if (parent.type === "UnaryExpression") return parent.operator === "delete";
    if (parent.type === "AssignmentExpression" || t.isForXStatement(parent as t.Node))
      return (parent as t.AssignmentExpression).left === child;
    const isRead =
      (parent.type === "AssignmentPattern" && parent.right === child) ||
      (parent.type === "ObjectProperty" && parent.key === child);
    if (isRead || !/Pattern$|^RestElement$|^ObjectProperty$/.test(parent.type)) return false;
  }
  return false;
}

/** The function that a callee names, if this module defines it. */
function calledFunction(callee: Node, analysis: ScopeAnalysis): t.Function | undefined {
  const declaration = analysis.references.get(callee)?.binding?.declaration ?? callee;
  const value =
    declaration.type === "VariableDeclarator" && declaration.init
      ? unwrap(declaration.init)
      : declaration;
  return isFunction(value) ? value : undefined;
}

/** A method call whose result is dropped has no other purpose, unless the object is a library's. */
function isOwnObject({ kind, declaration }: Binding): boolean {
  if (declaration.type !== "VariableDeclarator" || !declaration.init) return kind !== "module";
  const value = unwrap(declaration.init);
  const isLoad = isCall(value) && t.isIdentifier(value.callee, { name: "require" });
  return !isLoad && value.type !== "AwaitExpression";
}

/** The expressions that make the changes. `isAlias` leaves out assignments to the variable itself. */
export function findChanges(
  binding: Binding,
  analysis: ScopeAnalysis,
  isAlias = false,
  seen = new Set<Binding>(),
): Node[] {
  if (seen.has(binding)) return [];
  seen.add(binding);
  const through = (pattern: Node | undefined): Node[] =>
    (pattern ? declaredBy(pattern, analysis) : []).flatMap((alias) =>
      findChanges(alias, analysis, true, seen),
    );

  function changesByCall(call: t.CallExpression | t.OptionalCallExpression, chain: Node): Node[] {
    const { callee } = call;
    const method = methodName(callee);
    if (callee === chain) {
      if (ITERATORS.test(method))
        return through(call.arguments[0] && calledFunction(call.arguments[0], analysis)?.params[0]);
      const isDropped = analysis.parents.get(call)!.type === "ExpressionStatement";
      return MUTATORS.test(method) || (method && isDropped && isOwnObject(binding)) ? [call] : [];
    }
    const index = call.arguments.indexOf(chain as t.Expression);
    const owner = isMember(callee) && callee.object.type === "Identifier" && callee.object.name;
    if (!index && STATIC_MUTATORS.test(`${owner}.${method}`)) return [call];
    const parameter = calledFunction(callee, analysis)?.params[index];
    const changesParameter = (parameter ? declaredBy(parameter, analysis) : []).some(
      (alias) => findChanges(alias, analysis, true, new Set(seen)).length,
    );
    return changesParameter ? [call] : [];
  }

  return binding.references.flatMap(({ node, isWrite }): Node[] => {
    const [chain, parent] = memberChain(node, analysis);
    if (isWrite) return isAlias ? [] : [parent];
    if (isTarget(chain, analysis)) return [parent];
    if (parent.type === "VariableDeclarator") return through(parent.id);
    if (parent.type === "ForOfStatement" && parent.right === chain) return through(parent.left);
    return isCall(parent) ? changesByCall(parent, chain) : [];
  });
}
