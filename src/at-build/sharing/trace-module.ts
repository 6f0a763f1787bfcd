/**
 * Walks a module once, and notes which objects each expression may give, change or call. The order of
 * statements plays no part, so an alias counts whether it is made before a change or after it.
 */
import type * as t from "@babel/types";
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isFunction, isMember, isWrapper } from "../../plugin/syntax/shapes.ts";
import { forEachChild } from "../../plugin/syntax/walk.ts";

import { declaredBy, loadedBy, pathOf } from "../syntax.ts";
import { property, Slot, Trait, type Cell } from "./cells.ts";
import { READS_ONLY } from "./known-names.ts";
import { ANY_GLOBAL, type OtherModules } from "./other-modules.ts";
import { traceCall } from "./trace-calls.ts";
import { resultOf, traceClass, traceFunction, traceObject } from "./trace-definitions.ts";
import { globalValue, readMember, store } from "./trace-patterns.ts";
import { Walker, type Traced } from "./walker.ts";

/** `this`, `super`, `arguments` or `new.target`. */
function implicitValue(walker: Walker, binding: Binding): Cell {
  const { trace } = walker;
  const { name, declaration } = binding;
  const own = walker.definition(declaration);
  if (name === "new.target") return own;
  const receiver = walker.receivers.get(declaration) ?? trace.part(own, Slot.THIS);
  const given = (): Cell => trace.part(trace.part(own, Slot.ARGUMENTS), Slot.ITEMS);
  const value = walker.valueOf(binding);
  trace.flow(name === "arguments" ? trace.list(given()) : receiver, value);
  return value;
}

function visitName(walker: Walker, node: Node): Cell {
  const { trace } = walker;
  const { name = "undefined", binding } = walker.survey.analysis.references.get(node) ?? {};
  if (binding?.kind === "self") return walker.definition(binding.declaration);
  if (binding?.kind === "implicit") return implicitValue(walker, binding);
  if (binding) return walker.valueOf(binding);
  if (/^(undefined|NaN|Infinity|__dirname|__filename)$/.test(name)) return trace.create();
  if (name === "globalThis" || name === "global") return globalValue(walker, ANY_GLOBAL);
  if (name === "exports" || name === "module") {
    const exported = trace.create(Trait.OWN);
    trace.mark(trace.part(exported, property("exports")), Trait.OWN);
    trace.exported.push(exported);
    return exported;
  }
  return trace.globals.has(name) ? globalValue(walker, name) : trace.create(Trait.OPAQUE);
}

/** Binds the name of a function, class, enum or namespace. */
function bindName(walker: Walker, node: Node): Cell {
  const value = walker.definition(node);
  const { declarations } = walker.survey.analysis;
  const binding = "id" in node && node.id ? declarations.get(node.id) : undefined;
  if (binding) walker.trace.flow(value, walker.valueOf(binding));
  return value;
}

function visitExport(
  walker: Walker,
  node: t.ExportNamedDeclaration | t.ExportDefaultDeclaration,
): void {
  const { trace, survey } = walker;
  const { parents } = survey.analysis;
  const value = node.declaration ? walker.visit(node.declaration) : trace.create();
  const declared = node.declaration ? declaredBy(node.declaration, survey.analysis) : [];
  const block = parents.get(node)!;
  if (block.type === "TSModuleBlock") {
    const namespace = walker.definition(parents.get(block)!);
    for (const binding of declared) {
      trace.merge(walker.valueOf(binding), trace.part(namespace, property(binding.name)));
      trace.holds.push([namespace, walker.variable(binding)]);
    }
    return;
  }
  trace.exported.push(value, ...declared.map((binding) => walker.valueOf(binding)));
  if (node.type === "ExportNamedDeclaration")
    for (const specifier of node.specifiers)
      if (specifier.type === "ExportSpecifier") trace.exported.push(walker.visit(specifier.local));
}

/** An element only holds its props, and a component only reads them. Its functions may be called. */
function visitElement(walker: Walker, node: t.JSXElement): void {
  const { trace } = walker;
  const { name, attributes } = node.openingElement;
  const site = trace.siteOf(node);
  trace.calls.push({ cell: walker.visit(name), site });
  for (const part of [...attributes, ...node.children]) {
    const inner = part.type === "JSXAttribute" ? part.value : part;
    if (inner) trace.read(walker.visit(inner), site);
  }
}

