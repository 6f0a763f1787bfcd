/**
 * Finishes one call that was unfolded: its routine, as a function that starts in the middle.
 *
 * That function's parameters are the live registers. Every call in it goes to the real callee.
 */
import { entry, memoize } from "../../tree/memo.ts";
import { standardPath } from "../built-ins/standard.ts";
import {
  HOLE,
  NO_REGISTER,
  successorsOf,
  type Definition,
  type Instruction,
  type Pause,
  type Routine,
} from "../lower/instructions.ts";
import { liveBefore, liveDuring, valuesAfter } from "../lower/liveness.ts";
import { Cell } from "../source/cells.ts";
import { madeBy } from "../state/recipes.ts";
import { lazyMakerOf } from "./copy.ts";
import { toGenerator } from "./generators.ts";
import { keepingLastMatch } from "./last-match.ts";
import { Source } from "./print.ts";

const UNARY: Record<string, (operand: string) => string> = {
  nullish: (operand) => `${operand} === null || ${operand} === undefined`,
  text: (operand) => `\`\${${operand}}\``,
  numeric: (operand) => `-(-${operand})`,
  "++": (operand) => `(scratch = ${operand}, ++scratch)`,
  "--": (operand) => `(scratch = ${operand}, --scratch)`,
};

const keyText = (key: string): string =>
  key === "__proto__" ? '["__proto__"]' : JSON.stringify(key);

/** Gives other code for an instruction, from that of its operands and that for the whole. */
export type Rewrite = (
  instruction: Instruction,
  pc: number,
  operands: string[],
  plain: string,
  source: Source,
) => string;

const operandsOf = (routine: Routine, { operands }: Instruction, source: Source): string[] =>
  operands.map((operand) => {
    const value = routine.constants[~operand];
    if (operand >= 0 || value === HOLE) return operand < 0 ? "" : `r${operand}`;
    return standardPath(value) || source.refer(value);
  });

export function expressionOf(
  routine: Routine,
  { op, operands, detail }: Instruction,
  texts: string[],
  source: Source,
  nameOf = (register: number): string => `r${register}`,
): string {
  const [first, second, third] = texts as [string, string, string];
  const rest = texts.slice(2).join(", ");
  switch (op) {
    case "cell":
      return `new ${source.refer(Cell)}(${first})`;
    case "load":
      return `${first}.value`;
    case "store":
      return `${first}.value = ${second}`;
    case "initialize":
      return `${first}.current = ${second}`;
    case "global":
      return `${source.apart(`() => ${detail}`)}()`;
    case "assignGlobal":
      return `${source.apart(`function () { ${detail} = this; }`)}.call(${first})`;
    case "unary":
      return UNARY[detail as string]?.(first) ?? `${detail} ${first}`;
    case "binary":
      return `${first} ${detail} ${second}`;
    case "get":
      return `${first}[${second}]`;
    case "set":
      return `${first}[${second}] = ${third}`;
    case "delete":
      return `delete ${first}[${second}]`;
    case "object":
      return `{ ${texts.map((text, at) => `${keyText((detail as string[])[at]!)}: ${text}`)} }`;
    case "array":
      return `[${texts.map((text) => `${text},`).join(" ")}]`;
    case "spread":
      return `{ ...${first}, ...${second} }`;
    case "regexp":
      return detail as string;
    case "closure":
      return `${source.refer(lazyMakerOf(detail as Definition))}(${texts.join(", ")})`;
    case "call":
      return operands[1] === ~0
        ? `(0, ${first})(${rest})`
        : `Reflect.apply(${first}, ${second}, [${rest}])`;
    case "new":
      return `new ${first}(${rest})`;
    case "await":
      return `yield ${first}`;
    case "pause": {
      const point = detail as Pause;
      const registers = liveDuring(routine, point.pc).map(nameOf);
      const next = `${source.refer(continuerOf(point))}(${registers.join(", ")})`;
      return point.isFirst
        ? `${source.refer(toGenerator)}(${first}, { rest: ${next} })`
        : `[${first}, ${next}]`;
    }
    default:
      return first ?? "0";
  }
}

