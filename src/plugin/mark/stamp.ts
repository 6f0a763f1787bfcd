/**
 * Stamps the functions that cannot answer for themselves: those that `bind` and `Function` make, and those
 * that the latter give in turn. This only picks the calls: the helpers check what was really called.
 *
 *     f.bind(a)            →   binding(f).bind(a)
 *     new Function(text)   →   markGenerated(Function, new Function(text))
 *     factory(a, b)        →   calling(factory)(a, b)
 */
import * as t from "@babel/types";
import { ancestors, type ScopeAnalysis } from "../syntax/bindings.ts";
import { arrow, call } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { keyOf } from "../syntax/shapes.ts";
import { become, walk } from "../syntax/walk.ts";
import type { Answering } from "./answer.ts";
import type { Helpers, Stamper } from "./helpers.ts";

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
  if (!binding || binding.references.some(({ isWrite }) => isWrite)) return undefined;
  const { declaration, identifiers } = binding;
  if (declaration.type !== "VariableDeclarator" || identifiers.length > 1) return undefined;
  return (declaration.id.type === "Identifier" && declaration.init) || undefined;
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

function boundBy(node: Node, { references }: ScopeAnalysis): Node | undefined {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return undefined;
  const { object, property, computed } = node.callee;
  const isNamespace =
    references.get(object)?.binding?.declaration.type === "ImportNamespaceSpecifier";
  return object.type !== "Super" && !isNamespace && keyOf(property, computed) === "bind"
    ? object
    : undefined;
}

export function stampMadeFunctions(
  statements: readonly Node[],
  helpers: Helpers,
  { analysis, fresh, originalOf }: Answering,
): void {
  function wrap(copy: Node, name: Stamper, ...before: Node[]): void {
    const original = originalOf(copy);
    if (!original) return;
    // The text of the function around it may be sent to a worker, which has no helper.
    const isThere = t.binaryExpression(
      "===",
      t.unaryExpression("typeof", helpers.name(name)),
      t.stringLiteral("function"),
    );
    const passOn = arrow([...before.map(() => fresh("object")), fresh("value")], fresh("value"));
    const inner = t.removeComments({ ...original } as t.Node);
    become(
      original,
      call(t.conditionalExpression(isThere, helpers.name(name), passOn), ...before, inner),
    );
  }
  const wrappedLast: [Node, Stamper][] = [];
  for (const statement of statements) {
    walk(statement, (node) => {
      const [constructor, factory, bound] = [
        constructorOf(node, analysis),
        factoryOf(node, analysis),
        boundBy(node, analysis),
      ];
      if (constructor) wrap(node, "markGenerated", t.identifier(constructor.name));
      else if (factory) wrappedLast.push([factory, "calling"]);
      else if (bound) wrappedLast.push([bound, "binding"]);
    });
  }
  // In `Function(text)()` one node is wrapped twice, and this must be the outer call.
  for (const [node, name] of wrappedLast) wrap(node, name);
}
