/** Evaluates expressions. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import {
  CallFlag,
  flagsOf,
  FunctionFlag,
  indexOf,
  isAnonymous,
  NONE,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import { makePattern } from "../built-ins/pure.ts";
import { CONTENTS } from "../early/may-write.ts";
import { implicitIndex, Implicit } from "../source/routine.ts";
import { Type } from "../state/facts.ts";
import {
  ABSENT,
  factsOf,
  isOfType,
  isVirtual,
  Late,
  resolve,
  Temporary,
  type Value,
} from "../state/values.ts";
import { assign, placeOf } from "./assignment.ts";
import { construct, invoke } from "./calls.ts";
import { getPrivate, getSuper, hasPrivate, isPrivateName, superCall } from "./classes.ts";
import { alive, fork, jump, nothing, withLabel } from "./control.ts";
import { demandEarly, requireEarly, stageOf } from "./demands.ts";
import { readGlobal, readVariable, refuse, type Frame } from "./frame.ts";
import { awaitValue, makeClosure } from "./functions.ts";
import { evaluateList, makeList, makeObject } from "./literals.ts";
import { append, isNullish, operate, operateOn, step } from "./operators.ts";
import { get, isKey, remove, toKey } from "./properties.ts";

/** An anonymous function here takes the name. */
export function evaluateNamed(frame: Frame, at: Node, name: string): Value {
  const takesName = at.kind === "function" && isAnonymous(at) && flagsOf(at) & FunctionFlag.NAMED;
  return takesName ? makeClosure(frame, at, name) : evaluate(frame, at);
}

/** Gives `left`, or else what `right` gives. */
export function shortCircuit(
  { m }: Frame,
  operator: string,
  left: Value,
  right: () => Value,
): Value {
  const keep = (): Value => resolve(left);
  if (operator === "??") return alive(fork(m, isNullish(m, left), right, keep));
  return alive(operator === "&&" ? fork(m, left, right, keep) : fork(m, left, keep, right));
}

/** The operand of a member or a call. With `?.`, the path on which it is missing leaves the chain. */
function linked({ m, chain }: Frame, link: Node, value: Value): Value {
  if (flagsOf(link) & CallFlag.OPTIONAL)
    alive(fork(m, isNullish(m, value), () => jump(m, chain!), nothing));
  return value;
}

const isSuper = (at: Node): boolean => implicitIndex(at) === Implicit.super;

/** A method of a late string, or of an array that the code has made, is the standard one. */
function standardMethod(object: Value, key: Value): unknown {
  const isOwnArray = object instanceof Temporary && !isVirtual(object) && object.kind === "array";
  const isString = object instanceof Late && isOfType(object, Type.STRING);
  const prototype = isOwnArray ? Array.prototype : isString ? String.prototype : undefined;
  const method = prototype && isKey(key) && key !== "constructor" && Reflect.get(prototype, key);
  return typeof method === "function" ? method : undefined;
}

/** Gives the member's value, its object, and its key. */
function evaluateMember(frame: Frame, at: Node, isCallee: boolean): [Value, Value, Value] {
  const { m } = frame;
  const [first, second] = at.children as [Node, Node];
  if (isSuper(first)) {
    const receiver = readVariable(frame, Implicit.this);
    return [getSuper(frame, receiver, toKey(m, evaluate(frame, second))), receiver, undefined];
  }
  const object = linked(frame, at, evaluate(frame, first));
  if (isPrivateName(frame, second))
    return [getPrivate(frame, object, indexOf(second)), object, undefined];
  const key = toKey(m, evaluate(frame, second));
  if (isCallee && !isKey(key) && !isOfType(key, Type.NUMBER) && !factsOf(object).isFresh)
    m.writes.toLate(CONTENTS);
  return [(isCallee && standardMethod(object, key)) || get(m, object, key), object, key];
}

function evaluateCall(frame: Frame, at: Node): Value {
  const { m, hoisted } = frame;
  if (hoisted?.[0] === at) return requireEarly(m, hoisted[1]);
  const [first, ...rest] = at.children as [Node, ...Node[]];
  if (isSuper(first)) return superCall(frame, evaluateList(frame, rest));
  const isMethod = flagsOf(at) & CallFlag.ON_RECEIVER;
  if (isMethod && first.kind !== "member")
    refuse(frame, "it calls an optional chain in parentheses");
  const [callee, receiver, key] = isMethod
    ? evaluateMember(frame, first, true)
    : [evaluate(frame, first)];
  linked(frame, at, callee);
  if (stageOf(callee) === "early" && rest.length === 1 && rest[0]!.kind !== "spread")
    return demandEarly(frame, at);
  const args = evaluateList(frame, rest);
  m.site = at;
  return invoke(m, callee, receiver, args, isKey(key) ? key : undefined);
}

/** The text that a part of a template literal stands for. */
const cook = (raw: string): string =>
  raw.replace(
    /\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w)|([^]))/g,
    (_, long: string, unit: string, byte: string, other?: string) => {
      if (other === undefined) return String.fromCodePoint(parseInt(long ?? unit ?? byte, 16));
      return /[\n\u2028\u2029]/.test(other)
        ? ""
        : ("\b\f\n\r\t\v\0"["bfnrtv0".indexOf(other)] ?? other);
    },
  );

