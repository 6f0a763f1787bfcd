/**
 * The state of some values before the argument of a call runs, closures and private fields included.
 *
 * A package's own bookkeeping is left out: its module's variables, the instances of its classes and the
 * properties of its functions. A schema keeps caches and flags there, which no check can tell from a counter.
 */
import type { Author } from "./bodies.ts";
import { classesOf, isHostObject, lookInside, type HiddenPart } from "./hidden-parts.ts";
import { areSame, objectsIn, partsOf } from "./parts.ts";

const authors = new WeakMap<object, Author | undefined>();

function isForeignInstance(object: object): boolean {
  const type = classesOf(object).find((each) => typeof each === "function");
  if (!type || typeof object === "function") return false;
  if (!authors.has(type)) authors.set(type, lookInside(type).author);
  return authors.get(type) !== "project";
}

/** A module's variables are left out, as the project's are watched one by one. */
const stateIn = (parts: readonly HiddenPart[]): unknown[] =>
  parts.flatMap(({ key, value, scope }) => (scope === "module" ? [] : [key, value]));

interface State {
  readonly before: readonly unknown[];
  readonly now: () => unknown[];
}

const shallowState = (object: object): State => ({
  before: partsOf(object),
  now: () => partsOf(object),
});

function deepState(object: object): State {
  const { author, parts } = lookInside(object);
  const isFunction = typeof object === "function";
  const visible = (): unknown[] =>
    isFunction && author !== "project" ? [] : [...partsOf(object), ...classesOf(object)];
  const hidden = stateIn(parts);
  // A function that closes over nothing never will.
  const hiddenNow = (): unknown[] =>
    isFunction && !hidden.length ? [] : stateIn(lookInside(object).parts);
  return { before: [...visible(), ...hidden], now: () => [...visible(), ...hiddenNow()] };
}

export class Snapshot {
  readonly #states = new Map<object, State>();

  /** It takes time to look inside a function, so of the `shallow` values only the properties are taken. */
  constructor(deep: readonly unknown[], shallow: readonly unknown[]) {
    this.#record(deep, deepState);
    this.#record(shallow, shallowState);
  }

  #record(values: readonly unknown[], stateOf: (object: object) => State): void {
    objectsIn(values, (object) => {
      if (this.#states.has(object) || isHostObject(object) || isForeignInstance(object)) return [];
      return this.#states.set(object, stateOf(object)).get(object)!.before;
    });
  }

  /** Gives a test of whether a value leads to something that has changed since. */
  compare(): (value: unknown) => boolean {
    const states = this.#states;
    const changed = [...states].filter(([, { before, now }]) => !areSame(before, now()));
    if (!changed.length) return () => false;
    return (value) => {
      const objects = objectsIn([value], (object) => states.get(object)?.before ?? []);
      return changed.some(([object]) => objects.has(object));
    };
  }
}