function visitOperation(walker: Walker, node: Node): Cell | undefined {
  const { trace, visit } = walker;
  const site = trace.siteOf(node);
  switch (node.type) {
    case "ArrayExpression": {
      const list = trace.list();
      for (const element of node.elements)
        if (element) trace.flow(visit(element), trace.part(list, Slot.ITEMS));
      return list;
    }
    case "SpreadElement":
      return trace.iterate(visit(node.argument), site);
    case "RegExpLiteral":
      return trace.create(Trait.LIST | (/[gy]/.test(node.flags) ? Trait.ADVANCES : 0));
    case "AssignmentExpression": {
      if (/^(\|\||&&|\?\?)?=$/.test(node.operator)) {
        const value = visit(node.right);
        const place = store(walker, node.left, value, node);
        return node.operator === "=" ? value : place;
      }
      walker.coerce(node.right);
      return void store(walker, node.left, trace.create(), node);
    }
    case "UpdateExpression":
      return void store(walker, node.argument, trace.create(), node);
    case "UnaryExpression":
      if (node.operator === "delete") store(walker, node.argument, trace.create(), node);
      else if (/^[-+~]$/.test(node.operator)) walker.coerce(node.argument);
      else visit(node.argument);
      return undefined;
    case "BinaryExpression":
      for (const side of [node.left, node.right])
        if (/^[=!]==$/.test(node.operator)) visit(side);
        else walker.coerce(side);
      return undefined;
    case "TemplateLiteral":
      return void node.expressions.forEach((part) => walker.coerce(part));
    case "LogicalExpression":
      return trace.either(visit(node.left), visit(node.right));
    case "ConditionalExpression":
      visit(node.test);
      return trace.either(visit(node.consequent), visit(node.alternate));
    case "SequenceExpression":
      return node.expressions.map(visit).at(-1);
    case "JSXExpressionContainer":
      return visit(node.expression);
    case "AwaitExpression": {
      const value = visit(node.argument);
      trace.awaited.add(node.argument);
      trace.runHooks(value, site);
      // Whatever was left waiting may go on here.
      trace.calls.push({ cell: trace.pending, site });
      return value;
    }
    case "YieldExpression": {
      const value = node.argument ? visit(node.argument) : trace.create();
      trace.flow(node.delegate ? trace.iterate(value, site) : value, resultOf(walker));
      return resultOf(walker);
    }
    default:
      return void visitStatement(walker, node);
  }
}

function visitStatement(walker: Walker, node: Node): void {
  const { trace, visit } = walker;
  switch (node.type) {
    case "VariableDeclarator":
      return void (node.init && store(walker, node.id, visit(node.init), node));
    case "ForOfStatement":
    case "ForInStatement": {
      const source = visit(node.right);
      const isOf = node.type === "ForOfStatement";
      const item = isOf ? trace.iterate(source, trace.siteOf(node.right)) : trace.create();
      store(walker, node.left, item, node.left);
      return void visit(node.body);
    }
    case "ReturnStatement":
      return void (node.argument && trace.flow(visit(node.argument), resultOf(walker)));
    case "ThrowStatement":
      return trace.flow(visit(node.argument), trace.thrown);
    case "CatchClause":
      if (node.param) store(walker, node.param, trace.thrown, node.param);
      return void visit(node.body);
    case "TSEnumDeclaration":
    case "TSModuleDeclaration": {
      const value = bindName(walker, node);
      const [binding] = declaredBy(node, walker.survey.analysis);
      if (binding && binding.declaration !== node) walker.assign(binding, value, node);
      return forEachChild(node, visit);
    }
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return visitExport(walker, node);
    case "JSXElement":
      return visitElement(walker, node);
    default:
      return forEachChild(node, visit);
  }
}

function visit(walker: Walker, node: Node): Cell {
  const { trace } = walker;
  if (isWrapper(node)) return walker.visit(node.expression);
  // Scope analysis leaves out what only the type checker sees.
  const isOnlyType =
    ("declare" in node && node.declare) || !walker.survey.analysis.parents.has(node);
  if (isOnlyType) return trace.create();
  if (isFunction(node)) {
    traceFunction(walker, node);
    return bindName(walker, node);
  }
  if (isMember(node) || node.type === "Identifier") {
    const { root, path } = pathOf(node);
    if (!walker.survey.analysis.references.get(root)?.binding) {
      // `list.map(Number)` hands the items to nobody.
      if (READS_ONLY.test(path)) return trace.create();
      if (/^[A-Z]\w*\.prototype$/.test(path)) return globalValue(walker, ANY_GLOBAL);
      if (/^[A-Z]\w*\.prototype\./.test(path)) return trace.create(Trait.OPAQUE);
    }
    return isMember(node) ? readMember(walker, node) : visitName(walker, node);
  }
  switch (node.type) {
    case "ThisExpression":
    case "Super":
    case "MetaProperty":
    case "JSXIdentifier":
      return visitName(walker, node);
    case "CallExpression":
    case "OptionalCallExpression":
    case "NewExpression":
    case "TaggedTemplateExpression":
      return traceCall(walker, node);
    case "ObjectExpression":
      return traceObject(walker, node);
    case "ClassDeclaration":
    case "ClassExpression":
      traceClass(walker, node);
      return bindName(walker, node);
  }
  const specifier = loadedBy(node);
  if (specifier === undefined) return visitOperation(walker, node) ?? trace.create();
  walker.imports.load(
    node,
    specifier,
    node.type === "ImportDeclaration" && !node.specifiers.length,
  );
  return walker.imports.valueOf(specifier);
}

/** `statements` are those of the top level that can have run before some call. */
export function traceModule(survey: Traced, others: OtherModules, statements: Node[]): Walker {
  const walker = new Walker(survey, others, visit);
  statements.forEach(walker.visit);
  for (const step of walker.trace.afterwards) step();
  return walker;
}
