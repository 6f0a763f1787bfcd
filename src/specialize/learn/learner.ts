/**
 * The gate of one function: it decides what takes each call, and when to learn.
 *
 * A function that gets hot, or keeps exiting, is studied: some of its calls are recorded as they come,
 * and then each call does a slice of specializing. While most calls exit, the original takes them.
 */
import { finish, type Sliced } from "../compile.ts";
import { compileExit } from "../exits/exit.ts";
import type { Finish, Gate, Tally } from "../exits/gate.ts";
import { keepingLastMatch } from "../exits/last-match.ts";
import type { Entrance, Exit } from "../residual/form.ts";
import { stopAsking } from "../source/hear.ts";
import { Recorder } from "./recorder.ts";
import { respecialize, type Learned, type Setting } from "./study.ts";

/** Calls before the first study. A function that has no code yet has more to gain. */
const HOT = 2000;
const HOT_IF_WAITING = 1000;
const CALLS_PER_MILLISECOND = 10;
/** The largest count that an engine keeps as a small integer. */
const FOREVER = 2 ** 30 - 1;
const MAX_STUDIES = 12;
/** Learned code waits for the square of its size in these units, in exits, before it is written again. */
const SIZE_UNIT = 14;

/** Recording ends after so many calls with no news, or at the limit. */
const QUIET_CALLS = 48;
const MAX_RECORDED = 512;

/** The share of calls that exit is taken after every so many exits. */
const WINDOW = 32;
const WORTH_STUDYING = 1 / 64;
const WORTH_RESTING = 2 / 3;
/** The calls that the original takes before the code is tried again. It doubles each time. */
const FIRST_REST = 256;
const LONGEST_REST = 8192;

type State =
  /** The code takes the calls. */
  | { readonly kind: "open" }
  /** The original takes so many more: before the first study, or while exits are common. */
  | { readonly kind: "waiting" | "resting"; calls: number }
  | Recording
  | { readonly kind: "specializing"; readonly work: Sliced<Learned> };

interface Recording {
  readonly kind: "recording";
  readonly recorder: Recorder;
  /** Does a call through the recorder. */
  readonly perform: Finish;
  /** How many calls in a row with no news it waits for. Rare exits need more. */
  readonly patience: number;
  calls: number;
  quiet: number;
  hasNews: boolean;
}

export class Learner implements Gate {
  left = 0;
  readonly #setting: Setting;
  readonly #entrance: Entrance;
  #start: Exit | undefined;
  #route!: (target: Finish) => void;
  #compiledStart: Finish | undefined;
  #learned: Learned | undefined;
  #state: State = { kind: "open" };
  #studies: number;
  #nextRest = FIRST_REST;
  /** Since the last study: the exits that were taken, and how many calls took one or would have. */
  #tallies: Tally[] = [];
  #exits = 0;
  /** `start` is what `left` was. No code is written for an error that is caught, so those teach nothing. */
  #window = { start: 0, exits: 0, errors: 0 };

  constructor(setting: Setting, entrance: Entrance) {
    this.#setting = setting;
    this.#entrance = entrance;
    this.#studies = setting.switches.learns ? 0 : MAX_STUDIES;
  }

