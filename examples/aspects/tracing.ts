/** Tracing for the staged interpreter, which knows nothing of it. */
import { $, bracket, hoist, type Code } from "staged-js";
import { definitionOf, stageFunction } from "../interpreter/index.ts";
import type { NumberFunction, Program } from "../interpreter/index.ts";
import { around, define, type Advice, type Instance, type Pointcut } from "./index.ts";

/** The functions of an interpreted program, by name, in a form that advice can select. */
export function advisable(program: Program): (name: string) => Instance<NumberFunction> {
  const instances = new Map<string, Instance<NumberFunction>>();
  function instanceOf(name: string): Instance<NumberFunction> {
    const definition = definitionOf(program, name);
    const instance =
      instances.get(name) ??
      define(name, ({ direct }) =>
        stageFunction(definition, (callee) => direct(instanceOf(callee))),
      )();
    instances.set(name, instance);
    return instance;
  }
  return instanceOf;
}

/** Logs each selected call and its result, indented by the traced calls that it is inside. */
export function tracing(
  pointcuts: readonly Pointcut<NumberFunction>[],
  log: Code<(line: string) => void>,
): Advice<NumberFunction> {
  const state = hoist(bracket({ depth: 0 }));
  return around("tracing", pointcuts, ({ name, proceed }) =>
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
    }),
  );
}
