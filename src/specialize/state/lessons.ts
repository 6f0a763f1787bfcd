/**
 * What one attempt at specializing tells the next.
 *
 * Lessons make the code faster, and never right: each attempt's code is right by its guards.
 */
import type { Loop } from "../lower/instructions.ts";
import type { Experience } from "./experience.ts";
import type { Position } from "./values.ts";

/** Ends an attempt that has learnt a lesson, and cannot go on without it. */
export class Restart {}

/** Ends specializing, and leaves the code as it is. */
export class Surrender {
  readonly reason: string;

  constructor(reason: string) {
    this.reason = reason;
  }
}

/** Keys for the parts of an early object that are no property. */
export const EVERYTHING: unique symbol = /*#__PURE__*/ Symbol("everything");
export const KEYS: unique symbol = /*#__PURE__*/ Symbol("keys");
export const PROTOTYPE: unique symbol = /*#__PURE__*/ Symbol("prototype");

/** One thing that can be read early: a property, a list of keys, a variable. */
export interface Datum {
  readonly id: number;
  readonly position: Position;
  /** The datum for all of its object. */
  readonly whole: Datum | undefined;
  /** Where the code writes it, or empty if other code does. A guard on it would keep failing, so it is read late. */
  writtenAt: string | undefined;
  /** The last attempt that guarded it, and the last step that read it. */
  guardedIn: number;
  readAt: number;
}

export class Lessons {
  readonly experience: Experience;
  attempt = 0;
  /** Whether this attempt has guarded something that it later found to be written. */
  isStale = false;
  /** For each loop that was kept, the types of the registers that changed in it. */
  readonly changing = new Map<Loop, Map<string, number>>();
  /** Whether the functions that the code gives are too large to write before they have been called. */
  waits = false;
  /** Whether the code has grown too large. Then paths always merge, calls share variants, and closures that get out stay as they are. */
  isFrugal = false;
  readonly #data = new Map<object, Map<unknown, Datum>>();
  readonly #apart = new Map<object, Set<unknown>>();
  readonly #numbers = new Map<unknown, number>();
  #datumCount = 0;

  constructor(experience: Experience) {
    this.experience = experience;
  }

  datumOf(object: object, key: unknown): Datum {
    let data = this.#data.get(object);
    if (!data) this.#data.set(object, (data = new Map()));
    let datum = data.get(key);
    if (datum) return datum;
    const whole = key === EVERYTHING ? undefined : this.datumOf(object, EVERYTHING);
    const writtenAt = this.experience.isDoubted(object, key) ? "" : undefined;
    const position = [object, key] as const;
    datum = { id: this.#datumCount++, position, whole, writtenAt, guardedIn: -1, readAt: -1 };
    data.set(key, datum);
    return datum;
  }

  noteGuard(datum: Datum): void {
    datum.guardedIn = this.attempt;
    if (datum.whole) datum.whole.guardedIn = this.attempt;
  }

  noteWrite(object: object, key: unknown, place: string): void {
    const datum = this.datumOf(object, key);
    if (datum.writtenAt === undefined && datum.guardedIn === this.attempt) this.isStale = true;
    datum.writtenAt ??= place;
  }

  get keepsAnyApart(): boolean {
    return this.#apart.size > 0;
  }

  /** Whether `early` needs the paths on which this differs to stay apart. */
  keepsApart([owner, key]: Position): boolean {
    return this.#apart.get(owner)?.has(key) ?? false;
  }

  keepApart([owner, key]: Position): void {
    this.#apart.set(owner, (this.#apart.get(owner) ?? new Set()).add(key));
  }

  /** A number for any early value, from which to build the key of a memo. */
  numberOf(value: unknown): number {
    if (Object.is(value, -0)) return -1;
    if (!this.#numbers.has(value)) this.#numbers.set(value, this.#numbers.size);
    return this.#numbers.get(value)!;
  }
}
