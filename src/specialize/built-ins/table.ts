/** All that the specializer knows of the built-ins. One that is not here may do anything. */
import { TAKES_CALLBACK } from "../evaluate/properties.ts";
import * as hosted from "../hosted/hints.ts";
import * as protocols from "../hosted/protocols.ts";
import { Impact } from "../residual/code.ts";
import * as cells from "../source/cells.ts";
import { Type } from "../state/types.ts";
import * as arrays from "./arrays.ts";
import * as collections from "./collections.ts";
import * as copies from "./copies.ts";
import * as cursors from "./cursors.ts";
import * as definitions from "./definitions.ts";
import * as functions from "./functions.ts";
import * as generators from "./generators.ts";
import * as hints from "./hints.ts";
import * as iterators from "./iterators.ts";
import * as objects from "./objects.ts";
import * as patterns from "./patterns.ts";
import type { BuiltIn } from "./rule.ts";
import {
  ARRAY_ITERATOR,
  GENERATOR,
  ITERATOR,
  MAP_ITERATOR,
  SET_ITERATOR,
  TYPED_ARRAY,
} from "./standard.ts";

const { ANY, ARRAY, BIGINT, BOOLEAN, NULL, NUMBER, RECORD, STRING, SYMBOL, UNDEFINED } = Type;

type Cost = NonNullable<BuiltIn["cost"]>;

const sizeOf = (operand: unknown): number => (typeof operand === "string" ? operand.length + 1 : 1);

const linear: Cost = (operands) => operands.reduce((sum: number, one) => sum + sizeOf(one), 0);
const product: Cost = (operands) => operands.reduce((all: number, one) => all * sizeOf(one), 1);
const quadratic: Cost = (operands) => linear(operands) ** 2;
/** A replacement may hold the whole text, at each place in it. */
const replacing: Cost = (operands) =>
  product(operands) * (String(operands[2]).includes("$") ? sizeOf(operands[0]) : 1);
const repeating: Cost = ([text, count]) => sizeOf(text) * (1 + Math.abs(Number(count) || 0));
const padding: Cost = (operands) => linear(operands) + Math.abs(Number(operands[1]) || 0);

/** It depends on its operands alone, and cannot fail on plain primitives. */
const pure = (gives: number, cost = linear): BuiltIn => ({
  gives,
  cost,
  onPrimitives: Impact.PURE,
});
/** The same, but it may throw. */
const partial = (gives: number, cost = linear): BuiltIn => ({
  gives,
  cost,
  onPrimitives: Impact.LOCAL,
});

const { prototype: array } = Array;
const { prototype: string } = String;

/** The object that has them, their names, and what is known of them. A getter goes by its key. */
type Row = [object, string, BuiltIn];

