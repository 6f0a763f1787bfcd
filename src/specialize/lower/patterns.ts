/** Lowers what is on the left of `=`: variables, members and destructuring patterns. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import { indexOf, NONE, textOf, type Node } from "../../tree/nodes.ts";
import { toKey } from "../hosted/hints.ts";
import * as protocols from "../hosted/protocols.ts";
import { readPrivate, writePrivate } from "../source/cells.ts";
import { isPrivateName, spelledKey } from "../source/unit.ts";
import { newLabel, type Builder } from "./builder.ts";
import { NO_REGISTER, Obstacle, type Operand } from "./instructions.ts";

/** Lowers an expression. An anonymous function takes the name. */
export type LowerValue = (b: Builder, at: Node, name?: string) => Operand;

/** Something that can be assigned, with its parts evaluated. */
export interface Place {
  readonly name?: string;
  read(): Operand;
  write(value: Operand): void;
}

export function memberPlace(b: Builder, object: Operand, key: Node, lower: LowerValue): Place {
  if (isPrivateName(b.settings.unit.variables, key)) {
    const name = b.registerOf(indexOf(key));
    return {
      read: () => b.call(readPrivate, name, object),
      write: (value) => void b.call(writePrivate, name, object, value),
    };
  }
  const operand = lower(b, key);
  return {
    read: () => b.compute("get", [object, operand]),
    write: (value) => b.emit("set", NO_REGISTER, [object, operand, value]),
  };
}

/** `isDeclared` says that the variables are being declared, and not assigned. */
export function placeOf(b: Builder, at: Node, lower: LowerValue, isDeclared = false): Place {
  const { kind, children } = at;
  if (kind === "variable") {
    const variable = indexOf(at);
    return {
      name: b.nameOf(variable),
      read: () => b.read(variable),
      write: (value) => (isDeclared ? b.initialize(variable, value) : b.write(variable, value)),
    };
  }
  if (kind === "member") return memberPlace(b, lower(b, children[0]!), children[1]!, lower);
  const read = (): Operand => lower(b, at);
  if (kind === "array" || kind === "object") {
    const destructure = kind === "array" ? destructureArray : destructureObject;
    const placeFor = (part: Node): Place => placeOf(b, part, lower, isDeclared);
    return { read, write: (value) => destructure(b, at, value, placeFor, lower) };
  }
  if (kind === "default") {
    const place = placeOf(b, children[0]!, lower, isDeclared);
    function write(given: Operand): void {
      const value = b.compute("move", [given]);
      b.when(b.compute("binary", [value, b.undefined], "==="), true, () =>
        b.move(value, lower(b, children[1]!, place.name)),
      );
      place.write(value);
    }
    return { read, write };
  }
  if (kind !== "global" || b.settings.isSloppy || STANDARD_GLOBALS.has(textOf(at)))
    throw new Obstacle("it assigns a global");
  const name = textOf(at);
  return { name, read, write: (value) => b.emit("assignGlobal", NO_REGISTER, [value], name) };
}

/** Runs `lower` so that an error in it closes the cursor. `between` is emitted before the handler. */
export function whileOpen(b: Builder, cursor: Operand, lower: () => void, between: () => void) {
  const outer = b.handler;
  const closable = b.compute("get", [cursor, b.constant("closable")]);
  const label = newLabel();
  b.handler = { label, closable, outer };
  lower();
  b.handler = outer;
  between();
  b.place(label);
  const error = b.compute("move", [b.thrown]);
  b.call(protocols.abandon, cursor);
  b.emit("throw", NO_REGISTER, [error]);
}

/** A generator can be told to return at a `yield`, and would then have to close the open iterator. */
export function refuseYield({ kind, detail, children }: Node): void {
  if (kind === "suspend" && detail !== "await") throw new Obstacle("it yields inside a pattern");
  if (kind !== "function") children.forEach(refuseYield);
}

type PlaceFor = (part: Node) => Place;

function destructureArray(
  b: Builder,
  { children }: Node,
  value: Operand,
  placeFor: PlaceFor,
): void {
  children.forEach(refuseYield);
  const cursor = b.call(protocols.open, value);
  const after = newLabel();
  function takeAll(): void {
    for (const part of children) {
      const isRest = part.kind === "spread";
      const place = part === NONE ? undefined : placeFor(isRest ? part.children[0]! : part);
      const item = isRest
        ? b.call(protocols.takeRest, cursor, b.compute("array", []))
        : b.call(protocols.take, cursor, b.constant(!place));
      place?.write(item);
    }
  }
  whileOpen(b, cursor, takeAll, () => b.jump(after));
  b.place(after);
  b.call(protocols.close, cursor);
}

function destructureObject(
  b: Builder,
  { children }: Node,
  value: Operand,
  placeFor: PlaceFor,
  lower: LowerValue,
): void {
  // Otherwise the first read throws just as soon.
  const [first, target] = children[0]?.children ?? [];
  if (first?.kind !== "key" || target!.kind === "member")
    b.call(protocols.requireProperties, value);
  const taken: Operand[] = [];
  for (const { kind, children: parts } of children) {
    const [key, part] = parts as [Node, Node];
    if (kind === "spread") {
      const place = placeFor(key);
      const empty = b.compute("object", [], []);
      return place.write(b.call(protocols.copyProperties, empty, value, b.compute("array", taken)));
    }
    taken.push(key.kind === "key" ? b.constant(spelledKey(key)) : b.call(toKey, lower(b, key)));
    placeFor(part).write(b.compute("get", [value, taken.at(-1)!]));
  }
}
