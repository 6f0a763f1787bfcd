/** How each kind of data is written: as an expression of its parts, and what is added afterwards. */
import { types } from "node:util";
import { Context } from "../../runtime/format.ts";
import { isFragment } from "../../runtime/fragment.ts";
import { literal, plainKey } from "../../runtime/literal.ts";
import { isPlainObject } from "../../runtime/quote.ts";

export interface Part {
  readonly value: unknown;
  /** The way to it from its owner, for an error. */
  readonly step: string;
}

export interface Recipe {
  readonly parts: readonly Part[];
  /** The expression that builds it, from the text of each part. */
  build(parts: string[]): string;
  /** For an object in a cycle: an empty one, and the statements that fill it. */
  readonly empty?: string;
  fill?(self: string, parts: string[]): string;
}

export const member = (key: string): string =>
  plainKey(key, 0) ?? `[${/^(0|[1-9]\d{0,8})$/.test(key) ? key : JSON.stringify(key)}]`;

const leaf = (text: string): Recipe => ({ parts: [], build: () => text });

function record(value: object, empty: string): Recipe {
  const entries = Object.entries(value);
  const key = (name: string): string => plainKey(name, Context.KEY) ?? `[${literal(name)}]`;
  const properties = (parts: string[]): string =>
    `{${entries.map(([name], index) => `${key(name)}: ${parts[index]}`).join(", ")}}`;
  const fill = (self: string, parts: string[]): string =>
    Object.hasOwn(value, "__proto__")
      ? `Object.defineProperties(${self}, Object.getOwnPropertyDescriptors(${properties(parts)}))`
      : `Object.assign(${self}, ${properties(parts)})`;
  return {
    parts: entries.map(([name, part]) => ({ value: part, step: member(name) })),
    build: (parts) => (empty === "{}" ? properties(parts) : fill(empty, parts)),
    empty,
    fill,
  };
}

function array(value: unknown[]): Recipe {
  const keys = Object.keys(value);
  if (keys.length !== value.length || (keys.length && keys.at(-1) !== `${keys.length - 1}`))
    return record(value, `new Array(${value.length})`);
  return {
    parts: value.map((part, index) => ({ value: part, step: `[${index}]` })),
    build: (parts) => `[${parts.join(", ")}]`,
    empty: "[]",
    fill: (self, parts) => `Object.assign(${self}, [${parts.join(", ")}])`,
  };
}

function map(value: Map<unknown, unknown>): Recipe {
  const pairs = (parts: string[]): string[] =>
    Array.from({ length: value.size }, (_, index) =>
      parts.slice(2 * index, 2 * index + 2).join(", "),
    );
  return {
    parts: [...value].flatMap(([key, part], index) => [
      { value: key, step: `.keys()[${index}]` },
      {
        value: part,
        step: typeof key === "string" ? `.get(${literal(key)})` : `.values()[${index}]`,
      },
    ]),
    build: (parts) => `new Map([${pairs(parts).map((pair) => `[${pair}]`)}])`,
    empty: "new Map()",
    fill: (self, parts) =>
      pairs(parts)
        .map((pair) => `${self}.set(${pair})`)
        .join(";"),
  };
}

const set = (value: Set<unknown>): Recipe => ({
  parts: [...value].map((part, index) => ({ value: part, step: `.values()[${index}]` })),
  build: (parts) => `new Set([${parts.join(", ")}])`,
  empty: "new Set()",
  fill: (self, parts) => parts.map((part) => `${self}.add(${part})`).join(";"),
});

function regExp({ source, flags, lastIndex }: RegExp): Recipe {
  const text = `new RegExp(${literal(source)}, ${literal(flags)})`;
  return leaf(lastIndex ? `Object.assign(${text}, {lastIndex: ${literal(lastIndex)}})` : text);
}

const BYTES = "new Uint8Array(";

const arrayBuffer = (value: ArrayBuffer): Recipe =>
  leaf(`${BYTES}[${new Uint8Array(value)}]).buffer`);

/** Views of one buffer see each other's writes. One that has its buffer to itself lists its elements. */
function typedArray(value: NodeJS.TypedArray, name: string): Recipe {
  const { buffer, byteOffset, length } = value;
  function build([bytes]: string[]): string {
    if (!bytes!.startsWith(BYTES)) return `new ${name}(${bytes}, ${byteOffset}, ${length})`;
    const elements = Array.from(value as ArrayLike<unknown>, literal);
    const isZero = elements.every((element) => element === "0");
    return `new ${name}(${isZero ? length : `[${elements.join(", ")}]`})`;
  }
  return { parts: [{ value: buffer, step: ".buffer" }], build };
}

/** What sets an object apart from a literal of its properties, if anything does. */
function oddity(value: object): string | undefined {
  for (const key of Reflect.ownKeys(value)) {
    const property = Object.getOwnPropertyDescriptor(value, key)!;
    if (typeof key === "symbol") {
      if (property.enumerable) return "an object with a symbol key";
    } else if (!("value" in property)) return `an object with the accessor \`${key}\``;
  }
  return undefined;
}

function objectRecipe(value: object): Recipe | string {
  if (isFragment(value)) return "code";
  if (types.isProxy(value)) return "a proxy";
  if (isPlainObject(value))
    return (
      oddity(value) ?? record(value, Object.getPrototypeOf(value) ? "{}" : "Object.create(null)")
    );
  const name = (Object.getPrototypeOf(value) as object).constructor?.name;
  // A subclass has another name than its tag.
  if (Object.prototype.toString.call(value) === `[object ${name}]`) {
    if (Array.isArray(value)) return oddity(value) ?? array(value);
    if (types.isMap(value)) return map(value);
    if (types.isSet(value)) return set(value);
    if (types.isDate(value)) return leaf(`new Date(${literal(value.getTime())})`);
    if (types.isRegExp(value)) return regExp(value);
    if (types.isTypedArray(value)) return typedArray(value, name);
    if (types.isArrayBuffer(value)) return arrayBuffer(value);
  }
  return `an instance of ${name || "a class"}`;
}

/** The recipe of a value that has an identity; or, if it is not data, what it is. */
export function describeData(value: unknown): Recipe | string {
  if (typeof value === "function") return "a function";
  if (typeof value === "symbol") {
    const key = Symbol.keyFor(value);
    return key === undefined ? "a symbol" : leaf(`Symbol.for(${literal(key)})`);
  }
  const recipe = objectRecipe(value as object);
  if (typeof recipe === "string" || !Object.isFrozen(value)) return recipe;
  const { build, fill } = recipe;
  return {
    ...recipe,
    build: (parts) => `Object.freeze(${build(parts)})`,
    fill: fill && ((self, parts) => `${fill(self, parts)};Object.freeze(${self})`),
  };
}