const rows = (): Row[] => [
  [globalThis, "Array", { rule: arrays.create, construct: arrays.construct, gives: ARRAY }],
  [
    globalThis,
    "Object",
    { rule: objects.toObject, construct: objects.toObject, gives: Type.OBJECT },
  ],
  [globalThis, "RegExp", { rule: patterns.create, construct: patterns.create }],
  [globalThis, "Map", { construct: collections.create(Map) }],
  [globalThis, "Set", { construct: collections.create(Set) }],
  [globalThis, "WeakMap", { construct: collections.create(WeakMap) }],
  [globalThis, "Boolean", { rule: hints.toBoolean }],
  [globalThis, "String", { rule: hints.convertTo(STRING), ...pure(STRING) }],
  [globalThis, "Number", { rule: hints.convertTo(NUMBER), ...pure(NUMBER) }],
  [globalThis, "BigInt", partial(BIGINT, quadratic)],
  [globalThis, "Symbol", { gives: SYMBOL }],
  [globalThis, "Error TypeError RangeError SyntaxError", { gives: RECORD }],
  [globalThis, "isNaN isFinite", pure(BOOLEAN)],
  [globalThis, "parseInt parseFloat", pure(NUMBER)],
  [globalThis, "encodeURI encodeURIComponent decodeURI decodeURIComponent", partial(STRING)],

  [Function.prototype, "call", { rule: functions.call, isWorthGuarding: true }],
  [Function.prototype, "apply", { rule: functions.apply, isWorthGuarding: true }],
  [Function.prototype, "bind", { rule: functions.bind, gives: Type.FUNCTION }],
  [Reflect, "apply", { rule: functions.reflectApply }],
  [Reflect, "construct", { rule: functions.reflectConstruct, gives: Type.OBJECT }],
  [Reflect, "get", { rule: objects.reflectGet }],
  [Reflect, "ownKeys", { rule: objects.keys, gives: ARRAY }],
  [Reflect, "getPrototypeOf", { rule: objects.getPrototypeOf }],
  [
    Reflect,
    "set defineProperty deleteProperty setPrototypeOf",
    { changes: "argument", gives: BOOLEAN },
  ],

  [Object, "create", { rule: objects.create, gives: RECORD }],
  [Object, "is", { rule: objects.is, ...pure(BOOLEAN) }],
  [Object, "keys getOwnPropertyNames getOwnPropertySymbols", { rule: objects.keys, gives: ARRAY }],
  [Object, "values entries", { rule: copies.listing, gives: ARRAY }],
  [Object, "assign", { rule: objects.assign, changes: "argument", gives: Type.OBJECT }],
  [Object, "hasOwn", { rule: objects.hasOwn, gives: BOOLEAN }],
  [Object, "getPrototypeOf", { rule: objects.getPrototypeOf }],
  [Object, "defineProperty", { rule: definitions.defineProperty, changes: "argument" }],
  [Object, "defineProperties", { rule: definitions.defineProperties, changes: "argument" }],
  [Object, "setPrototypeOf", { changes: "argument" }],
  [
    Object.prototype,
    "hasOwnProperty propertyIsEnumerable",
    { rule: objects.hasOwn, gives: BOOLEAN },
  ],
  [Object.prototype, "isPrototypeOf", { rule: objects.isPrototypeOf, gives: BOOLEAN }],
  [Object.prototype, "toString", { rule: objects.toStringTag, gives: STRING }],

  [Array, "isArray", { rule: arrays.isArray }],
  [Array, "from", { rule: arrays.from }],
  [array, TAKES_CALLBACK, { rule: arrays.withCallback, isWorthGuarding: true }],
  [array, "at slice concat", { rule: arrays.reading }],
  [array, "includes", { rule: arrays.reading, gives: BOOLEAN }],
  [array, "indexOf", { rule: arrays.reading, gives: NUMBER }],
  [array, "join", { rule: arrays.reading, gives: STRING }],
  [array, "push unshift", { rule: arrays.rearranging, changes: "receiver", gives: NUMBER }],
  [array, "pop shift splice reverse", { rule: arrays.rearranging, changes: "receiver" }],
  [array, "sort", { rule: arrays.sort, changes: "receiver" }],
  [array, "fill copyWithin", { changes: "receiver" }],
  [TYPED_ARRAY, "length byteLength byteOffset", { rule: objects.internal, gives: NUMBER }],
  [TYPED_ARRAY, "set sort fill reverse copyWithin", { changes: "receiver" }],

  ...[Map, Set, WeakMap, WeakSet].flatMap((family): Row[] => [
    [family.prototype, "get size", { rule: collections.access(family) }],
    [family.prototype, "has", { rule: collections.access(family), gives: BOOLEAN }],
    [family.prototype, "set add delete", { rule: collections.access(family), changes: "receiver" }],
    [family.prototype, "clear", { changes: "receiver" }],
  ]),
  [Map.prototype, "forEach", { rule: collections.forEach(Map) }],
  [Set.prototype, "forEach", { rule: collections.forEach(Set) }],
  ...(
    [
      [Array, ARRAY_ITERATOR],
      [Map, MAP_ITERATOR],
      [Set, SET_ITERATOR],
    ] as const
  ).flatMap(([family, iterator]): Row[] => [
    [
      family.prototype,
      "keys values entries",
      { rule: iterators.iterate(family, iterator), gives: RECORD },
    ],
    [iterator, "next", { rule: iterators.next(iterator), gives: RECORD }],
  ]),

  [GENERATOR, "next throw return", { rule: generators.step }],

  [RegExp.prototype, "test", { rule: patterns.search, gives: BOOLEAN }],
  [RegExp.prototype, "exec", { rule: patterns.search, gives: ARRAY | NULL }],
  [
    RegExp.prototype,
    "source global ignoreCase multiline sticky unicode",
    { rule: objects.internal },
  ],
  [string, "match search", { rule: patterns.search }],
  [string, "split", { rule: patterns.search, cost: product, onPrimitives: Impact.PURE }],
  [
    string,
    "replace replaceAll",
    { rule: patterns.search, cost: replacing, onPrimitives: Impact.LOCAL },
  ],
  [string, "includes startsWith endsWith", pure(BOOLEAN, product)],
  [string, "indexOf lastIndexOf", pure(NUMBER, product)],
  [string, "charCodeAt", pure(NUMBER, () => 1)],
  [string, "codePointAt", pure(NUMBER | UNDEFINED, () => 1)],
  [string, "at", pure(STRING | UNDEFINED, () => 1)],
  [string, "charAt", pure(STRING, () => 1)],
  [string, "slice substring substr concat trim trimStart trimEnd", pure(STRING)],
  [string, "toLowerCase toUpperCase", pure(STRING)],
  [string, "toString valueOf", partial(STRING)],
  [string, "repeat", partial(STRING, repeating)],
  [string, "padStart padEnd", partial(STRING, padding)],
  [String, "fromCharCode", pure(STRING)],
  [String, "fromCodePoint", partial(STRING)],

  [Number, "isInteger isSafeInteger isFinite isNaN", { rule: hints.numberTest, ...pure(BOOLEAN) }],
  [Number.prototype, "toString toFixed toPrecision toExponential", partial(STRING)],
  [Math, "abs ceil clz32 floor fround imul max min round sign sqrt trunc", pure(NUMBER)],
  [
    Math,
    `acos acosh asin asinh atan atan2 atanh cbrt cos cosh exp expm1 hypot log log10 log1p log2 pow sin
    sinh tan tanh`,
    { ...pure(NUMBER), isApproximate: true },
  ],
  [Math, "random", { gives: NUMBER, onPrimitives: Impact.LOCAL }],
  [Date, "now", { gives: NUMBER }],
  [Date.prototype, "getTime valueOf", { rule: objects.internal, gives: NUMBER }],
  [Symbol, "for", partial(SYMBOL)],
  [JSON, "parse", partial(ANY)],
  [JSON, "stringify", pure(STRING | UNDEFINED)],

  [hosted, "usually", { rule: hints.usually }],
  [hosted, "isObject", { rule: hints.isObject }],
  [hosted, "isLength", { rule: hints.isLength }],
  [hosted, "isIndexed", { rule: hints.isIndexed }],
  [hosted, "charactersIfEarly", { rule: hints.charactersIfEarly }],
  [hosted, "snapshot", { rule: copies.snapshot, gives: RECORD }],
  [hosted, "hasTraps", { rule: hints.hasTraps }],
  [hosted, "toKey", { rule: hints.toKey, gives: STRING | SYMBOL }],
  [hosted, "listKeys", { rule: objects.keys, gives: ARRAY }],
  [hosted, "defineValue", { rule: definitions.defineValue }],
  [hosted, "streamKeys createSpecies", { gives: Type.OBJECT }],
  [protocols, "neverCloses", { rule: hints.neverCloses }],
  [protocols, "advance", { rule: cursors.advance }],
  [protocols, "current", { rule: cursors.current }],
  [protocols, "isStillThere", { rule: cursors.isStillThere }],
  [protocols, "lengthOf", { rule: cursors.lengthOf }],
  [protocols, "append", { rule: arrays.append }],
  [cells, "readPrivate", { rule: hints.readPrivate }],
  [cells, "writePrivate", { rule: hints.writePrivate }],
  [cells, "hasPrivate", { rule: hints.hasPrivate }],
];

let table: Map<unknown, BuiltIn> | undefined;

function index(): Map<unknown, BuiltIn> {
  const found = new Map<unknown, BuiltIn>();
  for (const [owner, names, builtIn] of rows())
    for (const name of names.split(/\s+/)) {
      const { get } = Object.getOwnPropertyDescriptor(owner, name) ?? {};
      // A bundler may have made the exports of a module getters.
      const isGetter = get && ![globalThis, hosted, protocols, cells].includes(owner as never);
      found.set(isGetter ? get : Reflect.get(owner, name), builtIn);
    }
  found.set(Reflect.get(ITERATOR, Symbol.iterator), { rule: (_, { receiver }) => receiver });
  found.delete(undefined);
  return found;
}

export const builtInOf = (callee: unknown): BuiltIn | undefined => (table ??= index()).get(callee);
