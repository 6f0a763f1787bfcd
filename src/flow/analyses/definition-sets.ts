/** What the two representations of reaching definitions share. A definition is its step's number. */
import type { Assignment, Legend } from "../framework/legend.ts";
import { membersOf, type Union } from "./union.ts";

/** Stands for whatever a closure may assign. */
export const BY_CLOSURE = -1;

export const presentDefinitions = (set: Union, key: number, legend: Legend): Assignment[] =>
  membersOf(set).map((id) =>
    id === BY_CLOSURE
      ? { variable: legend.nameOf(key), statement: undefined }
      : legend.assignment(id),
  );
