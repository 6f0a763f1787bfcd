/** What can be seen of a value at one moment, to be compared with another. */
import { inspect } from "node-inspect-extracted";

interface Entry {
  /** The steps from the whole value, such as `.rows[3]`. */
  readonly path: string;
  /** A primitive, what kind of object is there, or an object that cannot be looked into. */
  readonly value: unknown;
  readonly text?: string;
}

/** The parts of a value, outer ones first. */
export type Recording = readonly Entry[];

const READABLE = /^(Object|\w*Array|ArrayBuffer|DataView|Map|Set|Date|RegExp|\w*Error)$/;

const sourceOf = (type: unknown): string =>
  typeof type === "function" ? Function.prototype.toString.call(type) : "";

/** Why its properties are not all that there is to an object. */
export function opacityOf(value: unknown): string | undefined {
  if (typeof value === "function") return "a function";
  if (Object(value) !== value) return undefined;
  for (let at = value; (at = Object.getPrototypeOf(at));) {
    const type = Object.getOwnPropertyDescriptor(at, "constructor")?.value;
    const [source, tag] = [sourceOf(type), Object.getOwnPropertyDescriptor(at, Symbol.toStringTag)];
    if (/\.#[\w$]/.test(source)) return "an object with private fields";
    const isNative = source.includes("[native code]");
    const name = isNative ? type.name : !source && tag?.value;
    if (name && !READABLE.test(name)) return `an object of the type ${name}`;
  }
  return undefined;
}

const stepTo = (key: string | symbol): string =>
  typeof key === "string" && /^[a-z_$][\w$]*$/i.test(key)
    ? `.${key}`
    : `[${/^\d+$/.test(String(key)) ? String(key) : inspect(key)}]`;

/** What it holds besides its enumerable properties. */
function contentsOf(value: object): [string, unknown][] {
  if (value instanceof Map || value instanceof Set) return [[".entries()", [...value.entries()]]];
  if (value instanceof Date) return [[".getTime()", value.getTime()]];
  if (value instanceof RegExp) return [[".toString()", String(value)]];
  if (value instanceof ArrayBuffer) return [["", new Uint8Array(value)]];
  if (value instanceof DataView) return [[".buffer", value.buffer]];
  const keys = value instanceof Error ? ["name", "message", "cause", "errors"] : [];
  if (Array.isArray(value) || ArrayBuffer.isView(value)) keys.push("length");
  return keys.map((key) => [`.${key}`, Reflect.get(value, key)]);
}

export function record(whole: unknown): Recording {
  const entries: Entry[] = [];
  // Only a cycle is cut short. One side may share a part that the other has twice.
  const around = new Map<unknown, string>();
  function visit(value: unknown, path: string): void {
    if (Object(value) !== value || opacityOf(value)) return void entries.push({ path, value });
    if (around.has(value)) {
      const text = `a cycle back to ${around.get(value) || "the whole"}`;
      return void entries.push({ path, value: text, text });
    }
    const object = value as Record<string | symbol, unknown>;
    const text = `an object of the type ${Object.getPrototypeOf(object)?.constructor?.name ?? null}`;
    entries.push({ path, value: Object.getPrototypeOf(object), text });
    around.set(value, path);
    const keys = Reflect.ownKeys(object).filter((key) =>
      ({}).propertyIsEnumerable.call(object, key),
    );
    if (!Array.isArray(object) && !ArrayBuffer.isView(object))
      keys.sort((a, b) => String(a).localeCompare(String(b), "en"));
    for (const [step, part] of contentsOf(object)) visit(part, path + step);
    for (const key of keys) visit(object[key], path + stepTo(key));
    around.delete(value);
  }
  visit(whole, "");
  return entries;
}

export interface Difference {
  readonly path: string;
  readonly sides: readonly [string, string];
}

const textOf = (entry: Entry | undefined): string =>
  entry
    ? (entry.text ?? opacityOf(entry.value) ?? inspect(entry.value, { maxStringLength: 60 }))
    : "nothing";

/** Long texts are shown from where they part. */
function textsDiffer(path: string, first: string, second: string): Difference {
  let at = 0;
  while (first[at] === second[at]) at++;
  const from = at < 40 ? 0 : at;
  const rest = (text: string): string => textOf({ path, value: text.slice(from) });
  return { path: from ? `${path}.slice(${from})` : path, sides: [rest(first), rest(second)] };
}

export function firstDifference(first: Recording, second: Recording): Difference | undefined {
  for (let at = 0; at < Math.max(first.length, second.length); at++) {
    const [a, b] = [first[at], second[at]];
    if (a && a.path !== b?.path && !second.some(({ path }) => path === a.path))
      return { path: a.path, sides: [textOf(a), textOf(undefined)] };
    if (a?.path !== b?.path) return { path: b!.path, sides: [textOf(undefined), textOf(b)] };
    if (Object.is(a!.value, b!.value) && a!.text === b!.text) continue;
    return typeof a!.value === "string" && typeof b!.value === "string" && !a!.text && !b!.text
      ? textsDiffer(a!.path, a!.value, b!.value)
      : { path: a!.path, sides: [textOf(a), textOf(b)] };
  }
  return undefined;
}

/** The first part that may differ from another without showing it. */
export function firstOpaque(recording: Recording): { path: string; what: string } | undefined {
  const found = recording.find(({ value, text }) => !text && opacityOf(value));
  return found && { path: found.path, what: opacityOf(found.value)! };
}
