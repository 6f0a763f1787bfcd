/** What one attempt has read of the early data, and so what its code takes for granted. */
import { member } from "../../runtime/data.ts";
import type { Variable } from "../../tree/nodes.ts";
import { ABSENT, isObject } from "../state/values.ts";
import { CONTENTS } from "./may-write.ts";
import { isMap, isRegExp, isSet, standardPath } from "./standard.ts";
import {
  isExport,
  isNamespace,
  isPartOfClass,
  KEYS,
  PROTOTYPE,
  storageOf,
  type Writes,
} from "./writes.ts";

/** What a read gives if the code may write the thing. */
export const UNKNOWN = Symbol("unknown");

/** A property that has a getter or a setter. */
export class Accessor {
  readonly get: unknown;
  readonly set: unknown;

  constructor({ get, set }: PropertyDescriptor) {
    this.get = get;
    this.set = set;
  }
}

/** What a bundler makes of an export: `() => name`, or `function () { return module.name; }`. */
const EXPORT_GETTER =
  /^(\(\)\s*=>|(function\s*\w*|get)\s*\(\)\s*\{\s*return)\s*\(?(\/\*.*?\*\/\s*)?[\w$]+(\.[\w$]+|\[\w+\])?\)?;?\s*\}?$/;

function observe(object: object, key: unknown): unknown {
  if (key === KEYS) return Reflect.ownKeys(object);
  if (key === PROTOTYPE) return Object.getPrototypeOf(object);
  if (key === CONTENTS) {
    if (isMap(object)) return Array.from(Map.prototype.entries.call(object)).flat();
    if (isSet(object)) return Array.from(Set.prototype.values.call(object));
    return isRegExp(object) ? [object.source, object.flags, object.lastIndex] : [];
  }
  const property = Object.getOwnPropertyDescriptor(object, key as string);
  if (!property || "value" in property) return property ? property.value : ABSENT;
  try {
    if (
      property.get &&
      isExport(object, key) &&
      EXPORT_GETTER.test(Function.prototype.toString.call(property.get))
    )
      return property.get.call(object);
  } catch {
    // In a cycle of imports, the variable may have no value yet.
  }
  return new Accessor(property);
}

function isUnchanged(key: unknown, before: unknown, now: unknown): boolean {
  if (before instanceof Accessor)
    return now instanceof Accessor && now.get === before.get && now.set === before.set;
  if (key !== KEYS && key !== CONTENTS) return Object.is(before, now);
  const [old, fresh] = [before, now] as [unknown[], unknown[]];
  return old.length === fresh.length && old.every((item, at) => Object.is(item, fresh[at]));
}

interface VariableRead {
  readonly variable: Variable;
  readonly value: unknown;
  readonly again: () => unknown;
}

/** How an early object was first reached: as a key of another, or by a name. */
type Route = readonly [parent: object | undefined, key: unknown];

export class Reads {
  readonly #writes: Writes;
  readonly #properties = new Map<object, Map<unknown, unknown>>();
  readonly #variables = new Map<unknown, Map<unknown, VariableRead>>();
  readonly #entries = new Map<object, Map<unknown, [value: unknown, again: () => unknown]>>();
  readonly #routes = new Map<unknown, Route>();

  constructor(writes: Writes) {
    this.#writes = writes;
  }

