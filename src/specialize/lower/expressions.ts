/** Lowers expressions. Each gives the operand that holds its value. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import {
  CallFlag,
  flagsOf,
  FunctionFlag,
  indexOf,
  NONE,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import { defineValue, toKey } from "../hosted/hints.ts";
import { addProperty, append } from "../hosted/protocols.ts";
import { hasPrivate } from "../source/cells.ts";
import { Implicit, isApart, reachOf, variableAt } from "../source/reach.ts";
import { isPrivateName, isSloppyIn, spelledKey } from "../source/unit.ts";
import { newLabel, type Builder } from "./builder.ts";
import {
  HOLE,
  NO_REGISTER,
  Obstacle,
  type Definition,
  type Label,
  type Loop,
  type Operand,
} from "./instructions.ts";
import { lowerDelegation, lowerYield } from "./generators.ts";
import { memberPlace, placeOf } from "./patterns.ts";

const ESCAPE = /\\(?:u\{(\w+)\}|u(\w{4})|x(\w\w)|(\r\n|[\n\r\u2028\u2029])|(.))|\r\n?/gs;
const ESCAPED: Record<string, string> = {
  b: "\b",
  f: "\f",
  n: "\n",
  r: "\r",
  t: "\t",
  v: "\v",
  0: "\0",
};

/** The string that the text of a template literal stands for. */
const cook = (raw: string): string =>
  raw.replace(ESCAPE, (_, long, short, byte, lineBreak, other) => {
    const code = long ?? short ?? byte;
    if (code) return String.fromCodePoint(parseInt(code, 16));
    return lineBreak ? "" : other ? (ESCAPED[other] ?? other) : "\n";
  });

const suspends = (at: Node): boolean =>
  at.kind === "suspend" || (at.kind !== "function" && at.children.some(suspends));

function lowerApart(b: Builder, at: Node, given: string): Operand {
  const { unit, isSloppy } = b.settings;
  const { free, assigned } = reachOf(unit, at);
  if (free.includes(Implicit.super)) throw new Obstacle("an arrow function in it uses `super`");
  if (suspends(at)) throw new Obstacle("it awaits or yields inside a class or an elaborate object");
  for (const variable of assigned) b.requireAssignable(variable);
  const own =
    at.kind === "object" || at.children[0] === NONE ? undefined : indexOf(at.children[0]!);
  const isRecursive = free.includes(own!) && unit.variables[own!]!.kind === "self";
  if (isRecursive) b.declare(own!);
  const definition: Definition = {
    unit,
    at,
    free,
    name: own === undefined ? given : b.nameOf(own),
    isSloppy: at.kind === "function" ? isSloppyIn(unit, at) : isSloppy,
  };
  const cells = free.map((variable) => b.registerOf(variable));
  const made = b.compute("closure", cells, definition);
  if (isRecursive) b.initialize(own!, made);
  return made;
}

function lowerObject(b: Builder, { children }: Node): Operand {
  const isAccessor = (at: Node): boolean => at.kind === "method" && textOf(at) !== "";
  const isPlain = (at: Node): boolean =>
    at.kind !== "spread" && at.children[0]!.kind === "key" && !isAccessor(at);
  const count = children.every(isPlain)
    ? children.length
    : children.findIndex((at) => !isPlain(at));
  const keys = children.slice(0, count).map((member) => spelledKey(member.children[0]!));
  const values = keys.map((key, at) => lowerValue(b, children[at]!.children[1]!, key));
  let object = b.compute("object", values, keys);
  let hasAccessor = false;
  for (const member of children.slice(count)) {
    const [first, value] = member.children as [Node, Node];
    if (member.kind === "spread") {
      object = b.compute("spread", [object, lowerValue(b, first)]);
      continue;
    }
    const name = first.kind === "key" ? spelledKey(first) : String(first.detail);
    const key = first.kind === "key" ? b.constant(name) : b.call(toKey, lowerValue(b, first));
    if (isAccessor(member)) {
      const accessor = lowerValue(b, value, `${textOf(member)} ${name}`);
      const yes = b.constant(true);
      const keys = [textOf(member), "enumerable", "configurable"];
      b.call(Object.defineProperty, object, key, b.compute("object", [accessor, yes, yes], keys));
      hasAccessor = true;
    } else b.call(hasAccessor ? defineValue : addProperty, object, key, lowerValue(b, value, name));
  }
  return object;
}

const isSpread = ({ kind }: Node): boolean => kind === "spread";

function lowerArray(b: Builder, items: readonly Node[]): Operand {
  const lowerItem = (item: Node): Operand =>
    item === NONE ? b.constant(HOLE) : lowerValue(b, item);
  const count = items.some(isSpread) ? items.findIndex(isSpread) : items.length;
  let array = b.compute("array", items.slice(0, count).map(lowerItem));
  const length = b.constant("length");
  for (const item of items.slice(count)) {
    if (isSpread(item)) {
      array = b.call(append, array, lowerValue(b, item.children[0]!));
      continue;
    }
    const value = item === NONE ? undefined : lowerValue(b, item);
    const end = b.compute("get", [array, length]);
    const longer = (): Operand => b.compute("binary", [end, b.constant(1)], "+");
    b.emit(
      "set",
      NO_REGISTER,
      value === undefined ? [array, length, longer()] : [array, end, value],
    );
  }
  return array;
}

