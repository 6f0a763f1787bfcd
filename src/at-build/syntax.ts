/** Small questions that several passes ask of the tree. */
import * as t from "@babel/types";
import { ancestors, type Binding, type ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import {
  isCall,
  isCalleeOf,
  isField,
  isFunction,
  isMember,
  isWrapper,
  keyOf,
  unwrap,
} from "../plugin/syntax/shapes.ts";
import { contains as containsSome } from "../plugin/syntax/walk.ts";

export const startOf = (node: Node): number => (node as t.Node).start!;
export const endOf = (node: Node): number => (node as t.Node).end!;

export const textIn = (code: string, node: Node): string => code.slice(startOf(node), endOf(node));

export const contains = (outer: Node, inner: Node): boolean =>
  startOf(outer) <= startOf(inner) && endOf(inner) <= endOf(outer);

/** Whether this child runs only when someone calls a function or makes an instance. */
export const isPostponedIn = (parent: Node, key: string): boolean =>
  isFunction(parent)
    ? key === "params" || key === "body"
    : isField(parent) && !parent.static && key === "value";

/** Whether the test holds for some node that runs when the root does. */
export const runsSome = (root: Node, test: (node: Node) => boolean): boolean =>
  containsSome(root, test, (node) => !isFunction(node));

export const awaits = (root: Node): boolean =>
  runsSome(
    root,
    (node) => node.type === "AwaitExpression" || (node.type === "ForOfStatement" && node.await),
  );

/** The node with the parentheses and casts around it, and what holds those. */
export function surround(node: Node, analysis: ScopeAnalysis): [outer: Node, parent: Node] {
  const parent = analysis.parents.get(node)!;
  return isWrapper(parent) ? surround(parent, analysis) : [node, parent];
}

/** A chain of members that starts at some node: `a.b[c]`. */
export interface Chain {
  /** A key that the source does not tell is missing. */
  readonly keys: readonly (string | undefined)[];
  /** The chain as far as each key. */
  readonly members: readonly Node[];
  readonly end: Node;
  readonly parent: Node;
}

export function chainFrom(start: Node, analysis: ScopeAnalysis): Chain {
  const keys: (string | undefined)[] = [];
  const members: Node[] = [];
  for (;;) {
    const [end, parent] = surround(members.at(-1) ?? start, analysis);
    if (!isMember(parent) || parent.object !== end) return { keys, members, end, parent };
    keys.push(keyOf(parent.property, parent.computed));
    members.push(parent);
  }
}

/** Whether the node is assigned, updated or deleted. */
export function isTarget(node: Node, analysis: ScopeAnalysis): boolean {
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

/** If the chain is the first argument of a function of `Object` or `Reflect`, the name of that. */
export function reflectedBy({ end, parent }: Chain): string | undefined {
  if (!isCall(parent) || parent.arguments[0] !== end) return undefined;
  const callee = unwrap(parent.callee);
  const owner = isMember(callee) && callee.object.type === "Identifier" && callee.object.name;
  return owner === "Object" || owner === "Reflect"
    ? keyOf((callee as t.MemberExpression).property)
    : undefined;
}

/** Whether the language itself stores to the chain, or into what that gives. */
export const isStoredTo = (chain: Chain, analysis: ScopeAnalysis): boolean =>
  isTarget(chain.end, analysis) || /^(assign|define|delete|set)/.test(reflectedBy(chain) ?? "");

/** Whether nothing uses the value of an expression. */
function isDropped(node: Node, analysis: ScopeAnalysis, orReturned: boolean): boolean {
  const [outer, parent] = surround(node, analysis);
  if (parent.type === "UnaryExpression") return parent.operator === "void";
  if (parent.type === "ReturnStatement") return orReturned;
  if (parent.type === "SequenceExpression" && parent.expressions.at(-1) !== outer) return true;
  if (parent.type === "ArrowFunctionExpression") {
    const [, call] = surround(parent, analysis);
    return isCall(call) ? isDropped(call, analysis, orReturned) : orReturned;
  }
  const passesOn =
    /^(Await|Sequence)Expression$/.test(parent.type) ||
    (parent.type === "LogicalExpression" && parent.right === outer) ||
    (parent.type === "ConditionalExpression" && parent.test !== outer);
  return passesOn ? isDropped(parent, analysis, orReturned) : parent.type === "ExpressionStatement";
}

/**
 * Whether a store, or a call that is made for its effect, starts at the node: the `a` of `a.b().c(d);`.
 * With `orReturned`, the function around it may itself be called for its effect.
 */
export function startsEffect(node: Node, analysis: ScopeAnalysis, orReturned: boolean): boolean {
  const chain = chainFrom(node, analysis);
  const { end, parent } = chain;
  if (isStoredTo(chain, analysis)) return true;
  if (!isCalleeOf(end, parent) && !(parent.type === "NewExpression" && parent.callee === end))
    return false;
  // In `Object.assign(a, b);` it is `a` that changes.
  if (isCall(parent) && reflectedBy({ ...chain, end: parent.arguments[0]! })) return false;
  return isDropped(parent, analysis, orReturned) || startsEffect(parent, analysis, orReturned);
}

/** Whether the syntax alone shows that an expression gives no object. */
export function isPrimitive(expression: Node): boolean {
  const node = unwrap(expression);
  if (node.type === "ConditionalExpression")
    return isPrimitive(node.consequent) && isPrimitive(node.alternate);
  if (node.type === "LogicalExpression") return isPrimitive(node.left) && isPrimitive(node.right);
  return /^(?!RegExp)\w+Literal$|^(Unary|Binary|Update)Expression$/.test(node.type);
}

/** The properties of `module.exports = { a, b: c };`, if each only names a variable. */
export function listedExports(node: Node): t.ObjectProperty[] | undefined {
  const store = node.type === "ExpressionStatement" ? node.expression : undefined;
  if (!t.isAssignmentExpression(store, { operator: "=" })) return undefined;
  if (!t.matchesPattern(store.left, "module.exports") || !t.isObjectExpression(store.right))
    return undefined;
  const { properties } = store.right;
  const isListed = (part: t.Node): part is t.ObjectProperty =>
    t.isObjectProperty(part) &&
    t.isIdentifier(part.value) &&
    keyOf(part.key, part.computed) !== undefined;
  return properties.every(isListed) ? properties : undefined;
}

/**
 * Stands for the assignments to a variable that a slice has left out. Without one, a rehearsal would
 * take the variable for a constant.
 */
export const idleAssignment = (name: string): string => `() => { ${name} = ${name}; };`;

export const isAssigned = ({ references, identifiers }: Binding): boolean =>
  identifiers.length > 1 || references.some(({ isWrite }) => isWrite);