  reached(value: unknown, parent: object | undefined, key: unknown): void {
    if (isObject(value) && !this.#routes.has(value)) this.#routes.set(value, [parent, key]);
  }

  /** An own property; or `KEYS`, `PROTOTYPE` or `CONTENTS`. */
  property(object: object, key: unknown): unknown {
    let read = this.#properties.get(object);
    if (!read) this.#properties.set(object, (read = new Map()));
    let value = read.get(key);
    if (value === undefined) value = observe(object, key);
    if (this.#writes.hasProperty(object, key, value)) return UNKNOWN;
    if (read.size < read.set(key, value).size && typeof key === "string")
      this.reached(value, object, key);
    return value;
  }

  /** A variable, or with an `object`, a private field. */
  variable(variable: Variable, getter: (object?: unknown) => unknown, object?: unknown): unknown {
    let read = this.#variables.get(getter)?.get(object);
    if (!read) {
      const again = (): unknown => getter(object);
      try {
        read = { variable, value: again(), again };
      } catch {
        return UNKNOWN;
      }
    }
    if (this.#writes.hasVariable(variable, read.value)) return UNKNOWN;
    if (!this.#variables.has(getter)) this.#variables.set(getter, new Map());
    this.#variables.get(getter)!.set(object, read);
    this.reached(read.value, undefined, variable.name);
    return read.value;
  }

  /** An entry of a map or a set. `read` gives its value, or `ABSENT`. */
  entry(collection: object, key: unknown, read: () => unknown): unknown {
    const value = read();
    if (this.#writes.hasProperty(collection, CONTENTS, undefined)) return UNKNOWN;
    if (!this.#entries.has(collection)) this.#entries.set(collection, new Map());
    this.#entries.get(collection)!.set(key, [value, read]);
    this.reached(
      value,
      undefined,
      `${this.pathOf(collection)}.get(${typeof key === "string" ? JSON.stringify(key) : "…"})`,
    );
    return value;
  }

  /** The last step of the way to it. */
  nameOf(value: unknown): string {
    const [parent, key] = this.#routes.get(value) ?? [];
    if (typeof key === "string" && !/^\d/.test(key)) return key.replace("#", "");
    return parent ? this.nameOf(parent) : "value";
  }

  /** Such as `rule.and[0]`. */
  pathOf(object: object, key?: unknown): string {
    let path = typeof key === "string" ? member(key) : "";
    const seen = new Set<unknown>();
    for (let at = object; ;) {
      const [parent, step] = this.#routes.get(at) ?? [];
      if (standardPath(at) || !parent || seen.has(at))
        return `${standardPath(at) ?? step ?? "an object"}${path}`;
      seen.add(at);
      path = member(step as string) + path;
      at = parent;
    }
  }

  /** Whether the attempt has read something that the code turns out to write. */
  isOutdated(): boolean {
    const writes = this.#writes;
    if (!writes.count) return false;
    for (const [object, read] of this.#properties)
      for (const [key, value] of read) if (writes.hasProperty(object, key, value)) return true;
    for (const reads of this.#variables.values())
      for (const { variable, value } of reads.values())
        if (writes.hasVariable(variable, value)) return true;
    return Array.from(this.#entries.keys()).some((collection) =>
      writes.hasProperty(collection, CONTENTS, undefined),
    );
  }

  /** If a write to a late object could hit what has been read: a test for the objects that were read. */
  aliasTest(): ((value: unknown) => boolean) | undefined {
    const writes = this.#writes;
    if (!writes.count) return undefined;
    const isData = (object: object): boolean => !standardPath(object) && !isNamespace(object);
    const objects = [...this.#properties.keys(), ...this.#entries.keys()].filter(isData);
    const keysOf = (object: object): unknown[] =>
      this.#entries.has(object) ? [CONTENTS] : Array.from(this.#properties.get(object)!.keys());
    // A function may serve as a record, but what makes it a class is no data.
    const isDataKey = (object: object, key: unknown): boolean =>
      typeof object === "function"
        ? typeof key === "string" && key !== "prototype" && Object.hasOwn(object, key)
        : !isPartOfClass(object);
    const isAtRisk = (object: object): boolean =>
      keysOf(object).some((key) => isDataKey(object, key) && writes.couldHit(object, key));
    if (!objects.some(isAtRisk)) return undefined;
    const stores = new Set<unknown>(objects.map(storageOf));
    // Asking a view for its buffer is slow.
    return objects.some((object) => ArrayBuffer.isView(object))
      ? (value) => stores.has(storageOf(value as object))
      : (value) => stores.has(value);
  }

  /** Names something that is no longer as it was read. */
  findChange(): string | undefined {
    for (const reads of this.#variables.values())
      for (const { variable, value, again } of reads.values())
        if (!Object.is(value, again())) return `\`${variable.name}\``;
    for (const [collection, entries] of this.#entries)
      for (const [value, again] of entries.values())
        if (!Object.is(value, again())) return `An entry of \`${this.pathOf(collection)}\``;
    for (const [object, read] of this.#properties) {
      for (const [key, value] of read) {
        if (isUnchanged(key, value, observe(object, key))) continue;
        const part =
          key === KEYS || key === PROTOTYPE || key === CONTENTS ? `The ${key.description} of ` : "";
        return `${part}\`${this.pathOf(object, key)}\``;
      }
    }
  }
}
