/** Descriptors of records and classes. */
import { $, bracket, letIn, type Code } from "staged-js";
import type { Type } from "./descriptors.ts";
import type { Piece } from "./pieces.ts";

/** A descriptor for each of the named fields of `T`. */
export type Fields<T, Name extends keyof T = keyof T> = { readonly [N in Name]: Type<T[N]> };

/** A key and its value. It hides the value's type, so that one list can hold all of an object's. */
export interface Member {
  readonly isOptional: boolean;
  /** Writes the member between `before` and `after`, or nothing if it is absent. */
  readonly write: (before: Piece[], after: Piece[]) => Piece[];
}

export const member = <T>(key: string, type: Type<T>, value: Code<T>): Member => ({
  isOptional: type.writeIfDefined !== undefined,
  write(before, after) {
    const keyed = (pieces: Piece[]): Piece[] => [
      ...before,
      `${JSON.stringify(key)}:`,
      ...pieces,
      ...after,
    ];
    return type.writeIfDefined?.(value, keyed) ?? keyed(type.write(value));
  },
});

/** A member that is always there settles every comma: they follow earlier members, and precede later ones. */
export function separated(members: readonly Member[]): Piece[] {
  const anchor = members.length > 1 ? members.findIndex(({ isOptional }) => !isOptional) : 0;
  if (anchor >= 0) {
    return members.flatMap(({ write }, index) =>
      write(index > anchor ? [","] : [], index < anchor ? [","] : []),
    );
  }
  return [
    (emit, before, after) =>
      letIn(bracket(0), (count) => {
        const comma = bracket($.ref(count).value++ ? "," : "");
        return emit(before, ...members.flatMap(({ write }) => write([comma], [])), after);
      }),
  ];
}

/** Mint's `FieldCode.get`. An absent field must not be found on `Object.prototype`. */
const fieldOf = <T, Name extends keyof T>(owner: Code<T>, name: Name): Code<T[Name]> =>
  name in Object.prototype
    ? bracket(Object.getOwnPropertyDescriptor($(owner), name)?.value)
    : bracket($(owner)[name]);

function record<T, Name extends keyof T>(types: Fields<T, Name>): Type<T> {
  const fields: ((owner: Code<T>) => Member)[] = [];
  for (const name in types) {
    const type = types[name];
    if (typeof type?.write !== "function")
      throw new TypeError(`The field ${name} has no descriptor`);
    fields.push((owner) => member(name, type, fieldOf(owner, name)));
  }
  return { write: (value) => ["{", ...separated(fields.map((field) => field(value))), "}"] };
}

/** An object with these fields, which are written in this order. */
export const object = <T>(fields: { readonly [Name in keyof T]-?: Type<T[Name]> }): Type<T> =>
  record<T, keyof T>(fields);

/** An instance of the class. The checker holds each descriptor to the type of its field. */
export function instance<T, Name extends keyof T>(
  constructor: abstract new (...args: never) => T,
  fields: Fields<T, Name>,
): Type<T> {
  if ("toJSON" in constructor.prototype)
    throw new TypeError(`${constructor.name} has a toJSON method, so its fields are not its JSON`);
  return record(fields);
}