/** What `explain` calls a callee. */
function nameOfCallee(b: Builder, { kind, detail, children }: Node): string {
  if (kind === "variable") return b.nameOf(detail as number);
  if (kind === "reference") return b.settings.unit.references[detail as number]!.name;
  if (kind === "member") return nameOfCallee(b, children[1]!);
  if (kind === "sequence") return nameOfCallee(b, children.at(-1)!);
  return typeof detail === "string" ? detail : "a function";
}

const isSuper = (at: Node): boolean => variableAt(at) === Implicit.super;

/** Where an optional chain goes when it stops short. */
type Skip = Label | undefined;

function stopIfNullish(b: Builder, link: Node, value: Operand, skip: Skip): void {
  if (!(flagsOf(link) & CallFlag.OPTIONAL)) return;
  const onward = newLabel();
  b.branch(b.compute("unary", [value], "nullish"), skip!, onward);
  b.place(onward);
}

function lowerLink(b: Builder, at: Node, skip: Skip): Operand {
  if (!skip || (at.kind !== "member" && at.kind !== "call")) return lowerValue(b, at);
  const lower = (): Operand =>
    at.kind === "member" ? lowerMember(b, at, skip)[1] : lowerCall(b, at, skip);
  return observed(b, at, lower);
}

function lowerMember(b: Builder, at: Node, skip: Skip): [object: Operand, value: Operand] {
  const [head, key] = at.children as [Node, Node];
  if (isSuper(head)) {
    const [receiver, name] = [b.read(Implicit.this), lowerValue(b, key)];
    return [receiver, b.call(Reflect.get, b.call(Object.getPrototypeOf, b.home), name, receiver)];
  }
  const object = lowerLink(b, head, skip);
  stopIfNullish(b, at, object, skip);
  return [object, memberPlace(b, object, key, lowerValue).read()];
}

function lowerCall(b: Builder, at: Node, skip: Skip): Operand {
  const [head, ...args] = at.children as [Node, ...Node[]];
  if (isSuper(head)) return b.callSuper!(lowerArray(b, args));
  const isNew = at.kind === "new";
  const hasReceiver = !isNew && flagsOf(at) & CallFlag.ON_RECEIVER;
  if (hasReceiver && head.kind === "chain") throw new Obstacle("it calls `(a?.b)()`");
  let receiver = b.undefined;
  const callee =
    hasReceiver && head.kind === "member"
      ? observed(b, head, () => ([receiver] = lowerMember(b, head, skip))[1])
      : lowerLink(b, head, skip);
  stopIfNullish(b, at, callee, skip);
  const name = nameOfCallee(b, head);
  if (!args.some(isSpread)) {
    const values = args.map((arg) => lowerValue(b, arg));
    return b.compute(isNew ? "new" : "call", [callee, isNew ? callee : receiver, ...values], name);
  }
  const list = lowerArray(b, args);
  const operands = isNew ? [callee, list] : [callee, receiver, list];
  const reflect = b.constant(isNew ? Reflect.construct : Reflect.apply);
  return b.compute("call", [reflect, b.undefined, ...operands], name);
}

function lowerChain(b: Builder, skipped: unknown, lower: (skip: Label) => Operand): Operand {
  const [skip, after] = [newLabel(), newLabel()];
  const result = b.scratch();
  b.move(result, lower(skip));
  b.jump(after);
  b.place(skip);
  b.move(result, b.constant(skipped));
  b.place(after);
  return result;
}

function lowerDelete(b: Builder, at: Node, skip: Skip): Operand {
  if (at.kind === "chain")
    return lowerChain(b, true, (label) => lowerDelete(b, at.children[0]!, label));
  if (at.kind !== "member") throw new Obstacle("it deletes what is no property");
  const object = lowerLink(b, at.children[0]!, skip);
  stopIfNullish(b, at, object, skip);
  return b.compute("delete", [object, lowerValue(b, at.children[1]!)]);
}

/** `left && right` and its like. */
function shortCircuit(b: Builder, operator: string, left: Operand, right: () => Operand): Operand {
  const result = b.compute("move", [left]);
  const test = operator === "??" ? b.compute("unary", [result], "nullish") : result;
  b.when(test, operator !== "||", () => b.move(result, right()));
  return result;
}

function lowerAssignment(b: Builder, at: Node): Operand {
  const [target, source] = at.children as [Node, Node];
  const operator = textOf(at).slice(0, -1);
  const place = placeOf(b, target, lowerValue);
  const assign = (value: Operand): Operand => (place.write(value), value);
  const assignSource = (): Operand => assign(lowerValue(b, source, place.name));
  if (!operator) return assignSource();
  if (/^(&&|\|\||\?\?)$/.test(operator))
    return shortCircuit(b, operator, place.read(), assignSource);
  return assign(b.compute("binary", [place.read(), lowerValue(b, source)], operator));
}

