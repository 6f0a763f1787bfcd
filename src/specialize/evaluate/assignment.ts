/** The targets of assignments and declarations: variables, members and patterns. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import { indexOf, node, NONE, textOf, type Node } from "../../tree/nodes.ts";
import { assignment, Impact, objectOf } from "../residual.ts";
import { implicitIndex, Implicit, spelledKey } from "../source/routine.ts";
import { ANYTHING, ofType, Type } from "../state/facts.ts";
import {
  factsOf,
  findCell,
  isEarly,
  resolve,
  typesOf,
  type Late,
  type Value,
} from "../state/values.ts";
import { lift } from "./allocate.ts";
import { getPrivate, isPrivateName, setPrivate } from "./classes.ts";
import { alive, fork } from "./control.ts";
import { evaluate, evaluateNamed } from "./expressions.ts";
import {
  initialize,
  readGlobal,
  readVariable,
  refuse,
  writeVariable,
  type Frame,
} from "./frame.ts";
import { cursorOf, DONE, iterable } from "./iteration.ts";
import { copiedKeys, define } from "./literals.ts";
import { made, makeArray } from "./objects.ts";
import { strictlyEquals } from "./operators.ts";
import { get, isKey, set, toKey } from "./properties.ts";
import { UNKNOWN } from "../early/reads.ts";

/** A target whose object and key have been evaluated. */
export interface Place {
  get(): Value;
  set(value: Value): void;
}

export function placeOf(frame: Frame, at: Node): Place {
  const { m } = frame;
  const [first, second] = at.children as [Node, Node];
  if (at.kind === "variable") {
    const index = indexOf(at);
    return {
      get: () => readVariable(frame, index),
      set: (value) => writeVariable(frame, index, value),
    };
  }
  if (at.kind === "global" && !STANDARD_GLOBALS.has(textOf(at)))
    return {
      get: () => readGlobal(m, textOf(at)),
      set: (value) => m.perform(assignment(at, lift(m, value))),
    };
  if (at.kind !== "member" || implicitIndex(first) === Implicit.super)
    refuse(frame, "it assigns a built-in, or a member of `super`");

  const object = evaluate(frame, first);
  if (isPrivateName(frame, second))
    return {
      get: () => getPrivate(frame, object, indexOf(second)),
      set: (value) => setPrivate(frame, object, indexOf(second), value),
    };
  const key = toKey(m, evaluate(frame, second));
  return {
    get: () => get(m, object, key),
    set(value) {
      if (
        second.kind === "literal" &&
        typeof key === "string" &&
        !isEarly(object) &&
        !factsOf(object).isFresh
      )
        m.writes.toAny(key);
      set(m, object, key, value, frame.isSloppy);
    },
  };
}

const isPattern = ({ kind }: Node): boolean => kind === "array" || kind === "object";

/** One element of a pattern. Its target is evaluated before its value is taken. */
function assignElement(frame: Frame, element: Node, take: () => Value, isDeclared: boolean): void {
  const { m, unit } = frame;
  const [target, fallback] =
    element.kind === "default" ? (element.children as [Node, Node]) : [element];
  const place = target.kind === "member" ? placeOf(frame, target) : undefined;
  let value = take();
  if (fallback) {
    const given = value;
    const name = target.kind === "variable" ? unit.variables[indexOf(target)]!.name : "";
    value = alive(
      fork(
        m,
        strictlyEquals(m, given, undefined),
        () => evaluateNamed(frame, fallback, name),
        () => resolve(given),
      ),
    );
  }
  if (place) place.set(value);
  else assign(frame, target, value, isDeclared);
}

/** Whether evaluating it later than the program would changes nothing. */
const isInert = (at: Node): boolean =>
  at.kind === "literal" ||
  at.kind === "function" ||
  at.detail === "undefined" ||
  (at.kind === "unary" && isInert(at.children[0]!)) ||
  (isPattern(at) && !at.children.length);

