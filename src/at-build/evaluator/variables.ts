/**
 * Watches the variables of the slice and of the project's modules: who changes their values, and which of
 * them can reach an object.
 *
 * The running program repeats what a statement does, but not what the argument of a call does. So an object
 * that an argument has changed is not the same there, and residual code must not just name it.
 */
import { isFragment } from "../../runtime/fragment.ts";
import { addTo } from "../slice/model.ts";
import type { Fate, Spot, Variable } from "../protocol.ts";
import { areSame, isData, isObject, objectsIn, partsOf } from "./parts.ts";
import { Snapshot } from "./snapshot.ts";

type Author = "byStatement" | "byArgument";

/** As an object, whose one part is its value. */
export class Watched {
  readonly spot: Spot | undefined;
  readonly variable: Variable;
  readonly read: () => unknown;

  constructor(spot: Spot | undefined, variable: Variable, read: () => unknown) {
    this.spot = spot;
    this.variable = variable;
    this.read = read;
  }
}

const currentParts = (object: object): unknown[] =>
  object instanceof Watched ? [object.read()] : partsOf(object);

export class Variables {
  /** In the order in which they were declared. */
  readonly all: Watched[] = [];
  /** Each object's parts, when it was last looked at. */
  readonly #parts = new Map<object, unknown[]>();
  readonly #changed = { byStatement: new Set<object>(), byArgument: new Set<object>() };
  readonly #holders = new Map<object, Watched[]>();
  /** The variables that lead to something which an argument has changed since its snapshot. */
  readonly #changedInside = new Set<Watched>();
  #snapshot: Snapshot | undefined;

  /** One with no spot is not known to the plugin, so any call may need it. */
  add(spot: Spot | undefined, variable: Variable, read: () => unknown): void {
    const watched = new Watched(spot, variable, read);
    this.all.push(watched);
    objectsIn([watched], (object) => {
      if (this.#parts.has(object)) return [];
      this.#parts.set(object, currentParts(object));
      return this.#parts.get(object)!;
    });
  }

  /**
   * Puts down to the author whatever has changed in some variables, or in all, since the last look. The looks
   * before and after an argument go into closures too.
   */
  look(author: Author, spots?: readonly Spot[]): void {
    const wanted = new Set(spots);
    const roots = spots ? this.all.filter(({ spot }) => !spot || wanted.has(spot)) : this.all;
    objectsIn(roots, (object) => {
      const [before, now] = [this.#parts.get(object), currentParts(object)];
      if (before && !areSame(before, now)) this.#changed[author].add(object);
      this.#parts.set(object, now);
      return now;
    });
    if (author === "byArgument") this.#compare();
    else if (spots) this.#takeSnapshot(roots);
  }

  #takeSnapshot(roots: readonly Watched[]): void {
    // A statement may have put a closure where the declaration made none.
    const mayHideState = (watched: Watched): boolean =>
      watched.variable.mayHideState ||
      [...this.#objectsIn(watched)].some((object) => this.#changed.byStatement.has(object));
    const valuesOf = (list: readonly Watched[]): unknown[] =>
      list.flatMap(({ variable, read }) => (variable.isImport ? [] : [read()]));
    this.#snapshot = new Snapshot({
      deep: valuesOf(roots.filter(mayHideState)),
      shallow: valuesOf(roots),
    });
  }

  #compare(): void {
    const hasChanged = this.#snapshot!.compare();
    for (const watched of this.all)
      if (hasChanged([watched.read()])) this.#changedInside.add(watched);
  }

  /** Call it once all the code has run, and before the questions below. */
  finish(): Map<Spot, Fate> {
    this.look("byStatement");
    const fates = new Map<Spot, Fate>();
    for (const watched of this.all) {
      const objects = [...this.#objectsIn(watched)];
      for (const object of objects) addTo(this.#holders, object, watched);
      const isChanged = (author: Author): boolean =>
        objects.some((object) => this.#changed[author].has(object));
      const isPlain = objects.slice(1).every(isData);
      // Beyond data, only the snapshot can tell a change from a package's bookkeeping.
      const isAssigned = this.#changed.byArgument.has(watched);
      if (watched.spot)
        fates.set(watched.spot, {
          isData: isPlain,
          holdsCode: objects.some(isFragment),
          byStatement: isChanged("byStatement"),
          byArgument: isPlain
            ? isChanged("byArgument")
            : isAssigned || this.#changedInside.has(watched),
        });
    }
    return fates;
  }

  holdersOf(value: unknown): readonly Watched[] {
    return (isObject(value) && this.#holders.get(value)) || [];
  }

  /** Whether an argument has changed the value, or one of the objects that lead to it. */
  isChangedByArgument(value: unknown, owners: readonly object[]): boolean {
    const changed = this.#changed.byArgument;
    return (
      changed.size > 0 && [...owners, ...this.#objectsIn(value)].some((each) => changed.has(each))
    );
  }

  #objectsIn(value: unknown): Set<object> {
    return objectsIn([value], (object) => this.#parts.get(object) ?? []);
  }
}
