/** The tree of a kernel's marks. It gives each mark a column of the cache, and each loop a size. */
import { bracket, lift, show, type Block, type Code } from "staged-js";
import { block, runPass, type Kernel, type Pass } from "./marks.ts";

/** The marks that stand directly in one loop's body, or outside all loops, in order. */
export interface Outline {
  /** The column of each `early` mark. */
  readonly values: readonly number[];
  readonly loops: readonly Loop[];
  /** The operations in the late code, with no loop unrolled. */
  readonly size: number;
}

export interface Loop {
  readonly column: number;
  readonly body: Outline;
}

export interface KernelOutline extends Outline {
  readonly columns: { readonly values: number; readonly loops: number };
}

const TOKEN = /\d[\w.]*|[\w$]+\(?|[-+*/%<>&|^?]+|[=!]=+|[[.]/g;
/** A loop is little bytecode, but V8 takes as long to optimize one as dozens of operations. */
const LOOP_SIZE = 40;

/**
 * Counts operators, accesses and calls. Each is about ten bytes of V8's bytecode, whereas characters
 * would depend on the names. The parser folds an operator between two numbers, so that one is free.
 */
function countOperations(code: Code | Block): number {
  const tokens: string[] = show(code).match(TOKEN) ?? [];
  const isNumber = (index: number): boolean => /^\d/.test(tokens[index] ?? "");
  const isFolded = (index: number): boolean => isNumber(index - 1) && isNumber(index + 1);
  return tokens.filter((token, index) => /[^\w$]$/.test(token) && !isFolded(index)).length;
}

export function outlineOf<Input>(kernel: Kernel<Input, unknown>): KernelOutline {
  const columns = { values: 0, loops: 0 };

  function survey(generate: (pass: Pass) => Code | Block): Outline {
    const values: number[] = [];
    const loops: Loop[] = [];
    const lateCode = generate({
      early() {
        values.push(columns.values++);
        return lift(0);
      },
      loop(_count, body) {
        loops.push({ column: columns.loops++, body: survey((pass) => body(lift(0), pass)) });
        return block([]);
      },
    });
    const ownSize = countOperations(lateCode) + values.length;
    return { values, loops, size: loops.reduce((sum, loop) => sum + sizeOf(loop), ownSize) };
  }

  // This code is measured and never run, so a number can stand in for any input.
  return { ...survey((pass) => runPass(kernel, bracket(0 as Input), pass)), columns };
}

export const sizeOf = (loop: Loop): number => loop.body.size + LOOP_SIZE;

export type LoopBody = Parameters<Pass["loop"]>[1];

/** A pass that pairs each mark with its place in the outline. */
export function follow(
  outline: Outline,
  early: (column: number, value: Code<number>) => Code<number>,
  loop: (loop: Loop, body: LoopBody, count: Code<number>) => Block,
): Pass {
  const values = outline.values.values();
  const loops = outline.loops.values();
  return {
    early: (value) => early(next(values), value),
    loop: (count, body) => loop(next(loops), body, count),
    finish() {
      if (!values.next().done || !loops.next().done) throw changedMarks();
    },
  };
}

const changedMarks = (): Error => new Error("A kernel must make the same marks on every call");

function next<T>(marks: Iterator<T, unknown>): T {
  const result = marks.next();
  if (result.done) throw changedMarks();
  return result.value;
}
