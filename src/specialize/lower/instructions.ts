/**
 * The form that the evaluator runs: a function as a list of simple instructions over registers.
 *
 * So a call in progress is plain data, a position and some registers, which an exit can resume.
 *
 *     (x) => f(x) + 1        0  r2 = load r0
 *                            1  r3 = call r2 undefined r1
 *                            2  r4 = binary + r3 1
 *                            3  return r4
 */
import type { Node } from "../../tree/nodes.ts";
import type { Unit } from "../source/unit.ts";

/** A register, or the complement of an index into the routine's constants. */
export type Operand = number;

/** Each operation, with its operands; and after a semicolon, its `detail`. */
export type Op =
  | "move" // value
  | "cell" // value; a `Sharing`
  | "load" // cell
  | "store" // cell, value; whether it is the last store
  | "initialize" // the same, and it ends the dead zone
  | "global" // ; the name, or `typeof` and the name
  | "assignGlobal" // value; the name
  | "unary" // value; an operator, or `nullish`, `text` or `numeric`
  | "binary" // left, right; the operator
  | "get" // object, key
  | "set" // object, key, value
  | "delete" // object, key
  | "object" // …values; the keys
  | "array" // …values, with `HOLE` for a missing one
  | "spread" // a new object, and one to copy into it; gives the former, or a copy of it
  | "regexp" // ; the literal's text
  | "closure" // …cells; a `Definition`
  | "call" // callee, receiver, …arguments; the callee's name
  | "new" // callee, new.target, …arguments; the callee's name
  | "await" // value
  | "pause" // what to yield, or at the start the generator's prototype; a `Pause`. It gives a `Signal`
  | "observe" // the value, unless the expression is only beginning; the expression
  | "loop" // ; a `Loop`. It is the target of the loop's only backward jump
  | "jump"
  | "branch" // test; the `Loop`, if it is that one's own test
  | "return" // value
  | "throw"; // value

export const HOLE: unique symbol = /*#__PURE__*/ Symbol("hole");

/** What a block of statements gives when it runs off its end, and so does not return. */
export const FELL_THROUGH: unique symbol = /*#__PURE__*/ Symbol("fell through");

export const NO_REGISTER = -1;

export interface Label {
  pc: number;
}

export interface Handler {
  /** The code there finds the error in the routine's register `thrown`. */
  readonly label: Label;
  /** If it only closes an iterator: the register with that, or with `undefined` if there is no need. */
  readonly closable: number;
  readonly outer: Handler | undefined;
}

export interface Instruction {
  readonly op: Op;
  readonly to: number;
  readonly operands: readonly Operand[];
  readonly detail: unknown;
  /** Of a jump, or of a branch: where it goes if the test is truthy, and if it is not. */
  readonly targets: readonly Label[];
  readonly handler: Handler | undefined;
  readonly statement: Node;
  /** If a jump leads here: the statement whose paths meet. */
  readonly joins: Node | undefined;
}

/** Its instructions are those from `head` to `last`, which jumps back. */
export interface Loop {
  readonly head: number;
  last: number;
  readonly name: string;
}

/** Where a generator stops, and goes on. */
export interface Pause {
  routine: Routine;
  readonly pc: number;
  readonly isFirst: boolean;
}

/** How closures share a variable. */
export interface Sharing {
  readonly name: string;
  /** Whether it never changes again. */
  readonly isFinal: boolean;
  readonly isAssignedInside: boolean;
}

/** A function, a class or an elaborate object literal, as an expression that makes one. */
export interface Definition {
  readonly unit: Unit;
  readonly at: Node;
  /** The variables that it closes over, in the order of their cells. */
  readonly free: readonly number[];
  /** The `name` that its place gives it. */
  readonly name: string;
  readonly isSloppy: boolean;
}

/** The registers that a caller fills. One that the code does not use is `NO_REGISTER`. */
export interface Inputs {
  readonly cells: readonly number[];
  readonly parameters: readonly number[];
  readonly rest: number;
  readonly receiver: number;
  readonly arguments: number;
  readonly newTarget: number;
  readonly callee: number;
  readonly home: number;
}

export interface Routine {
  readonly unit: Unit;
  readonly definition: Node;
  /** The variables that it closes over, in the order of their cells. */
  readonly free: readonly number[];
  readonly instructions: readonly Instruction[];
  readonly constants: readonly unknown[];
  /** By register: the name of its variable, or nothing. */
  readonly names: readonly string[];
  readonly inputs: Inputs;
  readonly thrown: number;
  readonly isSloppy: boolean;
  /** Whether other code may get its `arguments`, which in sloppy mode has the function as `callee`. */
  readonly exposesCallee: boolean;
  readonly isAsync: boolean;
  readonly isGenerator: boolean;
  readonly isHosted: boolean;
}

/** Why a function cannot be lowered. */
export class Obstacle {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** The positions that may run next, unless it throws. */
export function successorsOf({ op, targets }: Instruction, pc: number): number[] {
  if (targets.length) return targets.map((target) => target.pc);
  return op === "return" || op === "throw" ? [] : [pc + 1];
}