function lowerUpdate(b: Builder, at: Node): Operand {
  const place = placeOf(b, at.children[0]!, lowerValue);
  const before = b.compute("unary", [place.read()], "numeric");
  const after = b.compute("unary", [before], textOf(at).replace("x", ""));
  place.write(after);
  return textOf(at)[0] === "x" ? before : after;
}

function lowerTemplate(b: Builder, { children }: Node): Operand {
  const parts = children.map((part, index) =>
    index % 2 ? b.compute("unary", [lowerValue(b, part)], "text") : b.constant(cook(textOf(part))),
  );
  return parts.reduce((text, part) => b.compute("binary", [text, part], "+"));
}

function lowerBare(b: Builder, at: Node, name: string): Operand {
  const { unit } = b.settings;
  const { kind, detail, children } = at;
  const [first, second, third] = children as [Node, Node, Node];
  if (isSuper(at)) throw new Obstacle("it assigns through `super`");
  const variable = variableAt(at);
  if (variable !== undefined) return b.read(variable);
  if (isApart(unit, at))
    return lowerApart(b, at, unit.methods.has(at) || flagsOf(at) & FunctionFlag.NAMED ? name : "");
  switch (kind) {
    case "none":
    case "literal":
      return b.constant(detail);
    case "reference":
      return b.constant(unit.references[indexOf(at)]!.value);
    case "global":
      return STANDARD_GLOBALS.has(textOf(at))
        ? b.constant(Reflect.get(globalThis, textOf(at)))
        : b.compute("global", [], detail);
    case "probe":
      return STANDARD_GLOBALS.has(textOf(at))
        ? b.constant(typeof Reflect.get(globalThis, textOf(at)))
        : b.compute("global", [], `typeof ${textOf(at)}`);
    case "template":
      return lowerTemplate(b, at);
    case "array":
      return lowerArray(b, children);
    case "object":
      return lowerObject(b, at);
    case "unary":
      return b.compute("unary", [lowerValue(b, first)], detail);
    case "binary":
      return isPrivateName(unit.variables, first)
        ? b.call(hasPrivate, b.registerOf(indexOf(first)), lowerValue(b, second))
        : b.compute("binary", [lowerValue(b, first), lowerValue(b, second)], detail);
    case "logical":
      return shortCircuit(b, textOf(at), lowerValue(b, first), () => lowerValue(b, second));
    case "conditional": {
      const result = b.scratch();
      const arm = (value: Node) => (): void => b.move(result, lowerValue(b, value));
      lowerChoice(b, first, arm(second), arm(third));
      return result;
    }
    case "sequence":
      return children.map((item) => lowerValue(b, item)).at(-1)!;
    case "assign":
      return lowerAssignment(b, at);
    case "update":
      return lowerUpdate(b, at);
    case "delete":
      return lowerDelete(b, first, undefined);
    case "member":
      return lowerMember(b, at, undefined)[1];
    case "call":
    case "new":
      return lowerCall(b, at, undefined);
    case "chain":
      return lowerChain(b, undefined, (skip) => lowerLink(b, first, skip));
    case "suspend":
      if (detail === "await") return b.compute("await", [lowerValue(b, first)]);
      return (detail === "yield" ? lowerYield : lowerDelegation)(b, lowerValue(b, first));
  }
  if (kind === "text" && textOf(at)[0] === "/") return b.compute("regexp", [], detail);
  throw new Obstacle(`it has \`${String(detail ?? kind)}\``);
}

function observed(b: Builder, at: Node, lower: () => Operand): Operand {
  if (!b.settings.isObserved) return lower();
  b.emit("observe", NO_REGISTER, [], at);
  const value = lower();
  b.emit("observe", NO_REGISTER, [value], at);
  return value;
}

export const lowerValue = (b: Builder, at: Node, name = ""): Operand =>
  b.settings.isObserved ? observed(b, at, () => lowerBare(b, at, name)) : lowerBare(b, at, name);

/**
 * Jumps on the parts of `a && !b`, so that each path keeps what it has learnt of them. Only the last
 * part counts as a loop's own test, so `node && index < length` can be unrolled.
 */
export function lowerTest(b: Builder, at: Node, yes: Label, no: Label, tested?: Loop): void {
  const { kind, detail, children } = at;
  const isSplit = (kind === "unary" && detail === "!") || (kind === "logical" && detail !== "??");
  if (!isSplit || b.settings.isObserved) return b.branch(lowerValue(b, at), yes, no, tested);
  if (kind === "unary") return lowerTest(b, children[0]!, no, yes, tested);
  const right = newLabel();
  const isAnd = detail === "&&";
  lowerTest(b, children[0]!, isAnd ? right : yes, isAnd ? no : right);
  b.place(right);
  lowerTest(b, children[1]!, yes, no, tested);
}

export function lowerChoice(b: Builder, test: Node, ifTrue: () => void, ifFalse: () => void): void {
  const [yes, no, after] = [newLabel(), newLabel(), newLabel()];
  lowerTest(b, test, yes, no);
  b.place(yes);
  ifTrue();
  b.jump(after);
  b.place(no);
  ifFalse();
  b.place(after);
}
