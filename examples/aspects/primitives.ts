/** Each primitive's type, and its code. Those whose names are words are the built-in functions. */
import { $, bracket, type Code } from "staged-js";
import { parseType } from "./parse.ts";
import { cellOf, divide, fromText, toList, toText } from "./runtime.ts";
import { arrow, fresh, listOf, tupleOf, type Type } from "./types.ts";

// AspectFun's inference has checked this code, and TypeScript cannot know its types.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Value = Code<any>;

interface Primitive {
  readonly type: string | ((operands: number) => Type);
  /** Whether it gets its operands as thunks. */
  readonly isLazy?: boolean;
  readonly emit: (operands: Value[], write: Value) => Value;
}

const strict = (type: string, emit: (a: Value, b: Value, c: Value) => Value): Primitive => ({
  type,
  emit: (operands) => emit(...(operands as [Value, Value, Value])),
});

const [ARITHMETIC, TEST, LOGIC] = [
  "Int -> Int -> Int",
  "Int -> Int -> Bool",
  "Bool -> Bool -> Bool",
];

const printing = (end: string): Primitive => ({
  type: "[Char] -> ()",
  emit: ([text], write) => bracket(($(write)(toText($(text!)) + end), [])),
});

function tupleType(length: number): Type {
  const parts = Array.from({ length }, () => fresh());
  return arrow(parts, tupleOf(parts));
}

const listType = (length: number, item = fresh()): Type =>
  arrow(Array(length).fill(item), listOf(item));

export const PRIMITIVES = new Map<string, Primitive>(
  Object.entries({
    "+": strict(ARITHMETIC, (a, b) => bracket($(a) + $(b))),
    "-": strict(ARITHMETIC, (a, b) => bracket($(a) - $(b))),
    "*": strict(ARITHMETIC, (a, b) => bracket($(a) * $(b))),
    "/": strict(ARITHMETIC, (a, b) => bracket(divide($(a), $(b)))),
    "==": strict(TEST, (a, b) => bracket($(a) === $(b))),
    "/=": strict(TEST, (a, b) => bracket($(a) !== $(b))),
    "<": strict(TEST, (a, b) => bracket($(a) < $(b))),
    "<=": strict(TEST, (a, b) => bracket($(a) <= $(b))),
    ">": strict(TEST, (a, b) => bracket($(a) > $(b))),
    ">=": strict(TEST, (a, b) => bracket($(a) >= $(b))),
    "&&": strict(LOGIC, (a, b) => bracket($(a) && $(b))),
    "||": strict(LOGIC, (a, b) => bracket($(a) || $(b))),
    if: strict("Bool -> a -> a -> a", (test, yes, no) => bracket($(test) ? $(yes) : $(no))),
    ";": strict("a -> b -> b", (a, b) => bracket(($(a), $(b)))),
    "<;": strict("a -> b -> a", (a, b) => bracket([$(a), $(b)][0])),
    '"': strict("() -> [Char]", (text) => bracket(fromText($(text)))),
    ":": { type: "a -> [a] -> [a]", isLazy: true, emit: (parts) => bracket($(parts)) },
    "()": { type: tupleType, isLazy: true, emit: (parts) => bracket($(parts)) },
    "[]": { type: listType, isLazy: true, emit: (items) => bracket(toList($(items))) },
    head: strict("[a] -> a", (list) => bracket(cellOf($(list))[0]())),
    tail: strict("[a] -> [a]", (list) => bracket(cellOf($(list))[1]())),
    null: strict("[a] -> Bool", (list) => bracket($(list) === null)),
    fst: strict("(a, b) -> a", (pair) => bracket($(pair)[0]())),
    snd: strict("(a, b) -> b", (pair) => bracket($(pair)[1]())),
    show: strict("Int -> [Char]", (number) => bracket(fromText(String($(number))))),
    print: printing(""),
    println: printing("\n"),
  } satisfies Record<string, Primitive>),
);

export function signatureOf(name: string, operands = 1): Type | undefined {
  const type = PRIMITIVES.get(name)?.type;
  return typeof type === "string" ? parseType(type) : type?.(operands);
}
