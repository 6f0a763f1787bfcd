/** Where the generator stands: at which data, in which keyword, and what a failure does there. */
import { $, bracket, lift, type Block, type Code, type Statements } from "staged-js";
import type { Keywords, Schema } from "../schema/schema.ts";
import { only, type Checker, type Errors } from "../support/errors.ts";
import { pointerStep } from "../support/json.ts";

/** The residual function that is being generated. */
export interface Host {
  /** Its parameter: how much of the stack its callers use, in the units of `MAX_DEPTH`. */
  readonly depth: Code<number>;
  /** What its own variables add to that. */
  readonly frameSize: number;
  /** Generates what follows a failure. Errors that it does not ask for are never built. */
  readonly onErrors: (errors: () => Code<Errors>) => Statements;
  /** The checker to call for a schema. */
  readonly checkerFor: (schema: Schema) => Code<Checker>;
  /** The same, where only the verdict matters. */
  readonly testerFor: (schema: Schema) => Code<Checker>;
}

/** A JSON Pointer from the host's data. It is a string unless a step comes from a loop. */
export type Path = string | (() => Code<string>);

export interface Cursor<T = unknown> {
  readonly data: Code<T>;
  readonly path: Path;
  readonly schema: Schema;
  readonly keyword: string;
  /** How many schemas enclose this one within the host. */
  readonly nesting: number;
  readonly host: Host;
}

/** The generator of each keyword, for data of type `T`. */
export type Rules<T> = {
  readonly [K in keyof Keywords]?: (value: Keywords[K], at: Cursor<T>) => Statements;
};

export const pathCode = (path: Path): Code<string> =>
  typeof path === "string" ? lift(path) : path();

const extend = (path: Path, step: Path): Path =>
  typeof path === "string" && typeof step === "string"
    ? path + step
    : () => (path ? bracket($(pathCode(path)) + $(pathCode(step))) : pathCode(step));

export function atProperty<T>(at: Cursor, key: string | Code<string>, data: Code<T>): Cursor<T> {
  const step = typeof key === "string" ? pointerStep(key) : () => bracket(pointerStep($(key)));
  return { ...at, data, path: extend(at.path, step) };
}

export function atItem(at: Cursor, index: number | Code<number>, data: Code): Cursor {
  const step = typeof index === "number" ? `/${index}` : () => bracket("/" + $(index));
  return { ...at, data, path: extend(at.path, step) };
}

export function fail({ host, path, schema, keyword }: Cursor): Statements {
  const schemaPath = schema.rejectsAll ? schema.location : `${schema.location}/${keyword}`;
  return host.onErrors(() => bracket(only({ path: $(pathCode(path)), keyword, schemaPath })));
}

export const failIf = (at: Cursor, isFaulty: Code<boolean>): Block =>
  bracket.block(() => {
    if ($(isFaulty)) $(fail(at));
  });

export const expect = (at: Cursor, isValid: Code<boolean>): Block =>
  failIf(at, bracket(!$(isValid)));
