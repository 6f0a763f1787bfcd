/**
 * The gate of one function: it decides what takes each call, and when to learn.
 *
 * A function that gets hot, or keeps exiting, is studied: some of its calls are sampled as they come,
 * and then each call does a slice of specializing. While most calls exit, the original takes them.
 */
import type { Sliced } from "../compile.ts";
import type { Finish, Gate, Tally } from "../exits/gate.ts";
import { keepingLastMatch } from "../exits/last-match.ts";
import type { Entrance } from "../residual/form.ts";
import { stopAsking } from "../source/ask.ts";
import { respecialize, sample, type Setting } from "./study.ts";

/** Calls before the first study. A function that waits for it has more to gain, and each call costs more. */
const HOT = 2000;
const HOT_IF_WAITING = 100;
/** The largest count that an engine keeps as a small integer. */
const FOREVER = 2 ** 30 - 1;

const MAX_STUDIES = 12;
/** Sampling ends after so many calls with no news, or at one of the limits. */
const QUIET_SAMPLES = 24;
const MAX_SAMPLES = 128;
const MAX_WATCHED = 2000;
const MAX_STEPS = 1_500_000;

/** The share of calls that exit is taken after every so many exits. */
const WINDOW = 32;
const WORTH_STUDYING = 1 / 64;
const WORTH_RESTING = 2 / 3;
const FIRST_REST = 256;
const LONGEST_REST = 8192;

interface Sampling {
  watched: number;
  samples: number;
  quiet: number;
  steps: number;
  hasNews: boolean;
}

export class Learner implements Gate {
  left: number;
  readonly #setting: Setting;
  readonly #entrance: Entrance;
  #original!: () => Finish;
  #route!: (target: Finish) => void;
  /** What takes the calls, unless that is still the function's own code. */
  #learned: Finish | undefined;
  #isWaiting: boolean;
  #sampling: Sampling | undefined;
  #work: Sliced<Finish> | undefined;
  #studies: number;
  /** Since the code was written: the exits that were taken, and how many calls would have taken one. */
  #tallies: Tally[] = [];
  #exits = 0;
  /** The same for the current window, with what `left` was at its start. */
  #windowExits = 0;
  #windowStart = 0;
  #restLeft = 0;
  #nextRest = FIRST_REST;

  constructor(setting: Setting, entrance: Entrance) {
    this.#setting = setting;
    this.#entrance = entrance;
    this.#isWaiting = entrance.waits;
    this.#studies = setting.switches.learns ? 0 : MAX_STUDIES;
    this.#windowStart = this.left = entrance.waits ? 0 : this.#paced(HOT);
    this.#restLeft = entrance.waits ? this.#paced(HOT_IF_WAITING) : 0;
  }

  connect(original: () => Finish, route: (target: Finish) => void): void {
    this.#original = original;
    this.#route = route;
    route(this.#take);
  }

  noteExit(tally: Tally): void {
    if (!tally.count++) {
      this.#tallies.push(tally);
      this.#setting.report.noteExit(this.#entrance, tally);
    }
    this.#exits++;
    // The function may have no first line, if only a closure that it makes can exit.
    if (++this.#windowExits < this.#paced(WINDOW) || !this.#route || this.#sampling || this.#work)
      return;
    const share = this.#windowExits / Math.max(this.#windowStart - this.left, 1);
    [this.#windowExits, this.#windowStart] = [0, this.left];
    // Each study must be earned by twice as many exits as the last.
    const isEarned =
      this.#studies < MAX_STUDIES && this.#exits >= this.#paced(WINDOW) << this.#studies;
    if (isEarned && share > WORTH_STUDYING) this.#beginStudy();
    else if (share > WORTH_RESTING) {
      this.#exits += this.#restLeft = this.#paced(this.#nextRest);
      this.#nextRest = Math.min(2 * this.#nextRest, LONGEST_REST);
      this.#close();
    } else this.#nextRest = FIRST_REST;
  }

  #paced(calls: number): number {
    return Math.ceil(calls / (this.#setting.pace ?? 1));
  }

  /** From now on, `#take` gets each call. */
  #close(): void {
    this.left = 0;
    this.#route(this.#take);
  }

  #open(): void {
    if (this.#isWaiting) return this.#route(this.#original());
    if (this.#learned) this.#route(this.#learned);
    this.#windowExits = 0;
    this.#windowStart = this.left = this.#learned ? 0 : this.#studies ? FOREVER : this.#paced(HOT);
  }

  readonly #take: Finish = (...values) => {
    const [sampling, learned] = [this.#sampling, this.#learned];
    // The calls that exit have the news, but an async one exits later.
    if (sampling && learned && !this.#entrance.routine.isAsync) {
      const exits = this.#exits;
      try {
        return learned(...values);
      } finally {
        this.#guarded(() => this.#watch(sampling, this.#exits > exits ? values : undefined));
      }
    }
    if (sampling) this.#guarded(() => this.#watch(sampling, values));
    else if (this.#work) this.#guarded(() => this.#doSlice(this.#work!));
    else if (this.#restLeft) {
      if (!--this.#restLeft && !this.#isWaiting) this.#open();
    } else if (this.#studies) this.#open();
    else this.#beginStudy();
    return this.#original()(...values);
  };

  #beginStudy(): void {
    const { experience } = this.#setting;
    const failed = this.#tallies.filter(
      ({ count }) => count > this.#exits / WINDOW || count >= WINDOW / 2,
    );
    const assumptions = failed.flatMap(
      ({ exit, isForError }) => (!isForError && exit.assumption) || [],
    );
    experience.noteFailures(assumptions.map(({ position }) => position));
    const hasNews = !this.#studies++ || assumptions.length > 0;
    this.#sampling = { watched: 0, samples: 0, quiet: 0, steps: 0, hasNews };
    this.#close();
  }

  #watch(sampling: Sampling, values: readonly unknown[] | undefined): void {
    // A call inside this one may have ended the sampling.
    if (sampling !== this.#sampling) return;
    if (values) {
      const [steps, isNews] = sample(this.#setting, this.#entrance, values);
      sampling.samples++;
      sampling.steps += steps;
      sampling.quiet = isNews ? 0 : sampling.quiet + 1;
      sampling.hasNews ||= isNews;
    }
    const { samples, quiet, steps } = sampling;
    const isWanted =
      quiet < this.#paced(QUIET_SAMPLES) && samples < this.#paced(MAX_SAMPLES) && steps < MAX_STEPS;
    if (isWanted && ++sampling.watched < this.#paced(MAX_WATCHED)) return;
    this.#sampling = undefined;
    if (sampling.hasNews) this.#work = respecialize(this.#setting, this.#entrance, this);
    else this.#endStudy();
  }

  #doSlice(work: Sliced<Finish>): void {
    const step = work.next();
    if (!step.done) return;
    [this.#learned, this.#isWaiting, this.#nextRest] = [step.value, false, FIRST_REST];
    this.#tallies = [];
    this.#endStudy();
  }

  #endStudy(): void {
    this.#sampling = this.#work = undefined;
    this.#exits = 0;
    this.#open();
  }

  /** The call that pays for the learning must not notice it, even if that fails. */
  #guarded(learn: () => void): void {
    keepingLastMatch(() => {
      try {
        learn();
      } catch (signal) {
        this.#studies = MAX_STUDIES;
        this.#endStudy();
        this.#setting.report.noteFailure(this.#entrance, signal);
        this.#setting.report.warnIfNothingUnfolds();
      } finally {
        stopAsking();
      }
    });
  }
}
