/** Persisted data as text. It is what `lift` would write, with all that identity and freezing add. */
import { types } from "node:util";
import { assemble } from "../../runtime/assemble.ts";
import { builtInClassOf, copyObject, persist } from "../../runtime/data.ts";
import { literal } from "../../runtime/literal.ts";
import { isPlainObject } from "../../runtime/quote.ts";
import { isPrimitive } from "../../tree/nodes.ts";

export interface Part {
  readonly value: unknown;
  /** The way to it from its owner, for an error. */
  readonly step: string;
}

export interface Recipe {
  /** The objects and symbols in it. */
  readonly parts: readonly Part[];
  /** The expression that builds it, from the text of each part. */
  build(parts: string[]): string;
  /** For an object in a cycle: an empty one, and the statements that fill it. */
  readonly empty?: string;
  fill?(self: string, parts: string[]): string;
}

const leaf = (text: string): Recipe => ({ parts: [], build: () => text });

const BYTES = "new Uint8Array(";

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

/** An empty object of the same kind, and how to move the contents of a full one into it. */
function inTwoSteps(value: object): [empty: string, fill: (self: string, full: string) => string] {
  if (types.isMap(value))
    return ["new Map()", (self, full) => `for (const [k, v] of ${full}) ${self}.set(k, v)`];
  if (types.isSet(value))
    return ["new Set()", (self, full) => `for (const v of ${full}) ${self}.add(v)`];
  return [
    Array.isArray(value) ? "[]" : Object.getPrototypeOf(value) ? "{}" : "Object.create(null)",
    (self, full) => `Object.defineProperties(${self}, Object.getOwnPropertyDescriptors(${full}))`,
  ];
}

function objectRecipe(value: object): Recipe | string {
  if (types.isProxy(value)) return "a proxy";
  const name = builtInClassOf(value);
  if (name && types.isTypedArray(value)) return typedArray(value, name);
  if (name && types.isArrayBuffer(value)) return leaf(`${BYTES}[${new Uint8Array(value)}]).buffer`);
  const properties =
    isPlainObject(value) || Array.isArray(value) ? Object.getOwnPropertyDescriptors(value) : {};
  const accessor = Object.entries(properties).find(([, property]) => !("value" in property));
  if (accessor) return `an object with the accessor \`${accessor[0]}\``;

  const parts: Part[] = [];
  const code = copyObject(value, (part, step) =>
    persist(isPrimitive(part) ? part : parts[parts.push({ value: part, step }) - 1]),
  );
  if (typeof code === "string") return code;
  // The assembler meets the parts in the order in which they were copied.
  const build = (texts: string[]): string =>
    assemble(code, { refer: (_part, _name, index) => texts[index]! }).body;
  const [empty, fill] = inTwoSteps(value);
  return { parts, build, empty, fill: (self, texts) => fill(self, build(texts)) };
}

/** The attributes that a literal would not give a property, and the value of one that it would leave out. */
function unusualProperties(value: object): string[] {
  if (!isPlainObject(value) && !Array.isArray(value)) return [];
  const isSealed = Object.isSealed(value);
  const isFrozen = Object.isFrozen(value);
  return Object.entries(Object.getOwnPropertyDescriptors(value)).flatMap(([key, property]) => {
    const { writable, enumerable, configurable } = property;
    const isLength = key === "length" && Array.isArray(value);
    const isUsual =
      (writable || isFrozen) && (isLength || (enumerable && (configurable || isSealed)));
    if (isUsual || (!enumerable && !isPrimitive(property.value))) return [];
    const hidden = enumerable ? "" : `value: ${literal(property.value)}, `;
    return `[${literal(key)}]: { ${hidden}writable: ${writable}, configurable: ${configurable} }`;
  });
}

/** Gives a new object what the original has besides its contents. */
function restrictionOf(value: object): ((text: string) => string) | undefined {
  const properties = unusualProperties(value);
  // A typed array with elements can be neither sealed nor frozen.
  const lock = Object.isFrozen(value)
    ? "freeze"
    : Object.isSealed(value) && !types.isTypedArray(value)
      ? "seal"
      : !Object.isExtensible(value) && "preventExtensions";
  if (!lock && !properties.length) return undefined;
  return (text) => {
    const defined = properties.length
      ? `Object.defineProperties(${text}, { ${properties} })`
      : text;
    return lock ? `Object.${lock}(${defined})` : defined;
  };
}

/** The recipe of a value that has an identity; or, if it is not data, what it is. */
export function describeData(value: unknown): Recipe | string {
  if (typeof value === "symbol") {
    const key = Symbol.keyFor(value);
    return key === undefined ? "a symbol" : leaf(`Symbol.for(${literal(key)})`);
  }
  const recipe = objectRecipe(value as object);
  const restrict = typeof recipe !== "string" && restrictionOf(value as object);
  if (!restrict) return recipe;
  const { build, fill } = recipe as Recipe;
  return {
    ...(recipe as Recipe),
    build: (parts) => restrict(build(parts)),
    fill: fill && ((self, parts) => `${fill(self, parts)};${restrict(self)}`),
  };
}
