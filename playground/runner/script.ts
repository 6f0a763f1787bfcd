/** Runs a compiled program, and leads from its errors back to the source. */
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { inspect } from "node-inspect-extracted";
import { StagingError } from "../../src/runtime/errors.ts";
import { positionOf, type Position, type Problem, type Program } from "../protocol.ts";

type Exports = Record<string, unknown>;
type Body = (require: unknown, exports: Exports) => Promise<void>;

export async function execute({ script }: Program, require: unknown): Promise<Exports> {
  const exports: Exports = {};
  // The wrapper takes one line, where that of `Function` differs between engines.
  const text = `(async function (require, exports) {\n${script}\n})\n//# sourceURL=program.js`;
  await ((0, eval)(text) as Body)(require, exports);
  return exports;
}

/** The innermost frame of the stack that is in the program. */
function thrownAt({ stack = "" }: Error, { sourceMap }: Program): Position | undefined {
  const [, line, column] = /\bprogram\.js:(\d+):(\d+)/.exec(stack) ?? [];
  if (!line || Number(line) < 2) return undefined;
  const position = { line: Number(line) - 1, column: Number(column) - 1 };
  const original = originalPositionFor(new TraceMap(sourceMap), position);
  return original.line ? { line: original.line, column: original.column + 1 } : undefined;
}

export function toProblem(thrown: unknown, program: Program): Problem {
  if (!(thrown instanceof Error))
    return { severity: "error", message: `Uncaught ${inspect(thrown)}`, places: [] };
  const isStaging = thrown instanceof StagingError;
  const places =
    isStaging && thrown.places.length ? thrown.places.map(positionOf) : [thrownAt(thrown, program)];
  return {
    severity: "error",
    message: `${thrown.name}${isStaging ? ` ${thrown.code}` : ""}: ${thrown.message}`,
    places: places.filter((place) => place !== undefined),
  };
}
