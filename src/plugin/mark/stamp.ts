/**
 * Stamps the functions that cannot answer for themselves: those that `bind` and `Function` make, and those
 * that the latter give in turn. This only picks the calls: the helpers check what was really called.
 *
 *     f.bind(a)            →   mayStamp(site) ? binding(f).bind(a) : f.bind(a)
 *     new Function(text)   →   markGenerated(Function, new Function(text))
 *     factory(a, b)        →   calling(factory)(a, b)
 */
import * as t from "@babel/types";
import { ancestors, initializerOf, type ScopeAnalysis } from "../syntax/bindings.ts";
import { arrow, call, holdsFunction } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isFunction, keyOf } from "../syntax/shapes.ts";
import { become, clone, contains, walk } from "../syntax/walk.ts";
import type { Answering } from "./answer.ts";
import type { Helpers, Name } from "./helpers.ts";

/** The `f` of `f(…)`, `f.call(…)` or `f.apply(…)`. */
function calledBy(node: Node): Node | undefined {
  if (node.type !== "CallExpression") return undefined;
  const { callee } = node;
  if (callee.type !== "MemberExpression") return callee;
  const name = keyOf(callee.property, callee.computed);
  return name === "call" || name === "apply" ? callee.object : undefined;
}

/** The initializer of the variable that a node names, unless something else assigns it. */
function onlyValueOf(node: Node, { references }: ScopeAnalysis): Node | undefined {
  const binding = references.get(node)?.binding;
  const isOnly =
    binding?.identifiers.length === 1 && !binding.references.some(({ isWrite }) => isWrite);
  return isOnly ? initializerOf(binding) : undefined;
}

function namesFunction(node: Node | undefined, analysis: ScopeAnalysis): node is t.Identifier {
  // `var a = b, b = a` is a circle.
  const seen = new Set<Node>();
  for (; node?.type === "Identifier" && !seen.has(node); node = onlyValueOf(node, analysis)) {
    if (node.name === "Function" && !analysis.references.get(node)?.binding) return true;
    seen.add(node);
  }
  return false;
}

/** There, reading a name may run a getter, and calling it passes a receiver. */
const isUnderWith = (node: Node, analysis: ScopeAnalysis): boolean =>
  [...ancestors(node, analysis)].some(([{ type }]) => type === "WithStatement");

/** The name by which a call or a `new` reaches `Function`, if it does. */
function constructorOf(node: Node, analysis: ScopeAnalysis): t.Identifier | undefined {
  const callee = node.type === "NewExpression" ? node.callee : calledBy(node);
  return namesFunction(callee, analysis) && !isUnderWith(node, analysis) ? callee : undefined;
}

/** The callee of a call, if the function that the call is in has made it with `Function`. */
function factoryOf(node: Node, analysis: ScopeAnalysis): Node | undefined {
  const callee = calledBy(node);
  if (!callee) return undefined;
  const use = analysis.references.get(callee);
  if (use && use.stage.host !== use.binding?.scope.stage.host) return undefined;
  const value = use ? onlyValueOf(callee, analysis) : callee;
  return value && constructorOf(value, analysis) && !isUnderWith(node, analysis)
    ? callee
    : undefined;
}

function isBind(node: Node, { references }: ScopeAnalysis): node is t.CallExpression {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
  const { object, property, computed } = node.callee;
  const isNamespace =
    references.get(object)?.binding?.declaration.type === "ImportNamespaceSpecifier";
  return object.type !== "Super" && !isNamespace && keyOf(property, computed) === "bind";
}

const REPEATABLE = /^(Identifier|ThisExpression|MemberExpression|PrivateName|\w+Literal)$/;

/** Whether it is small, and has no function or other site in it. */
const canRepeat = (root: t.CallExpression): boolean =>
  !root.leadingComments?.length &&
  !contains(root, (node) => node !== root && !REPEATABLE.test(node.type));

/** Node finds `a` in `module.exports = { a: f.bind(…) }` only if the value begins with a name. */
function isListedExport(node: Node, analysis: ScopeAnalysis): boolean {
  for (const [parent] of ancestors(node, analysis)) {
    if (isFunction(parent)) return false;
    if (parent.type === "AssignmentExpression" && t.matchesPattern(parent.left, "module.exports"))
      return parent.right.type === "ObjectExpression";
  }
  return false;
}

export function stampMadeFunctions(
  statements: readonly Node[],
  helpers: Helpers,
  { analysis, fresh, originalOf }: Answering,
): void {
  /** The text of the function around it may be sent to a worker, which has no helper. */
  const isThere = (name: Name): t.Expression => holdsFunction(helpers.name(name));

  function wrap(copy: Node, name: Name, before: Node[] = [], test = isThere(name)): void {
    const original = originalOf(copy);
    if (!original) return;
    const passOn = arrow([...before.map(() => fresh("object")), fresh("value")], fresh("value"));
    const inner = t.removeComments({ ...original } as t.Node);
    const helper = helpers.name(name);
    const callee = isListedExport(copy, analysis)
      ? helper
      : t.conditionalExpression(test, helper, passOn);
    become(original, call(callee, ...before, inner));
  }

  function stampBind(copy: t.CallExpression, site: number): void {
    const test = t.logicalExpression(
      "&&",
      isThere("mayStamp"),
      call(helpers.name("mayStamp"), t.numericLiteral(site)),
    );
    const original = originalOf(copy);
    if (original?.type !== "CallExpression" || !canRepeat(original))
      return wrap((copy.callee as t.MemberExpression).object, "binding", [], test);
    // V8 inlines `bind` only at a site that has called nothing else.
    const [stamped, plain] = [clone(original), clone(original)].map((each) =>
      t.removeComments(each),
    );
    const callee = stamped!.callee as t.MemberExpression;
    callee.object = call(helpers.name("binding"), callee.object);
    become(original, t.conditionalExpression(test, stamped!, plain!));
  }

  const factories: Node[] = [];
  const binds: t.CallExpression[] = [];
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.type !== "CallExpression" && node.type !== "NewExpression") return;
      const [constructor, factory] = [constructorOf(node, analysis), factoryOf(node, analysis)];
      if (constructor) wrap(node, "markGenerated", [t.identifier(constructor.name)]);
      else if (factory) factories.push(factory);
      else if (isBind(node, analysis)) binds.push(node);
    });
  }
  // In `Function(text)()` and `f.bind(a).bind(b)` one node changes twice, and the outer call must come last.
  for (const factory of factories) wrap(factory, "calling");
  binds.reverse().forEach(stampBind);
}
