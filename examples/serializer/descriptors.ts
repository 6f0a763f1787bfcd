/**
 * Staged reflection (Mint, sections 2.2 and 4.4). A descriptor exists for the generator alone: it
 * takes the code of a value apart, and leaves nothing but the reads of its fields behind.
 */
import { $, bracket, lambda, letIn, lift, recursive, type Code } from "staged-js";
import { returning, trim, type Control, type Piece } from "./pieces.ts";
import { dateText, numberText, stringBody } from "./primitives.ts";

/** Describes the values of type `T`. */
export interface Type<in T> {
  readonly write: (value: Code<T>) => Piece[];
  /** For a type with `undefined`, which an object leaves out. `member` adds the key and comma. */
  readonly writeIfDefined?: (value: Code<T>, member: (pieces: Piece[]) => Piece[]) => Piece[];
}

/** The code of a function that gives the JSON of a value. */
export const serializer = <T>(type: Type<T>): Code<(value: T) => string> =>
  lambda<T, string>(1, ([value]) => returning(type.write(value!)));

export const string: Type<string> = {
  write: (value) => ['"', bracket(stringBody($(value))), '"'],
};

export const number: Type<number> = { write: (value) => [bracket(numberText($(value)))] };

export const date: Type<Date> = { write: (value) => [bracket($(dateText)($(value)))] };

export const boolean: Type<boolean> = {
  write: (value) => [
    (emit, before, after) =>
      emit(
        bracket($(value) ? $(lift(`${before}true${after}`)) : $(lift(`${before}false${after}`))),
      ),
  ],
};

/** For a type that has no `undefined`; write `optional(nullable(type))` for both. */
export const nullable = <T extends NonNullable<unknown>>(type: Type<T>): Type<T | null> => ({
  write: (value) => [
    (emit, before, after) =>
      bracket.block(() => {
        const maybe = $(value);
        if (maybe === null) $(emit(before, "null", after));
        else $(emit(before, ...type.write(bracket(maybe)), after));
      }),
  ],
});

const ifDefined =
  <T>(value: Code<T | undefined>, write: (value: Code<T>) => Piece[], otherwise: string): Control =>
  (emit, before, after) =>
    bracket.block(() => {
      const maybe = $(value);
      if (maybe === undefined) $(emit(before, otherwise, after));
      else $(emit(before, ...write(bracket(maybe)), after));
    });

export const optional = <T>(type: Type<T>): Type<T | undefined> => ({
  write: (value) => [ifDefined(value, type.write, "null")],
  writeIfDefined: (value, member) => [
    ifDefined(value, (defined) => member(type.write(defined)), ""),
  ],
});

/** `JSON.stringify` writes this many numbers faster than strings can be joined. */
const MANY_NUMBERS = 16;

export function array<T>(element: Type<T>): Type<readonly T[]> {
  /** The end of one element, the comma and the start of the next are one piece of text. */
  const loop =
    (items: Code<readonly T[]>): Control =>
    (emit, before, after) =>
      letIn(bracket($(items)[0]!), (item) => {
        const [head, middle, tail] = trim(element.write(item));
        return bracket.block(() => {
          $(emit(before, head));
          for (let next = 1; ; next++) {
            $(emit(...middle));
            if (next >= $(items).length) break;
            $.ref(item).value = $(items)[next]!;
            $(emit(tail, ",", head));
          }
          $(emit(tail, after));
        });
      });

  function filled(items: Code<readonly T[]>): Piece[] {
    if (!Object.is(element, number)) return ["[", loop(items), "]"];
    return [
      (emit, before, after) =>
        bracket.block(() => {
          if ($(items).length >= MANY_NUMBERS)
            $(emit(before, bracket(JSON.stringify($(items))), after));
          else $(emit(before, "[", loop(items), "]", after));
        }),
    ];
  }

  return {
    write: (value) => [
      (emit, before, after) =>
        bracket.block(() => {
          const items = $(value);
          if (!Array.isArray(items))
            throw new TypeError(`Expected an array, but found ${typeof items}`);
          if (items.length === 0) $(emit(before, "[]", after));
          else $(emit(before, ...filled(bracket(items)), after));
        }),
    ],
  };
}

/**
 * A type that contains itself, or one that is defined later. It becomes a residual function,
 * where any other type is written in line.
 */
export function lazy<T extends NonNullable<unknown> | null>(type: () => Type<T>): Type<T> {
  const writer = recursive(() => serializer(type()));
  return { write: (value) => [bracket($(writer(type))($(value)))] };
}
