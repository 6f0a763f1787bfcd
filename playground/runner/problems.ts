/** Describes what a program has thrown, and finds its place in the source. */
import { inspect } from "node-inspect-extracted";
import { StagingError } from "../../src/runtime/errors.ts";
import { FILE, positionOf, type Position, type Problem, type Program } from "../protocol.ts";
import type { Scripts } from "./scripts.ts";

const PLACE = new RegExp(`${FILE}:\\d+:\\d+`);

/** For `f(misspelt(2))`, V8 gives the place of `f`. So this takes the next use of the name. */
function useOfMissing(
  { message }: Error,
  frame: Position | undefined,
  { globals }: Program,
): Position | undefined {
  const uses = globals.filter(({ name }) => message === `${name} is not defined`);
  const isNext = ({ line, column }: Position): boolean =>
    !frame || (line - frame.line || column - frame.column) >= 0;
  return uses.find(isNext) ?? uses.at(-1);
}

function placesOf(error: Error, program: Program, scripts: Scripts): (Position | undefined)[] {
  const [frame] = scripts.framesOf(error);
  if (error instanceof ReferenceError) return [useOfMissing(error, frame, program) ?? frame];
  if (!(error instanceof StagingError)) return [frame ?? scripts.throwOf(error)];
  // This names the bracket that made the code, but the mistake is in the arithmetic on it.
  if (error.message.startsWith("Code is used as a number")) return [frame];
  // `not-early` has no bracket to name, and gives a statement's place in its message.
  const places = error.places.length ? error.places : (PLACE.exec(error.message) ?? []);
  return places.length ? places.map(positionOf) : [frame];
}

export function toProblem(thrown: unknown, program: Program, scripts: Scripts): Problem {
  const isError = thrown instanceof Error;
  const places = isError ? placesOf(thrown, program, scripts) : [scripts.throwOf(thrown)];
  const code = thrown instanceof StagingError ? ` ${thrown.code}` : "";
  return {
    severity: "error",
    message: isError ? `${thrown.name}${code}: ${thrown.message}` : `Uncaught ${inspect(thrown)}`,
    places: places.filter((place) => place !== undefined),
  };
}
