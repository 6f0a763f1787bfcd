/** What a hole holds once it is linked. Calls are what closures spend their time on, so leaves avoid one. */
import type { Closure, Frame } from "./frames.ts";
import type { Instruction } from "./instruction.ts";

/** A variable or a constant. All leaves have one shape, so V8 inlines `peek`. */
export interface Leaf {
  /** A constant has a frame of its own. */
  readonly frame: Frame | undefined;
  readonly distance: number;
  readonly index: number;
}

/** An expression's hole gets a closure or a leaf, and a statement's a closure or an instruction. */
export type Operand = Closure | Leaf | Instruction;

export const leaf = (frame: Frame | undefined, distance: number, index: number): Leaf => ({
  frame,
  distance,
  index,
});

export const isInstruction = (operand: Operand | undefined): operand is Instruction =>
  typeof operand === "object" && "run" in operand;

export function peek(leaf: Leaf, frame: Frame): unknown {
  frame = leaf.frame ?? frame;
  for (let { distance } = leaf; distance > 0; distance--) frame = frame[0] as Frame;
  return frame[leaf.index];
}

/** Hot code spells this out, because V8 learns what a call meets at each place in the source. */
export const evaluate = (operand: Operand, frame: Frame): unknown =>
  typeof operand === "function"
    ? operand(frame)
    : "run" in operand
      ? operand.run(frame)
      : peek(operand, frame);

export const toClosure = (operand: Operand): Closure =>
  typeof operand === "function" ? operand : (frame) => evaluate(operand, frame);
