/**
 * What the code may write among the early data, over all attempts.
 *
 * A write to an early object is known exactly. But once residual code holds an early object in a
 * variable, the object has got out: any late write may hit it, or anything that it leads to, and the
 * marked functions among those may run.
 */
import { Outer } from "../../tree/marked.ts";
import type { Node, Variable } from "../../tree/nodes.ts";
import { boundPartsOf, markOf, type Mark } from "../source/marks.ts";
import { Implicit, routineOf } from "../source/routine.ts";
import { isIndex, isObject } from "../state/values.ts";
import { ANY_INDEX, ANY_KEY, CONTENTS, mayWrite } from "./may-write.ts";
import { isChangingBuiltIn, isMap, isProxy, isSet, standardPath } from "./standard.ts";

/** In place of a key: the list of an object's keys, and its prototype. */
export const KEYS = Symbol("keys");
export const PROTOTYPE = Symbol("prototype");

type Accessor = NonNullable<Mark["getters"][string]>;

/** Before its declaration has run, a variable has no value. */
function tryGetter(getter: Accessor | undefined, ...operands: unknown[]): unknown {
  try {
    return getter?.(...operands);
  } catch {
    return undefined;
  }
}

/** Views of one buffer see each other's writes. */
export const storageOf = (object: object): object =>
  ArrayBuffer.isView(object) ? object.buffer : object;

/** Each of some things, with the place in the program that added it. */
type Places<T = unknown> = Map<T, string>;

function isFixed(object: object, key: unknown): boolean {
  const property = key !== KEYS && Object.getOwnPropertyDescriptor(object, key as string);
  return property
    ? property.writable === false && !property.configurable
    : !Object.isExtensible(object) && Object.isFrozen(object);
}

function hits(written: Places | undefined, object: object, key: unknown): boolean {
  if (!written?.size) return false;
  if (ArrayBuffer.isView(object) && isIndex(key))
    return Array.from(written.keys()).some((other) => typeof other === "symbol" || isIndex(other));
  if (key === CONTENTS || key === PROTOTYPE) return written.has(key);
  const isArray = Array.isArray(object);
  const isResized = isArray && (written.has(CONTENTS) || written.has("length"));
  const isOfElements = key === KEYS || isIndex(key) || (isArray && key === "length");
  if (
    written.has(ANY_KEY) ||
    written.has(key) ||
    (isOfElements && (isResized || written.has(ANY_INDEX)))
  )
    return !isFixed(object, key);
  if (key !== KEYS && !(isArray && key === "length")) return false;
  const isAdded = (other: unknown): boolean =>
    other !== CONTENTS &&
    (key === KEYS || isIndex(other)) &&
    !Object.hasOwn(object, other as string);
  return Array.from(written.keys()).some(isAdded) && Object.isExtensible(object);
}

const firstLine = (at: Node): number =>
  at.line || at.children.reduce((line, child) => line || firstLine(child), 0);

function ignoresReceiver(value: unknown): boolean {
  if (typeof value !== "function" || boundPartsOf(value)) return true;
  const mark = markOf(value);
  return (
    mark?.definition.kind === "function" &&
    !routineOf(mark.unit, mark.definition).implicit.has(Implicit.this)
  );
}

export const isNamespace = (object: object): boolean =>
  Object.hasOwn(object, "__esModule") ||
  Object.getOwnPropertyDescriptor(object, Symbol.toStringTag)?.value === "Module";

/** esbuild tags no namespace. Its getters are named after their keys, where one in a descriptor is named "get". */
export function isExport(object: object, key: unknown): boolean {
  if (isNamespace(object)) return true;
  const property = key !== "get" && Object.getOwnPropertyDescriptor(object, key as string);
  return Boolean(property && !property.configurable && property.get?.name === key);
}

/** Code is not handed these to store in, as it is data. */
export const isPartOfClass = (object: object): boolean =>
  typeof object === "function" ||
  typeof Object.getOwnPropertyDescriptor(object, "constructor")?.value === "function";

export class Writes {
  /** Grows whenever anything here does. */
  count = 0;
  /** Gives the place of what is being noted. */
  locate = (): string => "";
  readonly escaped: Places<object> = new Map();
  readonly #byObject = new Map<object, Places>();
  /** The keys that are written on objects that have got out, and on objects of unknown origin. */
  readonly #onEscaped: Places = new Map();
  readonly #onAny: Places = new Map();
  /** Closures share variables in ways that cannot be seen, so a variable stands for all its instances. */
  readonly #variables: Places<Variable> = new Map();
  /** The values of those. An import of one has the same value, which is the only way to tell it. */
  readonly #variableValues: Places = new Map();
  readonly #privateGetters = new Map<Variable, Accessor>();
  readonly #hiddenParts = new Map<object, Set<unknown>>();
  readonly #unvisited: object[] = [];

