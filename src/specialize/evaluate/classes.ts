/** Constructors, `super` and private members. */
import { Outer } from "../../tree/marked.ts";
import { indexOf, literal, NONE, textOf, type Node } from "../../tree/nodes.ts";
import { UNKNOWN } from "../early/reads.ts";
import type { Machine } from "../machine.ts";
import { binary, call, globalPath, Impact } from "../residual.ts";
import { markOf, type Mark } from "../source/marks.ts";
import { Implicit, routineOf, spelledKey } from "../source/routine.ts";
import { ANYTHING, ofType, Type } from "../state/facts.ts";
import {
  ABSENT,
  findCell,
  isEarlyObject,
  isVirtual,
  resolve,
  Scope,
  Spread,
  Temporary,
  UNINITIALIZED,
  type Closure,
  type Value,
} from "../state/values.ts";
import { lift, liftKey, peek } from "./allocate.ts";
import { gatherSpreads, invoke, nameOf, obstacleTo } from "./calls.ts";
import { alive, fail, fork } from "./control.ts";
import { evaluateNamed } from "./expressions.ts";
import { bind, declare, initialize, readVariable, refuse, rootFrame, type Frame } from "./frame.ts";
import { closureOf } from "./functions.ts";
import { define } from "./literals.ts";
import { made, ownProperty, prototypeOf, setField } from "./objects.ts";
import { hasType } from "./operators.ts";
import { get, isKey, lookUp } from "./properties.ts";
import { unfold } from "./unfold.ts";

/** Constructors are not made into variants, so one that calls itself is unfolded only so far. */
const MAX_NESTED_CONSTRUCTIONS = 8;

/** Each evaluation of a class has private names of its own, but a temporary knows them by their text. */
const EVALUATED_TWICE = "its private members may be those of another evaluation of the class";

const membersOf = (definition: Node): Node[] =>
  definition.kind === "class" ? definition.children[2]!.children : [];

const isInstanceMember = (at: Node): boolean =>
  (at.kind === "field" || at.kind === "method") && !textOf(at).startsWith("static");

const isDerived = (definition: Node): boolean =>
  definition.kind === "class" && definition.children[1] !== NONE;

/** The function that `new` runs. A class need not have one. */
function constructorOf({ definition }: Mark): Node | undefined {
  if (definition.kind === "function") return definition;
  const isConstructor = (at: Node): boolean =>
    at.kind === "method" &&
    !at.detail &&
    at.children[0]!.kind === "key" &&
    spelledKey(at.children[0]!) === "constructor";
  return membersOf(definition).find(isConstructor)?.children[1];
}

export function isPrivateName({ unit }: Pick<Frame, "unit">, at: Node): boolean {
  const variable = at.kind === "variable" ? unit.variables[indexOf(at)]! : undefined;
  return variable?.kind === "outer" && variable.slot === Outer.PRIVATE && variable.name[0] === "#";
}

/** Why `new` on the constructor, or on one of those that it extends, cannot be unfolded. */
function obstacleToNew(m: Machine, constructor: Value, args: readonly Value[]): string | undefined {
  const mark = markOf(constructor);
  if (!mark) return "a class that it extends is not marked";
  const { definition, unit } = mark;
  const body = constructorOf(mark);
  const routine = body && routineOf(unit, body);
  if (definition.kind === "function" && (routine!.isArrow || routine!.isMethod))
    return "it is no constructor";
  const isOdd = (at: Node): boolean =>
    at.kind === "list" ||
    (at.kind === "field" &&
      isInstanceMember(at) &&
      at.children[0]!.kind !== "key" &&
      !isPrivateName(mark, at.children[0]!));
  if (membersOf(definition).some(isOdd))
    return "it has a computed field, or a member that another tool gives a meaning to";
  let nested = 0;
  for (let outer = m.context.activation; outer; outer = outer.parent)
    if (outer.routine === routine) nested++;
  if (nested >= MAX_NESTED_CONSTRUCTIONS || m.depth > m.lessons.maxDepth)
    return "it calls itself too deeply";
  const own =
    m.lessons.kept.get(definition) ?? (body && obstacleTo(m, closureOf(mark, "", body), args));
  return (
    own ?? (isDerived(definition) ? obstacleToNew(m, prototypeOf(m, constructor), []) : undefined)
  );
}

/** What a constructor's frame needs for `super(…)`. */
const constructions = new WeakMap<Scope, (args: readonly Value[]) => Value>();

