/** Functions, classes and object literals. */
import type * as t from "@babel/types";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isField, isFunction } from "../../plugin/syntax/shapes.ts";
import { entry } from "../../tree/memo.ts";
import { callClosure } from "./invocations.ts";
import { evaluate } from "./evaluate.ts";
import { local, siteAt, writeVariable } from "./contours.ts";
import { accessorKey, keyOf, write } from "./heap.ts";
import {
  ANY,
  BASES,
  PROTOTYPES,
  type Invocation,
  type Class,
  type Closure,
  type Context,
  type Home,
  type Key,
  type Thing,
  type Values,
} from "./model.ts";
import { assign } from "./patterns.ts";
import { allocate, arrayOf, poolOf, field, flatMap, properties, union } from "./values.ts";

export function createClosure(at: Context, node: Node, home?: Home): Closure {
  const { contour } = at;
  const closure: Closure = {
    kind: "function",
    ...properties(contour.isInside),
    node,
    contour,
    home,
  };
  if (node.type === "FunctionDeclaration" || node.type === "FunctionExpression")
    field(at, closure, "prototype").add(allocate(at, "prototype"));
  if (!contour.isInside) contour.world.definitions.push({ file: contour.file, value: closure });
  return closure;
}

export function declare(at: Context, id: Node | null | undefined, values: Values): void {
  const binding = id && at.contour.file.analysis.declarations.get(id);
  if (binding) writeVariable(siteAt(at, id), binding, values);
}

export function analyseFunction(at: Context, node: Node, invocation: Invocation): void {
  const { contour } = at;
  const { receiver, args, rest } = invocation;
  if (isField(node)) {
    const values = node.value ? evaluate(at, node.value) : contour.world.nothing;
    if (!contour.isInside) contour.world.observe(siteAt(at, node), values);
    return write(
      siteAt(at, node),
      receiver,
      keyOf(node.key, "computed" in node && node.computed),
      values,
    );
  }
  if (node.type === "StaticBlock") for (const statement of node.body) evaluate(at, statement);
  if (!isFunction(node)) return;

  if (node.type !== "ArrowFunctionExpression")
    local(contour, "arguments").add(arrayOf(at, union(at, [...args, rest])));
  // TypeScript's `this` parameter takes no argument.
  const parameters = node.params.filter(
    (item) => item.type !== "Identifier" || item.name !== "this",
  );
  parameters.forEach((parameter, index) => {
    if (parameter.type === "RestElement") {
      const others = union(at, [...args.slice(index), rest]);
      assign(at, parameter, poolOf(at, arrayOf(at, others)));
    } else assign(at, parameter, args[index]!);
  });
  if (node.generator) contour.returned.add((contour.iterator = allocate(at, "array")));
  const values = evaluate(at, node.body);
  if (node.body.type !== "BlockStatement") contour.returned.include(values);
}

type Method = t.ObjectMethod | t.ClassMethod | t.ClassPrivateMethod;

function keyOfMember(at: Context, member: { key: Node; computed?: boolean | null }): Key {
  if (member.computed) evaluate(at, member.key);
  return keyOf(member.key, member.computed === true);
}

function define(at: Context, thing: Thing, key: Key, values: Values): void {
  if (key !== ANY) thing.declared.add(key);
  field(at, thing, key).include(values);
}

function defineMethod(at: Context, thing: Thing, node: Method, home: Home): Values {
  const key = keyOfMember(at, node);
  const values = poolOf(at, createClosure(at, node, home));
  const isAccessor = node.kind === "get" || node.kind === "set";
  define(at, thing, isAccessor ? accessorKey(node.kind as "get" | "set", key) : key, values);
  if (!at.contour.isInside) at.contour.world.observe(siteAt(at, node), values);
  return values;
}

/** A spread becomes a prototype: it shows through, except for the keys that are written after it. */
export function evaluateObject(at: Context, node: t.ObjectExpression): Values {
  const object = allocate(at, "object");
  const values = poolOf(at, object);
  const inherited: Values[] = [];
  const home = { receivers: values, inherited: at.contour.world.nothing };
  for (const member of node.properties) {
    if (member.type === "SpreadElement") {
      object.declared.clear();
      inherited.push(evaluate(at, member.argument));
    } else if (member.type === "ObjectMethod") defineMethod(at, object, member, home);
    else {
      const key = keyOfMember(at, member);
      if (key === "__proto__") inherited.push(evaluate(at, member.value));
      else define(at, object, key, evaluate(at, member.value));
    }
  }
  // Objects that spread the same variable share its pool, and so what is read through it.
  const prototypes = union(at, inherited);
  if (prototypes !== at.contour.world.nothing) object.fields.set(PROTOTYPES, prototypes);
  return values;
}

export function evaluateClass(at: Context, node: t.Class): Values {
  const { world, file, isInside } = at.contour;
  const { methods } = world.files.get(file)!;
  const superclass = node.superClass ? evaluate(at, node.superClass) : world.nothing;
  const type: Class = {
    kind: "class",
    ...properties(isInside),
    instances: poolOf(at),
    superclass,
    fieldInitializers: [],
  };
  const values = poolOf(at, type);
  declare(at, node.id, values);

  const known = flatMap(at, superclass, (parent) => parent.kind !== "unknown" && parent);
  const inherited = allocate(
    at,
    "prototype",
    [
      PROTOTYPES,
      flatMap(at, known, (parent) => "fields" in parent && field(at, parent, "prototype")),
    ],
    [BASES, flatMap(at, superclass, (parent) => parent.kind === "unknown" && parent)],
  );
  const home = { receivers: type.instances, inherited: poolOf(at, inherited), superclass };
  const staticHome = { receivers: values, inherited: known };
  const prototype = allocate(at, "prototype", [PROTOTYPES, home.inherited]);
  define(at, type, "prototype", poolOf(at, prototype));
  field(at, type, PROTOTYPES).include(known);

  const statics: Closure[] = [];
  for (const member of node.body.body) {
    if (member.type === "StaticBlock") statics.push(createClosure(at, member, staticHome));
    else if (isField(member)) {
      keyOfMember(at, member);
      if (member.static) statics.push(createClosure(at, member, staticHome));
      else if (member.value) type.fieldInitializers.push(createClosure(at, member, home));
    } else if (member.type === "ClassMethod" || member.type === "ClassPrivateMethod") {
      if (member.kind === "constructor") type.initializer = createClosure(at, member, home);
      else if (member.static) defineMethod(at, type, member, staticHome);
      else {
        const method = defineMethod(at, prototype, member, home);
        if (!isInside) entry(methods, keyOf(member.key), () => poolOf(at)).include(method);
      }
    }
  }
  for (const initializer of statics)
    callClosure(siteAt(at, node), initializer, { receiver: values, args: [], result: poolOf(at) });
  if (!isInside) world.definitions.push({ file, value: type });
  return values;
}
