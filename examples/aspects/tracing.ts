/** Tracing for the staged interpreter, which knows nothing of it. */
import { $, bracket, hoist, recursive, type Code } from "staged-js";
import { definitionOf, stageFunction, type Functions } from "../interpreter/index.ts";
import type { NumberFunction, Program } from "../interpreter/index.ts";

/** The entry's code. It logs each call of the `selected` functions, indented by those that it is inside. */
export function traced(
  program: Program,
  entry: string,
  selected: readonly string[],
  log: Code<(line: string) => void>,
): Code<NumberFunction> {
  const state = hoist(bracket({ depth: 0 }));
  const around = (name: string, proceed: Code<NumberFunction>): Code<NumberFunction> =>
    bracket((...args: number[]) => {
      const indent = "  ".repeat($(state).depth++);
      try {
        $(log)(`${indent}${name}(${args.join(", ")})`);
        const result = $(proceed)(...args);
        $(log)(`${indent}= ${result}`);
        return result;
      } finally {
        $(state).depth--;
      }
    });
  return recursive((name: string, self: Functions) => {
    const body = stageFunction(definitionOf(program, name), self);
    return selected.includes(name) ? around(name, body) : body;
  })(entry);
}
