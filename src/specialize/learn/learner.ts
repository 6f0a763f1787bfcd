/**
 * The gate of one function: it decides what takes each call, and when to learn.
 *
 * A function that gets hot, or keeps exiting, is studied: some of its calls are recorded as they come,
 * and then each call does a slice of specializing. While most calls exit, the original takes them.
 */
import type { Sliced } from "../compile.ts";
import { compileExit } from "../exits/exit.ts";
import type { Finish, Gate, Tally } from "../exits/gate.ts";
import { keepingLastMatch } from "../exits/last-match.ts";
import type { Entrance, Exit } from "../residual/form.ts";
import { stopAsking } from "../source/ask.ts";
import { Recorder } from "./recorder.ts";
import { respecialize, type Setting } from "./study.ts";

/** Calls before the first study. A function that waits for it has more to gain, and each call costs more. */
const HOT = 2000;
const HOT_IF_WAITING = 100;
/** The largest count that an engine keeps as a small integer. */
const FOREVER = 2 ** 30 - 1;

const MAX_STUDIES = 12;
/** Recording ends after so many calls with no news, or at the limit. */
const QUIET_CALLS = 48;
const MAX_RECORDED = 512;

/** The share of calls that exit is taken after every so many exits. */
const WINDOW = 32;
const WORTH_STUDYING = 1 / 64;
const WORTH_RESTING = 2 / 3;
const FIRST_REST = 256;
const LONGEST_REST = 8192;

interface Recording {
  readonly recorder: Recorder;
  /** Does a call through the recorder. */
  perform: Finish | undefined;
  calls: number;
  quiet: number;
  /** The calls with no news that it takes to end. Rare exits need more. */
  readonly patience: number;
  hasNews: boolean;
}

export class Learner implements Gate {
  left: number;
  readonly #setting: Setting;
  readonly #entrance: Entrance;
  #start!: Exit;
  #compiledStart: Finish | undefined;
  #route!: (target: Finish) => void;
  /** What takes the calls, unless that is still the function's own code. */
  #learned: Finish | undefined;
  #isWaiting: boolean;
  #recording: Recording | undefined;
  #work: Sliced<Finish> | undefined;
  #studies: number;
  /** Since the code was written: the exits that were taken, and how many calls would have taken one. */
  #tallies: Tally[] = [];
  #exits = 0;
  /** The same for the current window, with what `left` was at its start. */
  #windowExits = 0;
  #windowErrors = 0;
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

  connect(start: Exit, route: (target: Finish) => void): void {
    this.#start = start;
    this.#route = route;
    route(this.#take);
  }

  noteExit(tally: Tally): void {
    if (!tally.count++) {
      this.#tallies.push(tally);
      this.#setting.report.noteExit(this.#entrance, tally);
    }
    this.#exits++;
    if (tally.isForError) this.#windowErrors++;
    // The function may have no first line, if only a closure that it makes can exit.
    if (++this.#windowExits < this.#paced(WINDOW) || !this.#route || this.#recording || this.#work)
      return;
    const share = this.#windowExits / Math.max(this.#windowStart - this.left, 1);
    // No code is written for an error that is caught, so there is nothing to learn from one.
    const teaching = share * (1 - this.#windowErrors / this.#windowExits);
    [this.#windowExits, this.#windowErrors, this.#windowStart] = [0, 0, this.left];
    // Each study must be earned by twice as many exits as the last.
    const isEarned =
      this.#studies < MAX_STUDIES && this.#exits >= this.#paced(WINDOW) << this.#studies;
    if (isEarned && teaching > WORTH_STUDYING) this.#beginStudy(teaching);
    else if (share > WORTH_RESTING) {
      this.#exits += this.#restLeft = this.#paced(this.#nextRest);
      this.#nextRest = Math.min(2 * this.#nextRest, LONGEST_REST);
      this.#close();
    } else this.#nextRest = FIRST_REST;
  }

  get #original(): Finish {
    return (this.#compiledStart ??= keepingLastMatch(() => compileExit(this.#start, "nothing")));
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
    if (this.#isWaiting) return this.#route(this.#original);
    if (this.#learned) this.#route(this.#learned);
    this.#windowExits = this.#windowErrors = 0;
    this.#windowStart = this.left = this.#learned ? 0 : this.#studies ? FOREVER : this.#paced(HOT);
  }

  readonly #take: Finish = (...values) => {
    if (this.#recording) return this.#record(this.#recording, values);
    if (this.#work) this.#guarded(() => this.#doSlice(this.#work!));
    else if (this.#restLeft) {
      if (!--this.#restLeft && !this.#isWaiting) this.#open();
    } else if (this.#studies) this.#open();
    else this.#beginStudy(1);
    return this.#original(...values);
  };

  /** `share` is that of the calls that have something to teach. */
  #beginStudy(share: number): void {
    const { experience } = this.#setting;
    const failed = this.#tallies.filter(
      ({ count }) => count > this.#exits / WINDOW || count >= WINDOW / 2,
    );
    const assumptions = failed.flatMap(
      ({ exit, isForError }) => (!isForError && exit.assumption) || [],
    );
    experience.noteFailures(assumptions.map(({ position }) => position));
    const hasNews = !this.#studies++ || assumptions.length > 0;
    const patience = this.#paced(Math.max(QUIET_CALLS, 3 / share));
    const recorder = new Recorder(experience);
    this.#recording = { recorder, perform: undefined, calls: 0, quiet: 0, patience, hasNews };
    this.#close();
  }

  #record(recording: Recording, values: unknown[]): unknown {
    const { recorder, patience } = recording;
    // An async call has its news later, so each call looks at what came before it.
    recording.quiet = recorder.hasNews ? 0 : recording.quiet + 1;
    recording.hasNews ||= recorder.hasNews;
    recorder.hasNews = false;
    if (
      recording.quiet <= patience &&
      ++recording.calls <= this.#paced(MAX_RECORDED) &&
      !recorder.isFull
    ) {
      if (!recording.perform)
        this.#guarded(() => {
          recording.perform = compileExit(this.#start, "nothing", undefined, (routine) =>
            recorder.entryTo(routine),
          );
        });
      return (recording.perform ?? this.#original)(...values);
    }
    this.#recording = undefined;
    stopAsking();
    if (recording.hasNews) this.#work = respecialize(this.#setting, this.#entrance, this);
    else this.#endStudy();
    return this.#original(...values);
  }

  #doSlice(work: Sliced<Finish>): void {
    const step = work.next();
    if (!step.done) return;
    [this.#learned, this.#isWaiting, this.#nextRest] = [step.value, false, FIRST_REST];
    this.#tallies = [];
    this.#endStudy();
  }

  #endStudy(): void {
    this.#recording = this.#work = undefined;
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
