/**
 * Decides whether the specialized code or the original takes the calls of one function.
 *
 *     (...args) => (--gate.left < 0 && gate.review(), gate.target(...args))
 */
import { entry } from "../../tree/memo.ts";
import { keepingLastMatch } from "../exits/last-match.ts";
import { find, type Callable, type Pool } from "./find.ts";
import { LINK_VERSION, type Plan } from "./format.ts";
import { exitsOf, type TakeExit } from "./tapes.ts";

export type Linkable = readonly [
  version: number,
  /** The mode of the code. The pool has its own as its first item. */
  isSloppy: boolean,
  /** The `file:line:column` of the bracket. */
  place: string,
  pool: () => Pool,
  plan: string,
  tapes: string,
  code: (exit: TakeExit, ...inputs: unknown[]) => Callable,
];

/**
 * A library fills its caches in its first calls, and the build saw them full. So for this many calls,
 * only a link that finds everything will do. An engine optimizes the first that is made better than a second.
 */
const PATIENCE = 32;
/** The calls over which exits are counted, and after which code that mostly exits is tried again. */
const WINDOW = 256;
const REST = 8192;
/** A call that exits takes about three times as long as the original's. */
const WORTH_RESTING = 1 / 3;

const pools = /*#__PURE__*/ new WeakMap<object, Pool>();
const instantiated = /*#__PURE__*/ new WeakSet<Linkable>();

export class Gate {
  /** The calls until the next review. */
  left = 0;
  target: Callable;
  readonly #original: Callable;
  readonly #roots: object;
  readonly #linkable: Linkable;
  #plan: Plan | undefined;
  #code: Callable | undefined;
  #missing = Infinity;
  #calls = 0;
  #nextLink = 0;
  #exits = 0;
  #warnings = 0;

  constructor(original: Callable, roots: object, linkable: Linkable) {
    this.target = this.#original = original;
    this.#roots = roots;
    this.#linkable = linkable;
    // A call of `run.atBuild` inside a function makes a new gate each time, and most of those get few calls.
    if (instantiated.has(linkable)) this.left = WINDOW;
    instantiated.add(linkable);
  }

  /** Makes the function that calls through the gate look like the original. */
  disguise(wrapper: Callable): Callable {
    const { name, length } = this.#original;
    Object.defineProperties(wrapper, { name: { value: name }, length: { value: length } });
    return Object.setPrototypeOf(wrapper, Object.getPrototypeOf(this.#original));
  }

  review(): void {
    const calls = this.#calls;
    let isFutile = this.#exits > WINDOW * WORTH_RESTING;
    const wantsLink = this.#missing && (this.#exits || !this.#code) && calls >= this.#nextLink;
    if (wantsLink && this.#link(calls)) isFutile = false;
    else if (wantsLink && (this.#code ? isFutile : calls >= PATIENCE) && !this.#warnings++)
      console.warn(
        `staged-js: the function at ${this.#linkable[2]} is no faster, as the program is not what its build saw.`,
      );
    const code = isFutile ? undefined : this.#code;
    const period = code ? WINDOW : isFutile ? REST : Math.min(calls || 1, REST);
    this.target = code ?? this.#original;
    this.left = period - 1;
    this.#calls += period;
    this.#exits = 0;
  }

  /** Gives whether there is new code. */
  #link(calls: number): boolean {
    const [version, isSloppy, , makePool, text, tapes, makeCode] = this.#linkable;
    this.#nextLink = 2 * calls;
    try {
      const pool = version === LINK_VERSION && entry(pools, makePool, makePool);
      if (!pool || pool[0] !== isSloppy) return false;
      const plan = (this.#plan ??= JSON.parse(text) as Plan);
      const found = keepingLastMatch(() => find(plan, pool, this.#roots, calls < PATIENCE));
      if (!found || found.missing >= this.#missing) return false;
      const exit = exitsOf(tapes, found.values, pool, () => this.#exits++);
      this.#code = makeCode(exit, ...found.inputs);
      this.#missing = found.missing;
      return true;
    } catch {
      // The host lacks a built-in that the pool names, or the caller has left little of the stack.
      return false;
    }
  }
}