  readonly #calledMembers = new Map<object, Set<string>>();
  /** Prototypes and their methods. A store to an instance changes neither, so they stay early if the code never asks for them. */
  readonly #inherited = new Set<object>();
  #reachesPrototypes = false;
  readonly #opened = new Set<object>();

  #add<T>(places: Places<T>, item: T): void {
    if (places.has(item)) return;
    places.set(item, this.locate());
    this.count++;
  }

  #addKey(keys: Places, key: unknown): void {
    this.#add(keys, key);
    if (key === "__proto__") this.#add(keys, PROTOTYPE);
    if (key === ANY_KEY) for (const part of [CONTENTS, PROTOTYPE]) this.#add(keys, part);
  }

  toObject(object: object, key: unknown): void {
    const storage = storageOf(object);
    if (!this.#byObject.has(storage)) this.#byObject.set(storage, new Map());
    this.#addKey(this.#byObject.get(storage)!, key);
    if (key === "lastIndex") this.#addKey(this.#byObject.get(storage)!, CONTENTS);
    // A bundler's namespace may have a getter for this property.
    const property =
      typeof key === "string" && !isIndex(key) && Object.getOwnPropertyDescriptor(object, key);
    if (property && "value" in property) this.#add(this.#variableValues, property.value);
  }

  /** A write to a late object that the code did not make. */
  toLate(key: unknown): void {
    this.#addKey(this.#onEscaped, key);
  }

  /**
   * The same, for `late.name = x`. The caller could have passed early data for `late`. Computed keys
   * are left out of this, or any `out[i] = x` would make all early data late.
   */
  toAny(name: string): void {
    if (!isIndex(name) && name !== "length") this.#add(this.#onAny, name);
  }

  toVariable(variable: Variable, getter: Accessor | undefined): void {
    this.#add(this.#variables, variable);
    if (getter && variable.name[0] !== "#") this.#add(this.#variableValues, tryGetter(getter));
  }

  /** With `isInherited`, the code holds only objects that inherit it, or only calls it. */
  escape(value: unknown, isInherited = false): void {
    if (!isObject(value)) return;
    if (this.escaped.has(value))
      return void (!isInherited && this.#inherited.delete(value) && this.count++);

    if (isChangingBuiltIn(value)) this.toLate(ANY_KEY);
    if (standardPath(value)) return;
    if (isInherited) this.#inherited.add(value);
    this.#add(this.escaped, value);
    this.#unvisited.push(value);
  }

  reachPrototypes(): void {
    if (!this.#reachesPrototypes) this.count++;
    this.#reachesPrototypes = true;
  }

  #isExposed(object: object, key: unknown): boolean {
    if (this.#reachesPrototypes || !this.#inherited.has(object)) return this.escaped.has(object);
    // As in `item.method.cache = …`.
    return typeof object === "function" && this.#onEscaped.has(key) && typeof key === "string";
  }

  escapeVariable(getter: Accessor, object?: unknown): void {
    this.escape(tryGetter(getter, object));
  }

  /** What reading any property of it could give. */
  escapeParts(object: object): void {
    if (isProxy(object) || standardPath(object) || this.#opened.has(object)) return;
    this.#opened.add(object);
    this.escape(Object.getPrototypeOf(object), true);
    if (ArrayBuffer.isView(object)) return;
    for (const key of Reflect.ownKeys(object)) {
      const { value, get, set } = Object.getOwnPropertyDescriptor(object, key)!;
      const isPrototype = this.#inherited.has(object) && typeof object !== "function";
      this.escape(
        value,
        typeof object === "function"
          ? key === "prototype"
          : isPrototype && typeof value === "function",
      );
      for (const accessor of [get, set])
        if (accessor) [accessor, object].forEach((part) => this.escape(part, isPrototype));
    }
  }

  /** A part that only its key leads to, as in a `WeakMap`. */
  hide(object: object, part: unknown): void {
    if (!this.#hiddenParts.has(object)) this.#hiddenParts.set(object, new Set());
    this.#hiddenParts.get(object)!.add(part);
    if (this.escaped.has(object)) this.escape(part);
  }

  /** Residual code holds a private method or accessor. */
  mayRunPrivate(mark: Mark, index: number): void {
    for (const definition of mark.unit.privateMembers.get(index)!)
      this.#mayRun({ ...mark, definition });
  }

  /** A function that calls `library.parse()` does not get at the rest of the library, unless `parse` uses `this`. */
  #escapeMembers(object: unknown, names: ReadonlySet<string> | undefined): void {
    if (!names || !isObject(object) || isProxy(object)) return this.escape(object);
    if (typeof object === "function") this.escape(object, true);
    for (const name of names) {
      const property = Object.getOwnPropertyDescriptor(object, name);
      const isKnown = property && "value" in property && ignoresReceiver(property.value);
      this.escape(isKnown ? property.value : object);
    }
    if (!this.#calledMembers.has(object)) this.#calledMembers.set(object, new Set());
    for (const name of names) this.#calledMembers.get(object)!.add(name);
  }

  #mayRun({ unit, definition, getters, setters, home }: Mark): void {
    const { variables, stores, members, reachesPrototypes } = mayWrite(unit, definition);
    this.escape(home, true);
    if (reachesPrototypes) this.reachPrototypes();
    const { locate } = this;
    const writer = (): string =>
      `${unit.path}:${firstLine(definition)}, in a function that the code may call`;
    for (const [key, getter] of Object.entries(getters)) {
      const variable = unit.variables[+key];
      if (variable?.name[0] === "#") {
        if (!unit.privateMembers.has(+key)) this.#privateGetters.set(variable, getter!);
      } else if (variable?.kind !== "outer" || variable.slot !== Outer.AMBIENT)
        this.#escapeMembers(
          tryGetter(getter),
          unit.reassigned.has(+key) ? undefined : members.get(+key),
        );
    }
    this.locate = writer;
    for (const index of variables)
      if (setters[index]) this.toVariable(unit.variables[index]!, getters[index]);
    for (const { variable, key } of stores) {
      const isFixed = variable !== undefined && !unit.reassigned.has(variable);
      const object = isFixed ? tryGetter(getters[variable]) : undefined;
      if (isObject(object) && !isProxy(object)) this.toObject(object, key);
      else this.#addKey(this.#onEscaped, key);
    }
    this.locate = locate;
  }

  #visit(object: object): void {
    if (isProxy(object)) return;
    const place = this.escaped.get(object)!;
    this.locate = () => place;
    this.escapeParts(object);
    if (ArrayBuffer.isView(object)) this.escape(object.buffer);
    const entries = isMap(object)
      ? Map.prototype.entries.call(object)
      : isSet(object)
        ? Set.prototype.entries.call(object)
        : [];
    for (const entry of entries) entry.forEach((part) => this.escape(part));
    this.#hiddenParts.get(object)?.forEach((part) => this.escape(part));
    boundPartsOf(object)?.forEach((part) => this.escape(part));
    const mark = markOf(object);
    if (mark) this.#mayRun(mark);
  }

  /** Follows all that has got out to what it leads to. */
  close(): void {
    do {
      for (let object; (object = this.#unvisited.pop());) this.#visit(object);
      // A function that the code stores there could use `this`.
      for (const [object, names] of this.#calledMembers)
        for (const name of names) if (this.hasProperty(object, name, KEYS)) this.escape(object);
      for (const getter of this.#privateGetters.values())
        for (const object of this.escaped.keys())
          if (getter(object, true)) this.escape(tryGetter(getter, object));
    } while (this.#unvisited.length);
  }

  hasProperty(object: object, key: unknown, value: unknown): boolean {
    if (!this.count) return false;
    const storage = storageOf(object);
    return (
      hits(this.#byObject.get(storage), object, key) ||
      (this.#isExposed(storage, key) && hits(this.#onEscaped, object, key)) ||
      (this.#onAny.has(key) && !isPartOfClass(object) && !Object.isFrozen(object)) ||
      (this.#variableValues.has(value) && isExport(object, key))
    );
  }

  /** Whether a write to a late object would hit the property, if that were this object. */
  couldHit(object: object, key: unknown): boolean {
    return hits(this.#onEscaped, object, key);
  }

  hasVariable(variable: Variable, value: unknown): boolean {
    const isImport = variable.kind === "outer" && variable.slot === Outer.MODULE;
    return this.#variables.has(variable) || (isImport && this.#variableValues.has(value));
  }

  /** Why a property is late, for `explain`. */
  explainProperty(object: object, key: unknown): string {
    const storage = storageOf(object);
    const writer = (written: Places | undefined): string | undefined =>
      Array.from(written ?? []).find((entry) => hits(new Map([entry]), object, key))?.[1];
    const direct = writer(this.#byObject.get(storage)) ?? this.#onAny.get(key);
    const indirect = this.escaped.has(storage) && writer(this.#onEscaped);
    if (!direct && indirect)
      return `its object gets out at ${this.escaped.get(storage)}, and may be the one that is written at ${indirect}`;
    return direct
      ? `it may be written at ${direct}`
      : "the code may write it, or something that it inherits";
  }

  explainVariable(variable: Variable): string {
    const place = this.#variables.get(variable);
    return place
      ? `it may be written at ${place}`
      : "the code may write it, or it has no value yet";
  }

  /** Whether the code writes it or lets it out; or lets out a part of it, which a copy would not share. */
  touches(object: object): boolean {
    const isOut = (value: unknown): boolean => this.escaped.has(value as object);
    return (
      this.#byObject.has(storageOf(object)) ||
      isOut(object) ||
      (this.#opened.has(object) && Object.values(object).some(isOut))
    );
  }
}
