/**
 * A writer without descriptors (Aktemur, chapter 2). It reflects on every object, until a shape has
 * come often enough to deserve code of its own.
 */
import { jit, type JitOptions } from "staged-js";
import { learn, type Data, type WriteObject, type WriteValue } from "./learn.ts";
import { numberText, stringBody } from "./primitives.ts";

export type Strategies = Required<
  Pick<JitOptions<Parameters<WriteObject>, number, string>, "key" | "generate" | "generic">
>;

/** Deeper data may be a cycle, which `JSON.stringify` reports. */
const MAX_DEPTH = 200;
/** An object with more keys is a dictionary, whose shape will hardly come again. */
const MAX_KEYS = 128;

const mix = (hash: number, key: string | undefined): number =>
  key
    ? Math.imul(hash, 8191) +
      (key.length << 14) +
      (key.charCodeAt(0) << 7) +
      key.charCodeAt(key.length - 1)
    : hash;

/**
 * Tells most shapes apart in constant time; comparing every key would cost much of what generated
 * code saves. That code checks its keys, so a shape that collides is merely written generically.
 */
function shapeOf(keys: readonly string[]): number {
  const { length } = keys;
  return length && mix(mix(mix(length, keys[0]), keys[length >> 1]), keys[length - 1]) & 0x3fffffff;
}

/** Boxed primitives have a `valueOf` of their own. */
const isOrdinary = (value: { toJSON?: unknown }): value is Data =>
  value.toJSON === undefined && value.valueOf === Object.prototype.valueOf;

/** The holder is there because `toJSON` is told its key, which only a date is known to ignore. */
function writeNatively(value: unknown, key: string): string | undefined {
  if (value instanceof Date && value.toJSON === Date.prototype.toJSON) return JSON.stringify(value);
  const json = JSON.stringify({ [key]: value });
  return json === "{}" ? undefined : json.slice(`{${JSON.stringify(key)}:`.length, -1);
}

/** Builds a `JSON.stringify` around a policy, which decides when an object gets generated code. */
export function withPolicy<Writer extends WriteObject>(policy: (strategies: Strategies) => Writer) {
  const write: WriteValue = (value, key, depth) => {
    if (typeof value === "string") return '"' + stringBody(value) + '"';
    if (typeof value === "number") return numberText(value);
    if (typeof value === "boolean") return value ? "true" : "false";
    if (value === null) return "null";
    if (value === undefined) return undefined;
    if (typeof value !== "object" || depth > MAX_DEPTH || !isOrdinary(value))
      return writeNatively(value, String(key));
    if (Array.isArray(value)) return writeArray(value, depth + 1);
    const keys = Object.keys(value);
    return keys.length > MAX_KEYS ? JSON.stringify(value) : writeObject(value, keys, depth + 1);
  };

  function writeArray(items: readonly unknown[], depth: number): string {
    let json = "[";
    for (let index = 0; index < items.length; index++)
      json += (index ? "," : "") + (write(items[index], index, depth) ?? "null");
    return json + "]";
  }

  const generic: WriteObject = (object, keys, depth) => {
    let json = "";
    for (const key of keys) {
      const text = write(object[key], key, depth);
      if (text !== undefined) json += (json ? ',"' : '{"') + stringBody(key) + '":' + text;
    }
    return json ? json + "}" : "{}";
  };

  const writeObject = policy({
    key: (_, keys) => shapeOf(keys),
    generate: (_, sample) => learn(sample, write, generic),
    generic,
  });

  return { stringify: (value: unknown) => write(value, "", 0), writeObject };
}

/** A `JSON.stringify` of one argument that learns, and the counts of its `jit`. */
export function schemaless(options?: { threshold?: number; maxEntries?: number }) {
  const { stringify, writeObject } = withPolicy((strategies) => jit({ ...strategies, ...options }));
  return { stringify, stats: writeObject.stats };
}