function statementOf({ op, to, targets }: Instruction, value: string): string {
  const [yes, no] = targets.map(({ pc }) => `{ pc = ${pc}; continue; }`);
  if (op === "jump") return yes!;
  if (op === "pause") return `return ${value};`;
  if (op === "branch") return `if (${value}) ${yes} else ${no}`;
  if (op === "return" || op === "throw") return `${op} ${value};`;
  return to === NO_REGISTER ? `${value};` : `r${to} = ${value};`;
}

export function reachedFrom({ instructions }: Routine, starts: Iterable<number>): number[] {
  const reached = new Set(starts);
  for (const pc of reached) {
    const instruction = instructions[pc]!;
    if (instruction.op === "pause") continue;
    for (const next of successorsOf(instruction, pc)) reached.add(next);
    if (instruction.handler) reached.add(instruction.handler.label.pc);
  }
  return Array.from(reached).sort((a, b) => a - b);
}

type Resumed = (...registers: unknown[]) => unknown;

/** It takes the `leading` parameters, and then the registers that are live at `start`. */
export function compileFrom(
  routine: Routine,
  start: number,
  leading: string[] = [],
  rewrite?: Rewrite,
): Resumed {
  const { instructions, thrown, isAsync, isSloppy } = routine;
  const source = new Source();
  const reached = reachedFrom(routine, [start]);
  const parameters = liveBefore(routine, start);
  const locals = new Set([thrown, ...reached.map((pc) => instructions[pc]!.to)]);
  const catches = reached.some((pc) => instructions[pc]!.handler);
  const lines = reached.map((pc) => {
    const instruction = instructions[pc]!;
    const label = instruction.joins || pc === start ? `case ${pc}: ` : "";
    const handler = catches ? `handler = ${instruction.handler?.label.pc ?? -1}; ` : "";
    const operands = operandsOf(routine, instruction, source);
    const plain = expressionOf(routine, instruction, operands, source);
    return (
      label +
      handler +
      statementOf(instruction, rewrite?.(instruction, pc, operands, plain, source) ?? plain)
    );
  });
  const names = (registers: Iterable<number>): string[] => Array.from(registers, (at) => `r${at}`);
  const declared = names(Array.from(locals).filter((at) => at >= 0 && !parameters.includes(at)));
  const cases = `switch (pc) {\n${lines.join("\n")}\n}`;
  const rescue = `catch (error) { if (handler < 0) throw error; r${thrown} = error; pc = handler; }`;
  // An async function yields what it awaits: a second async function would take more ticks.
  const text = `function${isAsync ? "*" : ""} (${[...leading, ...names(parameters)].join(", ")}) {
    let ${["scratch", "handler", `pc = ${start}`, ...declared].join(", ")};
    for (;;) ${catches ? `try { ${cases} } ${rescue}` : cases}
  }`;
  return source.evaluate(text, isSloppy);
}

/** Has `compile` run once for each position of each routine. */
export function oncePerPosition<T>(compile: (routine: Routine, pc: number) => T): typeof compile {
  const compiledOf = memoize((_: Routine) => new Map<number, T>());
  return (routine, pc) => entry(compiledOf(routine), pc, () => compile(routine, pc));
}

/** It takes the registers that are live before `pc`, in their order. */
export const resumeAt = /*#__PURE__*/ oncePerPosition(compileFrom);

/** Gives a function from the registers that a pause keeps to its continuation. */
export const continuerOf = /*#__PURE__*/ memoize((point: Pause) => {
  let resumed: Resumed | undefined;
  const continuer =
    (...kept: unknown[]): Resumed =>
    (signal) => {
      resumed ??= keepingLastMatch(() => resumeAt(point.routine, point.pc + 1));
      return resumed(...valuesAfter(point, kept, signal));
    };
  return madeBy({ kind: "continuer", point }, continuer);
});