function evaluateAssignment(frame: Frame, at: Node): Value {
  const { m, unit } = frame;
  const [target, source] = at.children as [Node, Node];
  const operator = textOf(at).slice(0, -1);
  const name =
    target.kind === "variable"
      ? unit.variables[indexOf(target)]!.name
      : target.kind === "global"
        ? textOf(target)
        : "";
  const { demands } = m;
  const place =
    target.kind === "array" || target.kind === "object" ? undefined : placeOf(frame, target);
  function store(value: Value): Value {
    // `pc = early(…)` asks that the paths stay apart for as long as the variable holds the value.
    if (m.demands > demands && target.kind === "variable")
      m.lessons.apart.add(unit.variables[indexOf(target)]);
    if (place) place.set(value);
    else assign(frame, target, value, false);
    return value;
  }
  const right = (): Value => evaluateNamed(frame, source, name);
  if (!operator) return store(right());
  const left = place!.get();
  if (/^(&&|\|\||\?\?)$/.test(operator))
    return shortCircuit(frame, operator, left, () => store(right()));
  return store(operate(m, operator, left, evaluate(frame, source)));
}

function evaluateDelete(frame: Frame, target: Node): Value {
  const [first, second] = target.children as [Node, Node];
  if (target.kind !== "member" || isSuper(first))
    refuse(frame, "it deletes from `super` or an optional chain");
  const object = evaluate(frame, first);
  const key = toKey(frame.m, evaluate(frame, second));
  return remove(frame.m, object, key, frame.isSloppy);
}

function evaluateText(frame: Frame, at: Node): Value {
  const text = textOf(at);
  const implicit = implicitIndex(at);
  if (implicit) return readVariable(frame, implicit);
  if (text[0] !== "/") refuse(frame, `it uses \`${text}\``);
  const end = text.lastIndexOf("/");
  frame.m.site = at;
  return (
    makePattern(frame.m, text.slice(1, end), text.slice(end + 1)) ??
    refuse(frame, "this engine lacks one of its patterns")
  );
}

function evaluateOther(frame: Frame, at: Node): Value {
  const { m } = frame;
  const { kind, detail, children } = at;
  const first = children[0]!;
  const second = children[1]!;
  switch (kind) {
    case "logical":
      return shortCircuit(frame, textOf(at), evaluate(frame, first), () => evaluate(frame, second));
    case "update": {
      const place = placeOf(frame, first);
      const [before, after] = step(m, textOf(at)[1] as "+" | "-", place.get());
      place.set(after);
      return textOf(at)[0] === "x" ? before : after;
    }
    case "conditional":
      return alive(
        fork(
          m,
          evaluate(frame, first),
          () => evaluate(frame, second),
          () => evaluate(frame, children[2]!),
        ),
      );
    case "global":
    case "probe": {
      const name = textOf(at);
      if (!STANDARD_GLOBALS.has(name))
        return readGlobal(m, kind === "probe" ? `typeof ${name}` : name);
      const value = name === "undefined" ? undefined : get(m, globalThis, name);
      return kind === "probe" ? operateOn(m, "typeof", value) : value;
    }
    case "reference": {
      const { value, name } = m.persisted[indexOf(at)]!;
      m.reads.reached(value, undefined, name);
      return m.admit(value, name);
    }
    case "text":
      return evaluateText(frame, at);
    case "template":
      return children.reduce(
        (text: Value, part, index) =>
          append(m, text, index % 2 ? evaluate(frame, part) : cook(textOf(part))),
        "",
      );
    case "array": {
      const elements = evaluateList(frame, children);
      m.site = at;
      return makeList(m, elements);
    }
    case "object":
      return makeObject(frame, at);
    case "function":
      return makeClosure(
        frame,
        at,
        first === NONE ? "" : frame.unit.variables[indexOf(first)]!.name,
      );
    case "sequence":
      return children.reduce((_: Value, item) => evaluate(frame, item), undefined);
    case "chain":
      return alive(withLabel(m, "chain", (chain) => evaluate({ ...frame, chain }, first)));
    case "new": {
      const callee = evaluate(frame, first);
      const args = evaluateList(frame, children.slice(1));
      m.site = at;
      return construct(m, callee, args);
    }
    case "delete":
      return evaluateDelete(frame, first);
    case "suspend":
      return detail === "await"
        ? awaitValue(m, evaluate(frame, first))
        : refuse(frame, "it suspends");
    case "none":
      return ABSENT;
    case "class":
      return refuse(frame, "it defines a class");
    case "tagged":
      return refuse(frame, "it has a tagged template");
    default:
      return refuse(frame, "it has syntax that another tool gives a meaning to");
  }
}

function observe(frame: Frame, at: Node): Value {
  const { m, unit } = frame;
  const { size } = m.residual;
  const value = evaluate(frame, at, false);
  m.observations.push({ unit, at, value: resolve(value), hasWrittenCode: m.residual.size > size });
  return value;
}

/** The common kinds make no closure, which would cost every call a context. */
export function evaluate(frame: Frame, at: Node, observes = frame.m.job.isObserved): Value {
  if (observes) return observe(frame, at);
  const { m } = frame;
  const { kind, detail, children } = at;
  const first = children[0]!;
  const second = children[1]!;
  m.job.steps++;
  switch (kind) {
    case "literal":
      return detail;
    case "variable":
      return readVariable(frame, indexOf(at));
    case "member":
      return evaluateMember(frame, at, false)[0];
    case "call":
      return evaluateCall(frame, at);
    case "binary": {
      if (isPrivateName(frame, first))
        return hasPrivate(frame, evaluate(frame, second), indexOf(first));
      const left = evaluate(frame, first);
      const right = evaluate(frame, second);
      return operate(m, textOf(at), resolve(left), right);
    }
    case "unary":
      return operateOn(m, textOf(at), evaluate(frame, first));
    case "assign":
      return evaluateAssignment(frame, at);
    default:
      return evaluateOther(frame, at);
  }
}
