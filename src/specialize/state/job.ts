/** What all paths of one attempt share. */
import type { Routine } from "../lower/instructions.ts";
import { Names } from "../residual/code.ts";
import type { Procedure } from "../residual/form.ts";
import { Ledger } from "./ledger.ts";
import { Restart, type Lessons } from "./lessons.ts";
import type { Table } from "./table.ts";
import type { Contents, Value } from "./values.ts";

/** All attempts draw on the same steps. */
export interface Budget {
  steps: number;
  readonly maxSteps: number;
  maxSize: number;
}

/**
 * - `compile`: writes the residual code.
 * - `sample`: runs an example as early data, only to see which way it goes.
 * - `rebuild`: writes the code of an exit, which allocates the temporaries.
 */
export type Mode = "compile" | "sample" | "rebuild";

export interface Switches {
  readonly isObserved?: boolean;
  /** For tests: it is asked at each guard and before each instruction, and can force the exit. */
  readonly forcesExit?: () => boolean;
  /** For tests of `inspect`. */
  readonly keepsInstancesVirtual?: boolean;
  /** Only a job for the build has this; see `Ledger`. */
  readonly hides?: Ledger["hides"];
  /** Whether the functions that the code gives will learn from their calls. */
  readonly learns?: boolean;
  /** After so many steps in such a function, it is left to wait for calls. */
  readonly patience?: number;
}

/** A closure's body is written only once the closure is known to be needed. */
export interface Unwritten {
  readonly cells: readonly Value[];
  readonly heap: Table<Contents>;
}

const SMALL_PART = 5000;
const MAX_PER_PART = 16;

export class Job {
  readonly mode: Mode;
  readonly budget: Budget;
  readonly lessons: Lessons;
  readonly switches: Switches;
  readonly ledger: Ledger | undefined;
  readonly names = new Names();
  /** The variable or key under which each early object was first met. */
  readonly hints = new Map<unknown, unknown>();
  /** By their routine, and then by the key of their `Signature`. */
  readonly procedures = new Map<Routine, Map<string, Procedure>>();
  readonly unwritten = new Map<Procedure, Unwritten>();
  /** The patterns of operands for which a routine recurs, or has unfolded into much code. It is not unfolded again. */
  readonly called = new Map<Routine, Set<string>>();
  /** The strings that were read from the data or the source, and not computed. There are only so many. */
  readonly words = new Set<unknown>();
  /** Whether its samples are of real calls. */
  isLearning = false;
  /** The samples of the calls that it has unfolded, each once. */
  readonly followed = new Set<unknown>();
  /** How many operations it has written where no sample has been. */
  unsampled = 0;
  /** Whether a generator has been unfolded. */
  hasPaused = false;
  /** The step at which `Switches.patience` ends. */
  deadline = Infinity;
  /** By the prototype of virtual instances: how often a likely call uses them, and inspects that. */
  readonly instances = new Map<object, { uses: number; inspections: number }>();
  /** Of the next late value or temporary. */
  nextId = 0;
  /** How many operations have been written. */
  size = 0;
  /** Of the data that this pass of a loop has read: the earliest step at which some was last read. */
  stalest = Infinity;

  constructor(mode: Mode, budget: Budget, lessons: Lessons, switches: Switches = {}) {
    this.mode = mode;
    this.budget = budget;
    this.lessons = lessons;
    this.switches = switches;
    this.ledger = switches.hides && new Ledger(switches.hides);
  }

  /** A part of huge code is seldom the part that runs, and is slow to finish. So a small part will do. */
  shrinkIfHuge(): void {
    const { maxSize } = this.budget;
    if (this.mode !== "compile" || this.size <= maxSize || maxSize <= SMALL_PART) return;
    this.budget.maxSize = SMALL_PART;
    throw new Restart();
  }

  /**
   * Code for samples should be about as large as the calls that ran and the data that they read.
   * Many copies of that would be slower than the original.
   */
  economizeIfBloated(): void {
    const limit = SMALL_PART + MAX_PER_PART * (this.followed.size + this.hints.size);
    if (this.size <= limit || this.lessons.isFrugal) return;
    this.lessons.isFrugal = true;
    throw new Restart();
  }

  /** At 1, calls and loops stay as they are. At 2, every path that is left exits. */
  hasSpent(budgets: number): boolean {
    const { steps, maxSteps, maxSize } = this.budget;
    return steps > budgets * maxSteps || this.size > budgets * maxSize;
  }
}
