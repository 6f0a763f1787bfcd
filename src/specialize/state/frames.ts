/** Calls in progress, as data. An exit keeps these, and finishes them when it is taken. */
import type { Node } from "../../tree/nodes.ts";
import type { Routine } from "../lower/instructions.ts";
import { liveBefore, liveDuring } from "../lower/liveness.ts";
import { placeIn } from "../source/unit.ts";
import type { Value } from "./values.ts";

/** What does not change during one unfolded call. */
export interface Activation {
  readonly routine: Routine;
  /** There is none for the outermost call of a residual function. */
  readonly caller: Frame | undefined;
  readonly depth: number;
  /** Whether some caller would catch an error. */
  readonly isCaught: boolean;
  /** Whether the caller made the call under a late test. */
  readonly isConditional: boolean;
  /** Of a generator that goes on: whether it has paused under a late test. */
  readonly isPastLateTest?: boolean;
  /** A guess at the share of the procedure's calls that come here. */
  readonly share: number;
  /** The callee, the receiver, the arguments, and what a temporary callee closed over. */
  readonly operands: readonly Value[];
  /** Temporaries from this number on were made during the call. */
  readonly firstId: number;
  /** For a hosted routine: the place of the user's call. */
  readonly place: string;
}

export const placeOf = ({ routine, place }: Activation, statement: Node): string =>
  (!routine.isHosted && placeIn(routine.unit, statement)) || place;

/** A call that has stopped. */
export interface Frame {
  readonly activation: Activation;
  readonly pc: number;
  /** If so, it goes on after the instruction, once that has a result. Otherwise it starts with it. */
  readonly isWaiting: boolean;
  /** Those of its live registers. */
  readonly values: readonly Value[];
}

export const registersOf = ({
  activation: { routine },
  pc,
  isWaiting,
}: Omit<Frame, "values">): readonly number[] =>
  isWaiting ? liveDuring(routine, pc) : liveBefore(routine, pc);
