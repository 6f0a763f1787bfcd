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
import { hiddenPartsOf } from "./hidden-parts.ts";
import { isData, isObject, objectsIn, partsOf } from "./parts.ts";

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
  /** The compiled text of the project's modules. */
  readonly projectCode: string[] = [];
  /** Each object's parts, when it was last looked at. */
  readonly #parts = new Map<object, unknown[]>();
  readonly #changed = { byStatement: new Set<object>(), byArgument: new Set<object>() };
  readonly #holders = new Map<object, Watched[]>();
  #hiddenHolders: Map<object, Watched[]> | undefined;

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

  /** Puts down to the author whatever has changed in some variables, or in all, since the last look. */
  look(author: Author, spots?: readonly Spot[]): void {
    const wanted = new Set(spots);
    const roots = spots ? this.all.filter(({ spot }) => !spot || wanted.has(spot)) : this.all;
    objectsIn(roots, (object) => {
      const [before, now] = [this.#parts.get(object), currentParts(object)];
      const isSame = (part: unknown, index: number): boolean => Object.is(part, before![index]);
      if (before && (now.length !== before.length || !now.every(isSame)))
        this.#changed[author].add(object);
      this.#parts.set(object, now);
      return now;
    });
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
      if (watched.spot)
        fates.set(watched.spot, {
          isData: objects.slice(1).every(isData),
          holdsCode: objects.some(isFragment),
          byStatement: isChanged("byStatement"),
          byArgument: isChanged("byArgument"),
        });
    }
    return fates;
  }

  holdersOf(value: unknown): readonly Watched[] {
    return (isObject(value) && this.#holders.get(value)) || [];
  }

  /** The variables that lead to it by way of a closure or a private field. To find them takes time. */
  hiddenHoldersOf(value: unknown): readonly Watched[] {
    return (this.#hiddenHolders ??= this.#findHidden()).get(value as object) ?? [];
  }

  #findHidden(): Map<object, Watched[]> {
    const holders = new Map<object, Watched[]>();
    const named = new Set(this.all.map(({ read }) => read()));
    const known = new Map<object, unknown[]>();
    const isProjects = (text: string): boolean =>
      this.projectCode.some((code) => code.includes(text));
    // What a function names at the top level of its module is a variable of its own here.
    const next = (object: object): unknown[] => {
      if (!known.has(object)) {
        const hidden = hiddenPartsOf(object, isProjects).filter((part) => !named.has(part));
        known.set(object, [...(this.#parts.get(object) ?? partsOf(object)), ...hidden]);
      }
      return known.get(object)!;
    };
    for (const watched of this.all) {
      const visible = this.#objectsIn(watched);
      const isFilled = [...visible].some((object) => this.#changed.byStatement.has(object));
      if (!watched.variable.mayHideState && !isFilled) continue;
      for (const object of objectsIn([watched.read()], next))
        if (!visible.has(object)) addTo(holders, object, watched);
    }
    return holders;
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
