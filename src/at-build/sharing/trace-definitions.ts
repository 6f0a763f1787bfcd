/**
 * What functions, objects and classes hold, and what runs when they are defined.
 *
 *     class A { static id = all.push("A"); n = next(); }      // `push` runs now, `next` at each `new`
 */
import type * as t from "@babel/types";
import { isField, isFunction } from "../../plugin/syntax/shapes.ts";
import { keyName } from "../syntax.ts";
import { property, Slot, Trait, type Cell } from "./cells.ts";
import { HOOK } from "./known-names.ts";
import { copyOf, store } from "./trace-patterns.ts";
import { Evidence, siteIn } from "./trace.ts";
import type { Walker } from "./walker.ts";

/** The cell that `return` and `yield` give to. A generator's is its iterator's items. */
export function resultOf({ trace }: Walker): Cell {
  if (!trace.body) return trace.create();
  const { node, cell } = trace.body;
  const result = trace.part(cell, Slot.RESULT);
  return isFunction(node!) && node.generator ? trace.part(result, Slot.ITEMS) : result;
}

function traceParameters(walker: Walker, node: t.Function, cell: Cell): void {
  const { trace } = walker;
  const list = trace.part(cell, Slot.ARGUMENTS);
  node.params.forEach((parameter, index) => {
    const given = trace.part(list, property(parameter.type === "RestElement" ? undefined : index));
    // A function that holds `run.atBuild` may be called from anywhere.
    if (walker.callHolders.has(node)) trace.mark(given, Trait.OPAQUE);
    if (parameter.type !== "TSParameterProperty") return store(walker, parameter, given, parameter);
    const inner = parameter.parameter;
    const name = keyName(inner.type === "Identifier" ? inner : inner.left);
    const field = trace.part(trace.part(cell, Slot.THIS), property(name));
    return trace.flow(store(walker, inner, given, parameter), field);
  });
}

export function traceFunction(walker: Walker, node: t.Function): Cell {
  const { trace } = walker;
  const cell = walker.definition(node);
  const result = trace.part(cell, Slot.RESULT);
  if (node.generator) {
    // The body runs a step at each read of the iterator.
    trace.mark(result, Trait.LIST | Trait.ADVANCES);
    trace.calls.push({ cell, site: siteIn(trace.part(result, Slot.HOOKS), node) });
    trace.holds.push(
      [result, cell],
      [result, trace.part(cell, Slot.ARGUMENTS)],
      [result, trace.part(cell, Slot.THIS)],
    );
  }
  if (node.async) trace.asynchronous.push(cell);
  walker.inBody(node, cell, () => {
    traceParameters(walker, node, cell);
    const value = walker.visit(node.body);
    if (node.body.type !== "BlockStatement") trace.flow(value, result);
  });
  return cell;
}

/** Puts a method, an accessor or a value in its object. */
function define(walker: Walker, owner: Cell, member: t.Method | t.Property, value: Cell): void {
  const { trace } = walker;
  const isComputed = "computed" in member && Boolean(member.computed);
  if (isComputed) walker.coerce(member.key);
  const name = keyName(member.key, isComputed);
  const kind = "kind" in member ? member.kind : undefined;
  const place = name === "__proto__" ? owner : trace.part(owner, property(name));
  const isAccessor = kind === "get" || kind === "set";
  if (kind === "get") trace.flow(trace.part(value, Slot.RESULT), place);
  else if (kind === "set")
    trace.flow(place, trace.part(trace.part(value, Slot.ARGUMENTS), property(0)));
  else trace.flow(value, place);

  const code = isFunction(member) ? member : member.value;
  if (!code || !isFunction(code) || !(isAccessor || name === undefined || HOOK.test(name))) return;
  const site = siteIn(trace.part(owner, Slot.HOOKS), member);
  trace.flow(owner, trace.part(value, Slot.THIS));
  trace.holds.push([owner, value]);
  trace.calls.push({ cell: value, site });
  if (name !== undefined) return;
  // It may be `[Symbol.iterator]`. Reading the object then reads the iterator, and gives its items.
  const iterator = trace.part(value, Slot.RESULT);
  trace.runHooks(iterator, site);
  trace.when(iterator, Trait.STANDARD, () => trace.flow(trace.part(iterator, Slot.ITEMS), place));
  const step = trace.part(trace.part(iterator, property("next")), Slot.RESULT);
  trace.flow(trace.part(step, property("value")), place);
}

export function traceObject(walker: Walker, node: t.ObjectExpression): Cell {
  const object = walker.trace.create(Trait.OWN);
  for (const entry of node.properties) {
    if (entry.type === "SpreadElement")
      walker.trace.merge(object, copyOf(walker, walker.visit(entry.argument), entry));
    else
      define(
        walker,
        object,
        entry,
        walker.visit(entry.type === "ObjectMethod" ? entry : entry.value),
      );
  }
  return object;
}

/** A decorator gets the class or its parts, and what it gives may run at any use of them. */
function decorate(walker: Walker, node: t.Class, cell: Cell): void {
  const { trace } = walker;
  const parameters = node.body.body.flatMap((member) => ("params" in member ? member.params : []));
  for (const owner of [node, ...node.body.body, ...parameters]) {
    for (const { expression } of ("decorators" in owner && owner.decorators) || []) {
      const whole = trace.handOver([cell]);
      trace.merge(whole, trace.part(whole, Slot.HOOKS));
      const args = [{ cell: whole, isSpread: true }];
      const site = trace.siteOf(expression);
      trace.flow(
        trace.call(walker.visit(expression), args, site, Evidence.CALLED_FOR_EFFECT),
        whole,
      );
    }
  }
}

export function traceClass(walker: Walker, node: t.Class): void {
  const { trace } = walker;
  const cell = walker.definition(node);
  const instance = trace.instanceOf(cell);
  if (node.superClass) trace.flow(walker.visit(node.superClass), cell);
  for (const member of node.body.body) {
    const isStatic = member.type === "StaticBlock" || Boolean(member.static);
    const owner = isStatic ? cell : instance;
    walker.receivers.set(member, owner);
    if (member.type === "StaticBlock") for (const statement of member.body) walker.visit(statement);
    else if (isField(member)) {
      const visit = (): Cell => (member.value ? walker.visit(member.value) : trace.create());
      define(walker, owner, member, isStatic ? visit() : walker.inBody(member, cell, visit));
    } else if (isFunction(member) && member.kind === "constructor")
      trace.merge(cell, traceFunction(walker, member));
    else if (isFunction(member)) {
      const method = traceFunction(walker, member);
      trace.flow(owner, trace.part(method, Slot.THIS));
      define(walker, owner, member, method);
    }
  }
  decorate(walker, node, cell);
}
