/**
 * Turns syntax into constraints between pools. A function's body is walked once for each contour, and
 * the order of its statements does not count.
 */
import type * as t from "@babel/types";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isMember, isWrapper, unwrap } from "../../plugin/syntax/shapes.ts";
import { forEachChild } from "../../plugin/syntax/walk.ts";
import { callMethod, construct, invoke } from "./calls.ts";
import { Pool } from "./pools.ts";
import { isLiteralData } from "./coarse.ts";
import { local, readReference, readVariable, siteAt } from "./contours.ts";
import { createClosure, declare, evaluateClass, evaluateObject } from "./functions.ts";
import { iterate, keyOf, lookUp, read } from "./heap.ts";
import { hostOf } from "./invocations.ts";
import { commonJsExports, importModule, requireModule } from "./linking.ts";
import { ANY, ANY_METHOD, type Context, type Site, type Throw, type Values } from "./model.ts";
import { assign, narrow } from "./patterns.ts";
import { evaluateBracket } from "./staging.ts";
import { allocate, poolOf, field, union, unknown } from "./values.ts";

/** The values of a list's items: one by one up to the first spread, and the rest together. */
function evaluateList(at: Context, items: (Node | null)[]): { args: Values[]; rest?: Values } {
  const pools = items.map((item) => {
    if (item?.type === "SpreadElement")
      return iterate(siteAt(at, item), evaluate(at, item.argument));
    return item ? evaluate(at, item) : at.contour.world.nothing;
  });
  const spread = items.findIndex((item) => item?.type === "SpreadElement");
  if (spread < 0) return { args: pools };
  return { args: pools.slice(0, spread), rest: union(at, pools.slice(spread)) };
}

function evaluateArray(at: Context, items: (Node | null)[]): Values {
  const { args, rest } = evaluateList(at, items);
  const array = allocate(at, "array");
  args.forEach((values, index) => {
    if (values !== at.contour.world.nothing) field(at, array, String(index)).include(values);
  });
  if (rest) field(at, array, ANY).include(rest);
  return poolOf(at, array);
}

/** What `this`, or the callee of `super()`, is where `super` is written. */
function besideSuper(at: Context, node: Node, key: "this" | "super()"): Values {
  const binding = at.contour.file.analysis.references.get(node)?.binding;
  return binding ? readVariable(at, binding, key) : at.contour.world.nothing;
}

function evaluateCall(site: Site, wrapped: Node, items: Node[], isNew = false): Values {
  const { nothing } = site.contour.world;
  const { analysis } = site.contour.file;
  const callee = unwrap(wrapped);
  const isRequire = keyOf(callee) === "require" && !analysis.references.get(callee)?.binding;
  if (isRequire) return requireModule(site, items[0]);
  if (callee.type === "Import") return importModule(site, items[0]);

  const call = { receiver: nothing, ...evaluateList(site, items), result: poolOf(site) };
  if (isNew) construct(site, evaluate(site, callee), call);
  else if (callee.type === "Super") {
    const receiver = besideSuper(site, callee, "this");
    invoke(site, besideSuper(site, callee, "super()"), { ...call, receiver, isNew: true });
  } else if (isMember(callee)) {
    const { object, property, computed } = callee;
    const holders = evaluate(site, object);
    const receiver = object.type === "Super" ? besideSuper(site, object, "this") : holders;
    if (computed) evaluate(site, property);
    callMethod(site, keyOf(property, computed), { ...call, receiver }, holders);
  } else invoke(site, evaluate(site, callee), call);
  return call.result;
}

function evaluateAssignment(
  at: Context,
  { operator, left, right }: t.AssignmentExpression,
): Values {
  const given = evaluate(at, right);
  const isLogical = operator === "||=" || operator === "&&=" || operator === "??=";
  const values = operator === "=" || isLogical ? given : at.contour.world.nothing;
  assign(at, left, values);
  return isLogical ? union(at, [values, evaluate(at, left)]) : values;
}

/** A `yield` in an escape hands its value to whoever drives the function around the bracket. */
function evaluateYield(site: Site, { argument, delegate }: t.YieldExpression): Values {
  const { world } = site.contour;
  const given = argument ? evaluate(site, argument) : world.nothing;
  const values = delegate ? iterate(site, given) : given;
  const contour = hostOf(site.contour);
  if (contour.region) {
    world.effects.push({ kind: "yield", site, values });
    return poolOf(site, unknown());
  }
  if (!contour.iterator) return world.nothing;
  field(site, contour.iterator, ANY).include(values);
  // What `next` sends in, and what a delegate returns, are among these.
  return delegate
    ? union(site, [values, lookUp(site, contour.iterator, "return")])
    : lookUp(site, contour.iterator, ANY);
}

function evaluateTry(at: Context, { block, handler, finalizer }: t.TryStatement): void {
  const { world, isInside } = at.contour;
  const thrown = handler && isInside ? new Pool<Throw>(world.solver) : at.thrown;
  evaluate({ contour: at.contour, thrown }, block);
  if (handler?.param) {
    const caught = poolOf(at);
    thrown.watch(({ values }) => caught.include(values));
    assign(at, handler.param, caught);
  }
  if (handler) evaluate(at, handler.body);
  if (finalizer) evaluate(at, finalizer);
}