/** A late value is taken apart by a residual pattern, since only that closes an iterator as it should. */
function destructureLate(frame: Frame, pattern: Node, value: Value, isDeclared: boolean): void {
  const { m, scope } = frame;
  const leaves: [element: Node, late: Late][] = [];
  function copy(at: Node, isRest = false): Node {
    const [first, second] = at.children as [Node, Node];
    if (at === NONE) return at;
    if (isPattern(at) || at.kind === "spread")
      return node(
        at.kind,
        undefined,
        at.children.map((child) => copy(child, at.kind === "spread")),
      );
    if (at.kind === "property" && (first.kind === "key" || first.kind === "literal"))
      return node("property", "", [first, copy(second)]);
    if (at.kind === "default" && isPattern(first) && isPattern(second) && isInert(second))
      return node("default", undefined, [copy(first), second]);
    const target = at.kind === "default" && isInert(second) ? first : at;
    // The targets are set once the whole pattern is done, so nothing may see them before that.
    const cell = target.kind === "variable" ? findCell(scope, indexOf(target)) : undefined;
    if (!cell || (!isDeclared && (cell.box || m.context.handler)))
      refuse(frame, "it takes a late value apart with a pattern that has effects of its own");
    leaves.push([
      at,
      m.late(cell.name, isRest ? ofType(Type.ARRAY | Type.RECORD, true) : ANYTHING, [value]),
    ]);
    return leaves.at(-1)![1].variable;
  }
  const target = copy(pattern);
  const source = lift(m, value);
  m.mayThrow();
  m.residual.assign(target, source, Impact.EFFECT);
  for (const [element, late] of leaves) assignElement(frame, element, () => late, isDeclared);
}

function destructureArray(frame: Frame, pattern: Node, value: Value, isDeclared: boolean): void {
  const { m } = frame;
  const cursor = cursorOf(m, iterable(value));
  if (!cursor) return destructureLate(frame, pattern, value, isDeclared);
  let isDone = false;
  function next(): Value {
    const item = isDone ? DONE : cursor!();
    if (item === UNKNOWN) refuse(frame, "an array gets out while it is taken apart");
    isDone = item === DONE;
    return isDone ? undefined : item;
  }
  function rest(): Value {
    const items: Value[] = [];
    for (let item = next(); !isDone; item = next()) items.push(item);
    m.site = pattern;
    return makeArray(m, items);
  }
  for (const element of pattern.children) {
    if (element === NONE) next();
    else if (element.kind === "spread")
      assignElement(frame, element.children[0]!, rest, isDeclared);
    else assignElement(frame, element, next, isDeclared);
  }
}

function destructureObject(frame: Frame, pattern: Node, value: Value, isDeclared: boolean): void {
  const { m } = frame;
  const { children } = pattern;
  if (children.at(-1)?.kind === "spread" && !copiedKeys(m, value))
    return destructureLate(frame, pattern, value, isDeclared);
  // Reading a plain first key throws just as well, if the value is missing.
  const [firstKey, firstTarget] = children[0]?.children ?? [];
  if (
    typesOf(value) & Type.NULLISH &&
    (firstKey?.kind !== "key" ||
      firstTarget!.kind === "member" ||
      firstTarget!.children[0]?.kind === "member")
  )
    m.perform(assignment(objectOf([]), lift(m, value)));

  const taken = new Set<Value>();
  function rest(): Value {
    const object = m.temporary("object", Object.prototype, pattern);
    const keys = copiedKeys(m, value);
    if (!keys || !Array.from(taken).every(isKey))
      refuse(frame, "the keys that a rest element leaves out are late");
    for (const key of keys) if (!taken.has(key)) define(m, object, key, get(m, value, key));
    return made(m, object);
  }
  for (const {
    kind,
    children: [first, second],
  } of children) {
    if (kind === "spread") return assignElement(frame, first!, rest, isDeclared);
    const key = first!.kind === "key" ? spelledKey(first!) : toKey(m, evaluate(frame, first!));
    taken.add(key);
    assignElement(frame, second!, () => get(m, value, key), isDeclared);
  }
}

/** With `isDeclared`, the variables get their first values. */
export function assign(frame: Frame, target: Node, value: Value, isDeclared: boolean): void {
  if (target.kind === "variable" && isDeclared) initialize(frame, indexOf(target), value);
  else if (target.kind === "array") destructureArray(frame, target, value, isDeclared);
  else if (target.kind === "object") destructureObject(frame, target, value, isDeclared);
  else if (target.kind === "default") assignElement(frame, target, () => value, isDeclared);
  else placeOf(frame, target).set(value);
}
