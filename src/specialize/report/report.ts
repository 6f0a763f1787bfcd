/** What is known of one call of `specialize`: what its code leaves for run time, and the exits taken since. */
import type { Tally } from "../exits/gate.ts";
import type { Entrance, Note, Remark } from "../residual/form.ts";
import type { Program } from "../residual/prune.ts";
import { placeOf } from "../state/frames.ts";
import { Surrender } from "../state/lessons.ts";
import { refuseLosses, warnOnce } from "./messages.ts";

/** Of one function that the code gives, or of the code around those. */
export interface Outcome {
  readonly remarks: Remark[];
  unfolded: number;
  instructions: number;
  operations: number;
  isWaiting: boolean;
}

export interface TakenExit {
  readonly place: string;
  readonly reason: string;
  readonly count: number;
}

const createOutcome = (): Outcome => ({
  remarks: [],
  unfolded: 0,
  instructions: 0,
  operations: 0,
  isWaiting: false,
});

function describeExit({ exit: { frame, assumption }, isForError, count }: Tally): TakenExit {
  const { statement } = frame.activation.routine.instructions[frame.pc]!;
  const key = assumption?.position[1];
  const reasons = {
    data: `${typeof key === "string" || typeof key === "number" ? `\`${key}\`` : "early data"} has changed`,
    path: "a test went a way that was not compiled",
    value: "a value was not the one expected",
    rest: "the rest was not compiled",
  };
  const reason = isForError ? "an error was caught" : reasons[assumption?.kind ?? "rest"];
  return { place: placeOf(frame.activation, statement), reason, count };
}

function loss(name: string, place: string, reason: string, share: number): Remark {
  return { kind: "call", name, place, reason, share, isLoss: true };
}

const WAITING = "it has too many paths to unfold before calls have shown the usual ones";

export class Report {
  readonly #place: string;
  readonly #warns: boolean;
  readonly #outcomes = new Map<Entrance | undefined, Outcome>();
  /** The exits of code that has been replaced are kept as text, so that the code can be freed. */
  #past: TakenExit[] = [];
  #tallies: [Entrance, Tally][] = [];

  constructor(place: string, warns: boolean) {
    this.#place = place;
    this.#warns = warns;
  }

  /** For code that was specialized in another run of the program. */
  static of(outcomes: readonly Outcome[]): Report {
    const report = new Report("", false);
    if (outcomes[0]) report.#outcomes.set(undefined, outcomes[0]);
    return report;
  }

  get outcomes(): Outcome[] {
    return Array.from(this.#outcomes.values());
  }

  get remarks(): Remark[] {
    return this.outcomes.flatMap(({ remarks }) => remarks);
  }

  get exits(): TakenExit[] {
    const byLine = new Map<string, TakenExit>();
    for (const exit of [...this.#past, ...this.#tallies.map(([, tally]) => describeExit(tally))]) {
      const line = `${exit.place} ${exit.reason}`;
      byLine.set(line, { ...exit, count: exit.count + (byLine.get(line)?.count ?? 0) });
    }
    return Array.from(byLine.values()).sort((a, b) => b.count - a.count);
  }

  noteExit(entrance: Entrance, tally: Tally): void {
    this.#tallies.push([entrance, tally]);
  }

  noteProgram({ procedures, live }: Program): void {
    const outcomes = new Map<Entrance | undefined, Outcome>();
    for (const [{ entrance }, blocks] of procedures) {
      const outcome = outcomes.get(entrance) ?? createOutcome();
      outcomes.set(entrance, outcome);
      for (const { remarks = [], unfolded, instructions, operations } of blocks) {
        for (const { about, ...remark } of remarks)
          if (!about || live.has(about)) outcome.remarks.push(remark);
        outcome.unfolded += unfolded;
        outcome.instructions += instructions;
        outcome.operations += operations;
      }
    }
    for (const [entrance, outcome] of outcomes) {
      outcome.isWaiting = Boolean(entrance?.waits) && !this.#outcomes.has(entrance);
      if (outcome.isWaiting) outcome.remarks.push(this.#remarkOnAll(WAITING));
      this.#outcomes.set(entrance, outcome);
    }
    const isReplaced = ([entrance]: [Entrance, Tally]): boolean => outcomes.has(entrance);
    this.#past.push(...this.#tallies.filter(isReplaced).map(([, tally]) => describeExit(tally)));
    this.#tallies = this.#tallies.filter((entry) => !isReplaced(entry));
  }

  noteLoss(place: string, reason: string): void {
    this.outcomes.at(-1)!.remarks.push(loss("the rest", place, reason, 0));
  }

  /** The code stays as it was, because of what this note says. */
  noteCause({ kind, name, place, reason }: Note): void {
    const remarks = [{ kind, name, place, reason, share: Infinity, isLoss: true }];
    this.#outcomes.set(undefined, { ...createOutcome(), remarks });
  }

  /** Specializing has ended with this signal or error, and the code stays as it was. */
  noteFailure(entrance: Entrance | undefined, signal: unknown): void {
    const reason =
      signal instanceof Surrender
        ? signal.reason
        : // The passes recur, and the caller may have left them little of the stack.
          signal instanceof RangeError
          ? "it nests too deeply"
          : `specializing has failed: ${(signal as Error).message}`;
    const outcome = this.#outcomes.get(entrance) ?? createOutcome();
    const remarks = outcome.isWaiting ? [] : outcome.remarks;
    remarks.push(this.#remarkOnAll(reason));
    this.#outcomes.set(entrance, { ...outcome, remarks, isWaiting: false });
  }

  #remarkOnAll(reason: string): Remark {
    return loss("all the code", this.#place, reason, Infinity);
  }

  /** The likeliest call that stays, if none was unfolded. */
  get #obstacle(): Remark | undefined {
    if (this.outcomes.some(({ unfolded, isWaiting }) => unfolded || isWaiting)) return undefined;
    const calls = this.remarks.filter(({ kind }) => kind === "call");
    return calls.sort((a, b) => b.share - a.share)[0];
  }

  warnIfNothingUnfolds(): void {
    const obstacle = this.#warns && this.#obstacle;
    if (obstacle) warnOnce(this.#place, obstacle);
  }

  /** For the option `strict`. */
  demandUnfolded(): void {
    const obstacle = this.#obstacle;
    refuseLosses(this.#place, obstacle ? [obstacle] : this.remarks.filter(({ isLoss }) => isLoss));
  }
}
