/**
 * Finds in a bundle what `mark/` has written. A minifier changes every name, so this goes by structure.
 * What it does not know for certain, it does not find.
 */
import * as t from "@babel/types";
import { ASK, MARK_KEY, MARK_VERSION } from "../../tree/marked.ts";
import type { Binding, ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { keyOf } from "../syntax/shapes.ts";
import { contains, walk } from "../syntax/walk.ts";
import type { Branching } from "./edits.ts";

export interface Tree {
  readonly literal: t.Node;
  readonly text: string;
}

export interface Mark {
  readonly tree: Tree;
  readonly index: number | undefined;
  /** The branch that runs while nobody asks. */
  readonly plain: t.Node | null | undefined;
}

function stringIn(node: Node | undefined): string | undefined {
  if (node?.type === "StringLiteral") return node.value;
  const isPlain = node?.type === "TemplateLiteral" && !node.expressions.length;
  return isPlain ? node.quasis[0]!.value.cooked : undefined;
}

/** What a statement returns at once. An expression stands for itself. */
function resultOf(node: Node | null | undefined): Node | null | undefined {
  if (node?.type === "BlockStatement") return node.body[1] ? undefined : resultOf(node.body[0]);
  return node?.type === "ReturnStatement" ? node.argument : node;
}

/** The `f` of `typeof f === "function"` or of its negation, either way round. */
function testedIn(test: Node): Node | undefined {
  if (test.type !== "BinaryExpression" || !/^[!=]==?$/.test(test.operator)) return undefined;
  const sides = [test.left, test.right];
  const probe = sides.find((side) => t.isUnaryExpression(side, { operator: "typeof" }));
  return sides.some((side) => stringIn(side) === "function") ? probe?.argument : undefined;
}

export function declaredFunction(node: Node, analysis: ScopeAnalysis): Binding | undefined {
  const binding = analysis.references.get(node)?.binding;
  return binding?.kind === "function" ? binding : undefined;
}

export function functionsNamedIn(root: Node, analysis: ScopeAnalysis): Binding[] {
  const named: Binding[] = [];
  walk(root, (node) => {
    const binding = declaredFunction(node, analysis);
    if (binding) named.push(binding);
  });
  return named;
}

const returnedBy = (binding: Binding | undefined): Node | null | undefined =>
  resultOf((binding?.declaration as t.FunctionDeclaration | undefined)?.body);

/** `function unit(tree, settled) { return { version: 3, file: unit, … }; }` */
function isUnit(binding: Binding | undefined, analysis: ScopeAnalysis): boolean {
  const data = returnedBy(binding);
  if (data?.type !== "ObjectExpression") return false;
  const [version, file] = ["version", "file"].map((name) =>
    data.properties.find((each) => each.type === "ObjectProperty" && keyOf(each.key) === name),
  ) as (t.ObjectProperty | undefined)[];
  return (
    t.isNumericLiteral(version?.value, { value: MARK_VERSION }) &&
    file !== undefined &&
    declaredFunction(file.value, analysis) === binding
  );
}

/** `function tree() { return unit("…", [1, 2]); }` */
export function treeOf(binding: Binding | undefined, analysis: ScopeAnalysis): Tree | undefined {
  const made = returnedBy(binding);
  if (made?.type !== "CallExpression") return undefined;
  const [literal] = made.arguments;
  const text = stringIn(literal);
  return text && isUnit(declaredFunction(made.callee, analysis), analysis)
    ? { literal: literal!, text }
    : undefined;
}

/** `typeof ASK === "function" ? ASK(tree, 0, …) : plain`, or such an `if`. */
export function markAt(
  { test, consequent, alternate }: Branching,
  analysis: ScopeAnalysis,
): Mark | undefined {
  if (!t.isIdentifier(testedIn(test) as t.Node, { name: ASK })) return undefined;
  const isNegated = (test as t.BinaryExpression).operator.startsWith("!");
  const [asked, plain] = isNegated ? [alternate, consequent] : [consequent, alternate];
  const asking = resultOf(asked);
  if (asking?.type !== "CallExpression" || keyOf(asking.callee) !== ASK) return undefined;
  const [load, index] = asking.arguments;
  const tree = load && treeOf(declaredFunction(load, analysis), analysis);
  return tree && { tree, index: t.isNumericLiteral(index) ? index.value : undefined, plain };
}

/** Only a stamping helper names the function that has `MARK_KEY`, and also describes with a unit. */
function isStamper(binding: Binding | undefined, analysis: ScopeAnalysis): boolean {
  const namedBy = (user: Binding): Binding[] => functionsNamedIn(user.declaration, analysis);
  const named = binding ? namedBy(binding).filter((other) => other !== binding) : [];
  return (
    named.some(({ declaration }) => contains(declaration, (at) => stringIn(at) === MARK_KEY)) &&
    [...named, ...named.flatMap(namedBy)].some((other) => isUnit(other, analysis))
  );
}

/** What a condition of `mark/stamp.ts` stamps. Its `alternate` does the same without the stamp. */
export function stampAt(
  { test, consequent }: t.ConditionalExpression,
  analysis: ScopeAnalysis,
): "bound" | "generated" | undefined {
  const isBind = test.type === "LogicalExpression" && test.operator === "&&";
  const tested = testedIn(isBind ? test.left : test);
  if (!tested || !declaredFunction(tested, analysis)) return undefined;
  let helper: t.Node = consequent;
  while (helper.type === "CallExpression" || helper.type === "MemberExpression")
    helper = helper.type === "CallExpression" ? helper.callee : helper.object;
  if (!isStamper(declaredFunction(helper, analysis), analysis)) return undefined;
  return isBind ? "bound" : "generated";
}

/** `globalThis.Reflect.defineProperty(globalThis, "ASK", { writable: true, configurable: true })` */
export const declaresAsk = (node: Node): node is t.CallExpression =>
  node.type === "CallExpression" &&
  stringIn(node.arguments[1]) === ASK &&
  t.matchesPattern(node.callee, "globalThis.Reflect.defineProperty") &&
  t.isObjectExpression(node.arguments[2]) &&
  node.arguments[2].properties.length === 2;