function evaluateImport(site: Site, { source, specifiers }: t.ImportDeclaration): void {
  const module = importModule(site, source);
  for (const specifier of specifiers) {
    const name = specifier.type === "ImportSpecifier" ? keyOf(specifier.imported) : "default";
    const isWhole = specifier.type === "ImportNamespaceSpecifier";
    declare(site, specifier.local, isWhole ? module : read(site, module, name));
  }
}

function evaluateNamespace(at: Context, node: t.TSModuleDeclaration): void {
  const namespace = allocate(at, "object");
  declare(at, node.id, poolOf(at, namespace));
  if (node.body) evaluate(at, node.body);
  for (const scope of at.contour.file.analysis.scopes.get(undefined)!) {
    if (scope.node !== node.body) continue;
    for (const [name, binding] of scope.bindings)
      field(at, namespace, name).include(readVariable(at, binding));
  }
}

/** Gives nothing for a statement, or for an expression that can only be a primitive. */
function evaluateNode(at: Context, node: Node): Values | void {
  const { contour } = at;
  if (isWrapper(node)) return narrow(at, node, evaluate(at, node.expression));
  switch (node.type) {
    case "Identifier":
    case "ThisExpression":
    case "Super":
      return readReference(at, node);
    case "Bracket":
      return evaluateBracket(at, node);
    case "Escape":
      return poolOf(at, unknown());
    case "MemberExpression":
    case "OptionalMemberExpression": {
      if (node.computed) evaluate(at, node.property);
      const key = keyOf(node.property, node.computed);
      const mayBeMethod = key === ANY && unwrap(node.object).type === "ThisExpression";
      return read(siteAt(at, node), evaluate(at, node.object), mayBeMethod ? ANY_METHOD : key);
    }
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
      return evaluateCall(
        siteAt(at, node),
        node.callee,
        node.arguments,
        node.type === "NewExpression",
      );
    case "TaggedTemplateExpression": {
      const strings: Node = { type: "ArrayExpression", elements: [] };
      return evaluateCall(siteAt(at, node), node.tag, [strings, ...node.quasi.expressions]);
    }
    case "ImportExpression":
      return importModule(at, node.source);
    case "ArrayExpression":
    case "ObjectExpression": {
      const { coarse } = contour.world;
      if (coarse && !contour.isInside && isLiteralData(node)) return poolOf(at, coarse.rest);
      return node.type === "ArrayExpression"
        ? evaluateArray(at, node.elements)
        : evaluateObject(at, node);
    }
    case "ClassDeclaration":
    case "ClassExpression":
      return evaluateClass(at, node);
    case "ArrowFunctionExpression":
    case "FunctionExpression":
      return poolOf(at, createClosure(at, node));
    case "FunctionDeclaration": {
      const values = poolOf(at, createClosure(at, node));
      declare(at, node.id, values);
      return values;
    }
    case "AssignmentExpression":
      return evaluateAssignment(at, node);
    case "ConditionalExpression":
      evaluate(at, node.test);
      return union(at, [evaluate(at, node.consequent), evaluate(at, node.alternate)]);
    case "LogicalExpression": {
      const [left, right] = [evaluate(at, node.left), evaluate(at, node.right)];
      // `&&` gives its left side only if that is falsy, and so a primitive.
      return node.operator === "&&" ? right : union(at, [left, right]);
    }
    case "SequenceExpression":
      return node.expressions.map((item) => evaluate(at, item)).at(-1);
    case "AwaitExpression":
      // A promise is taken for the value that it will have.
      return evaluate(at, node.argument);
    case "YieldExpression":
      return evaluateYield(siteAt(at, node), node);
    case "VariableDeclarator":
      return void (node.init && assign(at, node.id, evaluate(at, node.init)));
    case "ForOfStatement":
      assign(at, node.left, iterate(siteAt(at, node.right), evaluate(at, node.right)));
      return void evaluate(at, node.body);
    case "ReturnStatement": {
      const target = contour.iterator ? field(at, contour.iterator, "return") : contour.returned;
      return void (node.argument && target.include(evaluate(at, node.argument)));
    }
    case "ThrowStatement":
      return at.thrown.add({ site: siteAt(at, node), values: evaluate(at, node.argument) });
    case "TryStatement":
      return evaluateTry(at, node);
    case "ImportDeclaration":
      return evaluateImport(siteAt(at, node), node);
    case "ExportDefaultDeclaration":
      return void local(contour, "default").include(evaluate(at, node.declaration));
    case "TSExportAssignment":
      return void commonJsExports(contour.world, contour.file).include(
        evaluate(at, node.expression),
      );
    case "TSImportEqualsDeclaration": {
      const source = node.moduleReference;
      if (source.type === "TSExternalModuleReference")
        return declare(at, node.id, requireModule(at, source.expression));
      // `import f = space.f` is not followed, and no importer may take it for harmless.
      const { files, opaque } = contour.world;
      return files.size > 1 ? declare(at, node.id, poolOf(at, opaque)) : undefined;
    }
    case "TSModuleDeclaration":
      return evaluateNamespace(at, node);
  }
  forEachChild(node, (child) => evaluate(at, child));
}

export function evaluate(at: Context, node: Node): Values {
  const { world, isInside } = at.contour;
  const values = evaluateNode(at, node);
  if (!values) return world.nothing;
  if (!isInside) world.observe(siteAt(at, node), values);
  return values;
}
