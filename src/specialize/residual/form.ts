/**
 * The residual code as the evaluator writes it: procedures, each a graph of blocks.
 *
 * An operation sets a variable that nothing else sets. Where paths meet, each jump instead moves its
 * own value into a variable that they share. A procedure sees no variable but its own.
 */
import type { Node } from "../../tree/nodes.ts";
import type { Definition, Routine } from "../lower/instructions.ts";
import type { Observation } from "../observer.ts";
import type { Frame } from "../state/frames.ts";
import type { Table } from "../state/table.ts";
import type { Assumption, Contents, Value } from "../state/values.ts";
import type { Impact } from "./code.ts";

/** All that it takes to finish a call as the original would. */
export interface Exit {
  /** The innermost call, which leads to the others. */
  readonly frame: Frame;
  readonly heap: Table<Contents>;
  /** The variables that those hold, which the residual code passes on. */
  readonly args: readonly Node[];
  readonly assumption?: Assumption;
}

/** How calls come into a function that the code gives. It is all that it takes to specialize that again. */
export interface Entrance {
  readonly routine: Routine;
  readonly cells: readonly Value[];
  readonly heap: Table<Contents>;
  /** Whether the function has no code of its own, and waits for calls to learn from. */
  readonly waits: boolean;
  /** Above the numbers of those values. */
  readonly nextId: number;
  /** The variables that the function's first line passes on, and which of them fill its registers. */
  readonly args: readonly Node[];
  readonly variables: ReadonlyMap<number, Node>;
}

export interface Operation {
  readonly kind: "operation";
  readonly result: Node;
  /** With a `procedure`: the array of its inputs. */
  code: Node;
  readonly impact: Impact;
  readonly place: string;
  /** It calls this variant, or makes this closure. */
  readonly procedure?: Procedure;
  /** It completes the object in this variable, and matters only if that does. */
  readonly fills?: Node;
  /** Where its error goes, if the original would catch that. */
  readonly rescue?: Exit;
}

export interface Guard {
  readonly kind: "guard";
  /** If the exit's frame waits for a result, this leaves that in the procedure's variable `seen`. */
  readonly fails: Node;
  readonly exit: Exit;
  /** Whether the test may throw an error that the original would catch. */
  readonly isRescued: boolean;
  /** If so, it has no test of its own, but fails when the `Gate` says so. */
  readonly isBypass?: boolean;
  /** If so, it stands for a test of the program's. */
  readonly isTest?: boolean;
}

export type Step = Operation | Guard;

export type Move = readonly [target: Node, value: Node];

export type End =
  | { readonly kind: "jump"; readonly target: Block; moves: readonly Move[] }
  | { readonly kind: "branch"; readonly test: Node; yes: Block; no: Block; readonly place: string }
  | { readonly kind: "return" | "throw"; readonly value: Node; readonly place: string }
  | { readonly kind: "exit"; readonly exit: Exit };

/** Something that is left for run time. */
export interface Note {
  /** A call that was not unfolded, a loop that was kept, or a value that was made late. */
  readonly kind: "call" | "loop" | "value";
  readonly name: string;
  /** The `file:line:column` of the statement. */
  readonly place: string;
  readonly reason: string;
}

/** A note that counts only if the variable is used. */
export interface Remark extends Note {
  readonly about?: Node;
  /** The share of calls that come here. */
  readonly share: number;
  /** Whether a call of marked code stays, or an example exits. */
  readonly isLoss?: boolean;
}

/** It also holds what is reported of it, so that a block that is thrown away leaves no trace. */
export class Block {
  steps: Step[] = [];
  end!: End;
  unfolded = 0;
  /** For a likely call: how many of the program's instructions it stands for, and how many operations those have left. */
  instructions = 0;
  operations = 0;
  /** Whether it reads early data late, which may turn out steady once calls have been made. */
  readsCache = false;
  remarks: Remark[] | undefined = undefined;
  observations: Observation[] | undefined = undefined;
}

export interface Procedure {
  /**
   * - `root`: the code to specialize.
   * - `closure`: a function that the code makes, and that gets out.
   * - `variant`: a function that is called in place of unfolding, for one pattern of arguments.
   * - `learned`: new code for the calls through an `Entrance`.
   */
  readonly kind: "root" | "closure" | "variant" | "learned";
  readonly routine: Routine;
  name: string;
  /** What a closure closes over, or a variant is called with. */
  inputs: readonly Node[];
  /** Those of a closure, or of learned code. */
  readonly parameters: Node[];
  readonly definition: Definition | undefined;
  /** The procedure that first needed it. */
  readonly outer: Procedure | undefined;
  /** Of the function whose calls lead here, and whose gate so counts the exits. */
  entrance: Entrance | undefined;
  readonly entry: Block;
  readonly seen: Node;
  /** Whether a call of it may end in an exit, its own or a variant's. */
  mayExit: boolean;
  /** The types of a variant's result. */
  types: number;
}

export function successorsOf({ end }: Block): Block[] {
  return end.kind === "jump" ? [end.target] : end.kind === "branch" ? [end.yes, end.no] : [];
}

export function jump(from: Block, target: Block, moves: readonly Move[] = []): void {
  from.end = { kind: "jump", target, moves };
}

/** Whether a call may end in an exit of the procedure's own. */
export const hasExit = ({ steps, end }: Block): boolean =>
  end.kind === "exit" || steps.some((step) => step.kind === "guard" || step.rescue);

export const sizeOf = (blocks: readonly Block[]): number =>
  blocks.reduce((size, { steps }) => size + steps.length + 1, 0);