function initializeFields(
  m: Machine,
  mark: Mark,
  constructor: object,
  object: Value,
  site: Node,
): void {
  const { unit, definition } = mark;
  const members = membersOf(definition).filter(isInstanceMember);
  const home = { ...mark, home: (constructor as { prototype: object }).prototype };
  const scope = new Scope(undefined, home);
  const frame = rootFrame(m, unit, scope, definition);
  bind(frame, Implicit.this, object);
  bind(frame, Implicit["new.target"], undefined);
  function addPrivate(name: Node, value: Value): void {
    if (!isVirtual(object))
      return void m.refuse(site, "an object gets out before it has its private members");
    const variable = unit.variables[indexOf(name)]!;
    if ((m.privateOwners.get(variable) ?? constructor) !== constructor)
      return void m.refuse(site, EVALUATED_TWICE);
    m.privateOwners.set(variable, constructor);
    object.maker = site;
    setField(m, object, variable, value);
  }
  for (const {
    kind,
    children: [name],
  } of members)
    if (kind === "method" && isPrivateName(mark, name!)) addPrivate(name!, true);
  for (const {
    kind,
    children: [name, value],
  } of members) {
    if (kind !== "field") continue;
    const isPrivate = isPrivateName(mark, name!);
    const key = isPrivate ? unit.variables[indexOf(name!)]!.name : spelledKey(name!);
    const initial = value === NONE ? undefined : evaluateNamed(frame, value!.children[0]!, key);
    if (isPrivate) addPrivate(name!, initial);
    else if (value !== NONE || unit.definesFields) define(m, object, key, initial);
  }
}

function runConstructor(
  m: Machine,
  constructor: object,
  args: readonly Value[],
  newTarget: object,
  site: Node,
): Value {
  const mark = markOf(constructor)!;
  const { definition } = mark;
  const body = constructorOf(mark);
  function create(given: readonly Value[]): Value {
    const prototype = ownProperty(m, newTarget, "prototype");
    const object = isDerived(definition)
      ? runConstructor(m, prototypeOf(m, constructor) as object, given, newTarget, site)
      : made(m, m.temporary("object", prototype, site));
    if (definition.kind === "class") initializeFields(m, mark, constructor, object, site);
    return object;
  }
  if (!body) return create(args);

  const home =
    definition.kind === "class"
      ? { ...mark, home: (constructor as { prototype: object }).prototype }
      : mark;
  const closure = closureOf(home, nameOf(m, constructor), body);
  if (
    closure.routine.implicit.has(Implicit.arguments) &&
    args.some((value) => value instanceof Spread)
  )
    m.refuse(site, "the number of its arguments is late");
  // The cell of `this` is made first, since the paths must merge it when they return.
  const outer = rootFrame(m, mark.unit, new Scope(closure.scope), definition);
  declare(outer, Implicit.this);
  if (!isDerived(definition)) initialize(outer, Implicit.this, create(args));
  constructions.set(outer.scope, create);
  const inner: Closure = { ...closure, scope: outer.scope };
  const result = unfold(
    m,
    { callee: constructor, closure: inner, receiver: undefined, args: gatherSpreads(m, args) },
    { newTarget, prepare() {} },
  );
  const isObject = hasType(m, result, Type.OBJECT, "isObject", (operand) =>
    binary("===", call(globalPath("Object"), [operand]), operand),
  );
  return alive(
    fork(
      m,
      isObject,
      () => result,
      () => {
        if (isDerived(definition) && resolve(result) !== undefined)
          refuse(outer, "a derived constructor may return a primitive");
        return readVariable(outer, Implicit.this);
      },
    ),
  );
}

/** `new` on a marked function. Gives the object, or as a string the reason why the call stays. */
export function instantiate(m: Machine, constructor: object, args: readonly Value[]): Value {
  const { site } = m;
  const obstacle = m.lessons.kept.get(site) ?? obstacleToNew(m, constructor, args);
  if (obstacle) return obstacle;
  return isEarlyObject(ownProperty(m, constructor, "prototype"))
    ? runConstructor(m, constructor, args, constructor, site)
    : "its prototype is late";
}

export function superCall(frame: Frame, args: readonly Value[]): Value {
  let scope: Scope | undefined = frame.scope;
  while (scope && !constructions.has(scope)) scope = scope.parent;
  if (!scope || findCell(scope, Implicit.this)!.content.value !== UNINITIALIZED)
    refuse(frame, "it may call `super` twice");
  const object = constructions.get(scope)!(args);
  initialize(frame, Implicit.this, object);
  return object;
}

export function getSuper(frame: Frame, receiver: Value, key: Value): Value {
  const { m, scope } = frame;
  const home = scope.mark?.home ?? refuse(frame, "`super` is out of its reach");
  const prototype = prototypeOf(m, home);
  if (isEarlyObject(prototype) && isKey(key) && lookUp(m, prototype, key)[0] !== UNKNOWN)
    return get(m, prototype, key, receiver);
  const operands = [
    call(globalPath("Object.getPrototypeOf"), [lift(m, home)]),
    liftKey(m, key),
    lift(m, receiver),
  ];
  return m.compute(key, call(globalPath("Reflect.get"), operands), Impact.EFFECT, ANYTHING, [key]);
}

