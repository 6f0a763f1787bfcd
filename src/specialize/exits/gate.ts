/** The first line of a specialized function: `if (--gate.left < 0) return exits[0](…)`. */
import type { Exit } from "../residual/form.ts";

export type Finish = (...args: unknown[]) => unknown;

/** How often an exit has been taken. */
export interface Tally {
  readonly exit: Exit;
  readonly isForError: boolean;
  count: number;
}

export interface Gate {
  /** How many more calls the function's own code takes. The others go wherever the gate sends them. */
  left: number;
  /** `start` is the exit that does a whole call. `route` sets what the first line calls. */
  connect(start: Exit, route: (target: Finish) => void): void;
  noteExit(tally: Tally): void;
}
