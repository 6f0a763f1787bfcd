/** A routine as a function that reports to a `Trace`, and makes its calls through a `Recorder`. */
import { keepingLastMatch } from "../exits/last-match.ts";
import type { Source } from "../exits/print.ts";
import { compileFrom, oncePerPosition, resumeAt, type Rewrite } from "../exits/resume.ts";
import type { Instruction, Loop, Routine } from "../lower/instructions.ts";
import { liveBefore, liveDuring } from "../lower/liveness.ts";
import { descend, OTHER, Way, type Sample } from "../state/samples.ts";
import { UNSURE, type Provenance } from "./provenance.ts";

/** What the traces of one recording share. */
export interface Recording {
  readonly provenance: Provenance;
  steps: number;
  hasNews: boolean;
}

interface Running {
  readonly loop: Loop;
  /** The sample around the loop. */
  readonly outer: Sample;
  passes: number;
}

/** How many passes of a late loop the samples may foretell. */
const MAX_FORESEEN = 32;

/** One call in progress. It finds the sample for each instruction, as the evaluator will. */
export class Trace {
  readonly #recording: Recording;
  readonly #loops: Running[] = [];
  #sample: Sample;

  constructor(recording: Recording, sample: Sample) {
    this.#recording = recording;
    this.#sample = sample;
  }

  sampleAt(pc: number): Sample {
    this.#recording.steps++;
    for (let top; (top = this.#loops.at(-1)) && (pc < top.loop.head || pc > top.loop.last);) {
      const { loop, outer, passes } = this.#loops.pop()!;
      outer.meet(~loop.head, passes < MAX_FORESEEN ? passes : OTHER);
      this.#sample = outer;
    }
    return this.#sample;
  }

  pass(loop: Loop): void {
    const outer = this.sampleAt(loop.head);
    if (this.#loops.at(-1)?.loop !== loop) this.#loops.push({ loop, outer, passes: 0 });
    const running = this.#loops.at(-1)!;
    this.#sample = descend([running.outer], loop.head, running.passes++, true)[0]!;
  }

  test(pc: number, value: unknown): unknown {
    if (this.sampleAt(pc).go(pc, value ? Way.YES : Way.NO)) this.#recording.hasNews = true;
    return value;
  }

  /** `at` is as in `Sample.met`. */
  meet<T>(pc: number, at: number, value: T): T {
    const kept = this.#recording.provenance.keep(value);
    const isNews = kept !== UNSURE && this.sampleAt(pc).meet(at, kept);
    if (isNews && typeof kept !== "number") this.#recording.hasNews = true;
    return value;
  }
}

/** Finishes the call as an exit would, so that a long loop does not stay slow. That code has its own handlers. */
function untraced(routine: Routine, pc: number, source: Source): string {
  const resume = (): unknown => keepingLastMatch(() => resumeAt(routine, pc));
  const rest = `${source.refer(resume)}()(${liveBefore(routine, pc).map((at) => `r${at}`)})`;
  return `return handler = -1, ${routine.isAsync ? "yield* " : ""}${rest}`;
}

/** In traced code, `t` is the trace and `r` the `Recorder`. */
const rewriteOf =
  (routine: Routine): Rewrite =>
  ({ op, detail }: Instruction, pc, [first, second, ...rest], plain, source) => {
    const met = (value: string): string => `t.meet(${pc}, ${~pc}, ${value})`;
    switch (op) {
      case "branch":
        return `t.test(${pc}, ${first})`;
      case "loop":
        return `if (!r.isFull) t.pass(${source.refer(detail)}); else ${untraced(routine, pc, source)}`;
      case "load":
        return `r.loaded(${first}, ${plain})`;
      case "set":
      case "store":
        return `r.provenance.noteStored(${plain})`;
      case "get":
        return met(`r.get(t, ${pc}, ${first}, ${second})`);
      case "call":
        return met(`r.call(t, ${pc}, ${first}, ${second}, [${rest}])`);
      case "new":
        return `r.construct(t, ${pc}, ${first}, [${rest}], ${second})`;
      case "closure":
        return `r.made(${plain}, ${source.refer(detail)}, [${[first, second, ...rest].filter(Boolean)}])`;
      case "pause":
        return `r.pause(${source.refer(detail)}, ${first}, [${liveDuring(routine, pc).map((at) => `r${at}`)}])`;
      default:
        return op === "await" || detail === "typeof" ? met(plain) : plain;
    }
  };

type Traced = (recorder: unknown, trace: Trace, ...registers: unknown[]) => unknown;

export const tracedFrom = /*#__PURE__*/ oncePerPosition((routine, pc) =>
  keepingLastMatch(() => compileFrom(routine, pc, ["r", "t"], rewriteOf(routine)) as Traced),
);