/** The functions that read and write a private name, for objects that the original has made. */
function accessorOf(
  frame: Frame,
  index: number,
  table: "getters" | "setters",
): (...operands: unknown[]) => unknown {
  return frame.scope.mark?.[table][index] ?? refuse(frame, "a private member is out of its reach");
}

function accessLate(
  frame: Frame,
  index: number,
  table: "getters" | "setters",
  operands: Node[],
): Node {
  const { m, unit, scope } = frame;
  const name = `${table.slice(0, 3)}_${unit.variables[index]!.name.slice(1)}`;
  if (unit.privateMembers.has(index)) m.writes.mayRunPrivate(scope.mark!, index);
  return call(m.residual.reference(accessorOf(frame, index, table), name, m.place), operands);
}

export function hasPrivate(frame: Frame, object: Value, index: number): Value {
  const { m, unit } = frame;
  if (isVirtual(object)) {
    m.rely(object);
    const variable = unit.variables[index]!;
    if (object.field(variable).value === ABSENT) return false;
    const [owner, home] = [m.privateOwners.get(variable)!, frame.scope.mark?.home];
    if (home !== owner && home !== (owner as { prototype: object }).prototype)
      m.refuse(object.maker, EVALUATED_TWICE);
    return true;
  }
  if (isEarlyObject(object)) return accessorOf(frame, index, "getters")(object, true);
  return m.compute(
    "has",
    accessLate(frame, index, "getters", [peek(m, object), literal(true)]),
    Impact.EFFECT,
    ofType(Type.BOOLEAN),
    [object],
  );
}

/** The private method or accessor of that sort, as a closure, if the object is known to have it. */
function privateMember(
  frame: Frame,
  object: Value,
  index: number,
  sort: RegExp,
): Temporary | undefined {
  const { m, unit, scope, origin } = frame;
  const member = unit.privateMembers.get(index)?.find((at) => sort.test(textOf(at)));
  if (!member || !(isVirtual(object) || isEarlyObject(object)) || !hasPrivate(frame, object, index))
    return undefined;
  const [, definition] = member.children as [Node, Node];
  const routine = routineOf(unit, definition);
  if (routine.obstacle || routine.isAsync || routine.implicit.has(Implicit.super)) return undefined;
  const method = m.temporary("function", Function.prototype, definition);
  method.name = unit.variables[index]!.name;
  method.closure = { routine, scope: new Scope(undefined, scope.mark), name: method.name, origin };
  // There is one such function, which the residual code cannot make again.
  method.maker = origin;
  return method;
}

export function getPrivate(frame: Frame, object: Value, index: number): Value {
  const { m, unit } = frame;
  const variable = unit.variables[index]!;
  const getter = privateMember(frame, object, index, /get$/);
  if (getter) return invoke(m, getter, object, []);
  const method = privateMember(frame, object, index, /^(static)?$/);
  if (method) return method;
  const isField = !unit.privateMembers.has(index);
  if (isField && isVirtual(object)) {
    if (!hasPrivate(frame, object, index))
      fail(
        m,
        "TypeError",
        `Cannot read private member ${variable.name} from an object whose class did not declare it`,
      );
    return resolve(object.field(variable).value);
  }
  if (isField && isEarlyObject(object)) {
    const read = accessorOf(frame, index, "getters");
    const value = m.reads.variable(variable, read, object);
    if (value !== UNKNOWN) return (m.writes.hide(object, value), m.admit(value, variable.name));
    m.writes.escapeVariable(read, object);
  }
  const code = accessLate(frame, index, "getters", [isField ? peek(m, object) : lift(m, object)]);
  return m.compute(variable.name.slice(1), code, Impact.EFFECT, ANYTHING, [object]);
}

export function setPrivate(frame: Frame, object: Value, index: number, value: Value): void {
  const { m, unit } = frame;
  const variable = unit.variables[index]!;
  const setter = privateMember(frame, object, index, /set$/);
  if (setter) return void invoke(m, setter, object, [value]);
  if (isVirtual(object) && !unit.privateMembers.has(index) && hasPrivate(frame, object, index))
    return setField(m, object, variable, value);
  // A field of an object that the code has made is no early data.
  if (!(object instanceof Temporary)) m.writes.toVariable(variable, undefined);
  m.perform(accessLate(frame, index, "setters", [peek(m, object), lift(m, value)]));
}
