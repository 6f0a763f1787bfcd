/** What the two representations of reaching definitions share. A definition is its step's number. */
import type { Assignment, Legend } from "../framework/legend.ts";
import type { Reader, Writer } from "../../tree/packing.ts";
import { membersOf, type Union } from "./union.ts";

/** Stands for whatever a closure may assign. */
export const BY_CLOSURE = -1;

export const presentDefinitions = (set: Union, key: number, legend: Legend): Assignment[] =>
  membersOf(set).map((id) =>
    id === BY_CLOSURE
      ? { variable: legend.nameOf(key), statement: undefined }
      : legend.assignment(id),
  );

export function writeDefinitions(set: Union, out: Writer): void {
  let previous = BY_CLOSURE;
  out.list(membersOf(set), (id) => {
    out.number(id - previous);
    previous = id;
  });
}

export function parseDefinitions(input: Reader): Union {
  let id = BY_CLOSURE;
  return { members: input.list(() => (id += input.number())), offset: 0 };
}