  connect(start: Exit, route: (target: Finish) => void): void {
    [this.#start, this.#route] = [start, route];
    if (this.#entrance.waits) this.#close({ kind: "waiting", calls: this.#paced(HOT_IF_WAITING) });
    else this.#open();
  }

  noteExit(tally: Tally): void {
    if (!tally.count++) {
      this.#tallies.push(tally);
      this.#setting.report.noteExit(this.#entrance, tally);
    }
    this.#exits++;
    const window = this.#window;
    if (tally.isForError) window.errors++;
    // The function has no first line if only a closure that it makes can exit.
    if (++window.exits < this.#paced(WINDOW) || !this.#start || this.#state.kind !== "open") return;
    const calls = Math.max(window.start - this.left, 1);
    const teaching = (window.exits - window.errors) / calls;
    this.#window = { start: this.left, exits: 0, errors: 0 };
    // Each study must be earned by twice as many exits as the last.
    const isEarned = this.#exits >= this.#paced(WINDOW << this.#studies) + this.#exitsForSize;
    if (this.#studies < MAX_STUDIES && isEarned && teaching > WORTH_STUDYING) this.#study(teaching);
    else if (window.exits / calls > WORTH_RESTING) this.#rest();
    else this.#nextRest = FIRST_REST;
  }

  get #original(): Finish {
    return (this.#compiledStart ??= keepingLastMatch(() => compileExit(this.#start!, "nothing")));
  }

  /** Large code takes long to write, and runs slowly until the engine has optimized it. */
  get #exitsForSize(): number {
    return this.#paced(((this.#learned?.size ?? 0) / SIZE_UNIT) ** 2);
  }

  #paced(calls: number): number {
    return Math.ceil(calls / (this.#setting.pace ?? 1));
  }

  #open(): void {
    const { waits } = this.#entrance;
    this.#state = { kind: "open" };
    this.#route(this.#learned?.call ?? (waits ? this.#original : this.#take));
    this.left = this.#learned || waits ? 0 : this.#studies ? FOREVER : this.#paced(HOT);
    this.#window = { start: this.left, exits: 0, errors: 0 };
  }

  /** From now on, `#take` gets each call. */
  #close(state: State): void {
    [this.#state, this.left] = [state, 0];
    this.#route(this.#take);
  }

  #rest(): void {
    const calls = this.#paced(this.#nextRest);
    this.#exits += calls;
    this.#nextRest = Math.min(2 * this.#nextRest, LONGEST_REST);
    this.#close({ kind: "resting", calls });
  }

  readonly #take: Finish = (...values) => {
    const state = this.#state;
    if (state.kind === "waiting" && state.calls > 0) return this.#wait(state, values);
    if (state.kind === "recording" && this.#goesOn(state)) return state.perform(...values);
    if (state.kind === "specializing") this.#unnoticed(() => this.#doSlice(state.work));
    else if (state.kind === "resting" && !--state.calls) this.#open();
    else if (state.kind === "open" && this.#studies) this.#open();
    else if (state.kind === "open" || state.kind === "waiting") this.#study(1);
    return this.#original(...values);
  };

  /** Time counts too, since a few long calls may be all that there are. */
  #wait(state: { calls: number }, values: unknown[]): unknown {
    const start = Date.now();
    try {
      return this.#original(...values);
    } finally {
      state.calls -= 1 + CALLS_PER_MILLISECOND * Math.max(Date.now() - start, 0);
    }
  }

  /** `share` is that of the calls that have something to teach. */
  #study(share: number): void {
    const { experience } = this.#setting;
    const common = this.#tallies.filter(
      ({ count }) => count > Math.min(this.#exits / WINDOW, WINDOW),
    );
    const failed = common.flatMap(({ exit, isForError }) => (!isForError && exit.assumption) || []);
    experience.noteFailures(failed.map(({ position }) => position));
    const hasNews = !this.#studies++ || failed.length > 0;
    const patience = this.#paced(Math.max(QUIET_CALLS, 3 / share));
    this.#unnoticed(() => {
      const recorder = new Recorder(experience);
      const perform = compileExit(this.#start!, "nothing", undefined, (routine) =>
        recorder.entryTo(routine),
      );
      this.#close({ kind: "recording", recorder, perform, patience, calls: 0, quiet: 0, hasNews });
    });
  }

  /** Whether to record one more call. It looks at those before, since an async call has its news later. */
  #goesOn(recording: Recording): boolean {
    const { recorder, patience } = recording;
    recording.quiet = recorder.hasNews ? 0 : recording.quiet + 1;
    recording.hasNews ||= recorder.hasNews;
    recorder.hasNews = false;
    const hasRoom = ++recording.calls <= this.#paced(MAX_RECORDED) && !recorder.isFull;
    if (hasRoom && recording.quiet <= patience) return true;
    stopAsking();
    const work = recording.hasNews && respecialize(this.#setting, this.#entrance, this);
    if (!work) this.#endStudy();
    // Beside calls that long, the pause is not worth cutting up.
    else if (recorder.isFull && recording.calls <= 2)
      this.#unnoticed(() => this.#adopt(finish(work)));
    else this.#close({ kind: "specializing", work });
    return false;
  }

  #doSlice(work: Sliced<Learned>): void {
    const step = work.next();
    if (step.done) this.#adopt(step.value);
  }

  #adopt(learned: Learned): void {
    [this.#learned, this.#nextRest, this.#tallies] = [learned, FIRST_REST, []];
    this.#endStudy();
  }

  #endStudy(): void {
    this.#exits = 0;
    this.#open();
  }

  /** The call that pays for the learning must not notice it, even if that fails. */
  #unnoticed(learn: () => void): void {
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
