/**
 * The state of some values before code that runs only in the build, closures and private fields included.
 *
 * To read a zod schema's `shape` is to have it replace some of its own parts. So unless a value is to be taken
 * exactly, a package's variables are left out, and in an instance of its classes only a primitive field that is
 * overwritten or a collection that differs counts as a change. lost-changes.ts looks for the others.
 */
import type { Author } from "./bodies.ts";
import {
  classesOf,
  isBuiltInIterator,
  isHostObject,
  lookInside,
  type HiddenPart,
  type Inside,
} from "./hidden-parts.ts";
import { areSame, isData, isObject, objectsIn, ownEntries, partsOf } from "./parts.ts";

const authors = new WeakMap<object, Author | undefined>();

function isForeignInstance(object: object): boolean {
  const type = classesOf(object).find((each) => typeof each === "function");
  if (!type || typeof object === "function") return false;
  if (!authors.has(type)) authors.set(type, lookInside(type).author);
  return authors.get(type) !== "project";
}

/** A module's variables are left out, as the project's are watched one by one. */
const innerOf = (parts: readonly HiddenPart[]): [unknown, unknown][] =>
  parts.flatMap(({ key, value, scope }) => (scope === "module" ? [] : [[key, value]]));

interface State {
  readonly parts: readonly unknown[];
  readonly hasChanged: () => boolean;
}

/** Not even the debugger shows how far an array's iterator has come, so its `next` is watched. */
function iteratorState(iterator: object): State {
  const next: unknown = Reflect.get(iterator, "next");
  let isUsed = false;
  const watch = { get: () => ((isUsed = true), next), configurable: true };
  const isWatched = Reflect.defineProperty(iterator, "next", watch);
  const hasChanged = (): boolean => (
    Reflect.deleteProperty(iterator, "next"),
    isUsed || !isWatched
  );
  return { parts: [], hasChanged };
}

function shallowState(object: object): State {
  const parts = partsOf(object);
  return { parts, hasChanged: () => !areSame(parts, partsOf(object)) };
}

function deepState(object: object, isExact = false): State {
  const inside = lookInside(object);
  const isFunction = typeof object === "function";
  const entersPackage = isExact && inside.author === "package";
  const isShut = isFunction && inside.author !== "project" && !entersPackage;
  const visible = (): unknown[] => (isShut ? [] : [...partsOf(object), ...classesOf(object)]);
  const hiddenIn = ({ parts }: Inside): unknown[] =>
    entersPackage ? parts.map(({ value }) => value) : innerOf(parts).flat();
  const hidden = hiddenIn(inside);
  // A function that closes over nothing never will.
  const hiddenNow = (): unknown[] =>
    isFunction && !hidden.length ? [] : hiddenIn(lookInside(object));
  const parts = [...visible(), ...hidden];
  return { parts, hasChanged: () => !areSame(parts, [...visible(), ...hiddenNow()]) };
}

/** Of an instance of a package's class, or of what only such an instance leads to. */
function foreignState(object: object): State {
  const isCollection = isData(object) && Object.getPrototypeOf(object) !== Object.prototype;
  if (isCollection) return shallowState(object);
  const fields = (): Map<unknown, unknown> =>
    new Map([...ownEntries(object), ...innerOf(lookInside(object).parts)]);
  const before = fields();
  const primitives = [...before].filter(
    ([, value]) => typeof object !== "function" && value != null && !isObject(value),
  );
  function hasChanged(): boolean {
    const now = primitives.length ? fields() : before;
    return primitives.some(([key, value]) => !Object.is(now.get(key), value));
  }
  return { parts: [...before.values()], hasChanged };
}

type Depth = "exact" | "deep" | "shallow";

export class Snapshot {
  readonly #states = new Map<object, State>();

  /** It takes time to look inside a function, so of the `shallow` values only the properties are taken. */
  constructor({ exact = [], deep = [], shallow = [] }: Partial<Record<Depth, unknown[]>>) {
    this.#record(exact, (object) => deepState(object, true));
    const reached = [
      ...this.#record(deep, deepState, isForeignInstance),
      ...this.#record(shallow, shallowState, isForeignInstance),
    ];
    this.#record(reached, foreignState);
  }

  #record(
    values: readonly unknown[],
    stateOf: (object: object) => State,
    isLeftOut?: (object: object) => boolean,
  ): Set<object> {
    return objectsIn(values, (object) => {
      if (this.#states.has(object) || isHostObject(object) || isLeftOut?.(object)) return [];
      const state = isBuiltInIterator(object) ? iteratorState(object) : stateOf(object);
      this.#states.set(object, state);
      return state.parts;
    });
  }

  /** Call it once. It gives a test of whether values lead to something that has changed since. */
  compare(): (values: readonly unknown[]) => boolean {
    const states = this.#states;
    const changed = [...states].filter(([, state]) => state.hasChanged());
    if (!changed.length) return () => false;
    return (values) => {
      const objects = objectsIn(values, (object) => states.get(object)?.parts ?? []);
      return changed.some(([object]) => objects.has(object));
    };
  }
}
