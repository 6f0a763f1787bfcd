/**
 * Which values may be the same object, by unification (Steensgaard, POPL 1996). A cell stands for all
 * the objects that may meet in one place, and has one part for each property.
 *
 *     const a = { list: [] }, b = a.list;      // `b` and the part `list` of `a` are one cell
 *
 * A value joins a place only once it is known to be an object, so numbers and strings link nothing.
 */

export const Trait = {
  OBJECT: 1,
  /** It has properties that this module defines. */
  OWN: 2,
  /** An array, a set or an iterator. */
  LIST: 4,
  /** A map. Its items are its entries, each a list of a key and a value. */
  MAP: 8,
  /** Either of those two, whose methods are the standard ones. */
  STANDARD: 4 | 8,
  /** Code that we cannot see made it or has had it, so it is one cell with all that it reaches. */
  OPAQUE: 16,
  /** Reading it moves it on: an iterator, or a regular expression with a `lastIndex`. */
  ADVANCES: 32,
  /** It comes from a file that has getters and changes its state, so reading a property may do that. */
  UNSEEN_GETTERS: 64,
} as const;

/** The parts that are not properties. */
export const Slot = {
  /** The elements. Once a cell has this part, it stands for every property too. */
  ITEMS: "items",
  /** What a variable holds. */
  VALUE: "value",
  /** Getters, setters, `toString` and the like, which run though no call is written. */
  HOOKS: "hooks",
  THIS: "this",
  ARGUMENTS: "arguments",
  RESULT: "result",
  /** What a bracket does when it is run. */
  CODE: "code",
} as const;

export const SIGNATURE: readonly string[] = [Slot.THIS, Slot.ARGUMENTS, Slot.RESULT];

/** The key of a property's part. One whose name is not known may be any of them. */
export const property = (name: string | number | undefined): string =>
  name === undefined ? Slot.ITEMS : `.${name}`;

const isProperty = (key: string): boolean => key.startsWith(".");

export class Cell {
  parent: Cell | undefined;
  size = 1;
  traits = 0;
  readonly parts = new Map<string, Cell>();
  /** What to do once it has any of some traits. */
  readonly waiting = new Map<number, (() => void)[]>();
}

export function find(cell: Cell): Cell {
  while (cell.parent) cell = cell.parent;
  return cell;
}

export const has = (cell: Cell, traits: number): boolean => (find(cell).traits & traits) !== 0;

export class Heap {
  /** One merge leads to others. They queue here, as a long chain would overflow the stack. */
  readonly #steps: (() => void)[] = [];

  create(traits = 0): Cell {
    const cell = new Cell();
    if (traits) this.mark(cell, traits);
    return cell;
  }

  part(owner: Cell, key: string): Cell {
    const { parts } = find(owner);
    const known = parts.get(key) ?? (isProperty(key) ? parts.get(Slot.ITEMS) : undefined);
    if (known) return known;
    const part = new Cell();
    const properties = key === Slot.ITEMS ? [...parts].filter(([name]) => isProperty(name)) : [];
    parts.set(key, part);
    for (const [name] of properties) parts.delete(name);
    for (const [, other] of properties) this.merge(part, other);
    return part;
  }

  flow(value: Cell, place: Cell): void {
    this.when(value, Trait.OBJECT, () => this.merge(value, place));
  }

  when(cell: Cell, traits: number, action: () => void): void {
    const { waiting } = find(cell);
    if (has(cell, traits)) this.#do(action);
    else if (waiting.has(traits)) waiting.get(traits)!.push(action);
    else waiting.set(traits, [action]);
  }

  mark(cell: Cell, traits: number): void {
    const root = find(cell);
    const added = (traits | Trait.OBJECT) & ~root.traits;
    root.traits |= added;
    const woken = [...root.waiting].filter(([awaited]) => awaited & added);
    for (const [awaited] of woken) root.waiting.delete(awaited);
    if (added & Trait.OPAQUE)
      for (const key of [Slot.ITEMS, ...SIGNATURE]) this.merge(root, this.part(root, key));
    for (const [, actions] of woken) for (const action of actions) this.#do(action);
  }

  merge(first: Cell, second: Cell): void {
    this.#do(() => {
      const [a, b] = [find(first), find(second)];
      if (a === b) return;
      const [root, other] = a.size < b.size ? [b, a] : [a, b];
      other.parent = root;
      root.size += other.size;
      for (const [key, part] of other.parts) this.merge(this.part(root, key), part);
      if (other.traits) this.mark(root, other.traits);
      for (const [traits, actions] of other.waiting)
        for (const action of actions) this.when(root, traits, action);
    });
  }

  #do(step: () => void): void {
    if (this.#steps.push(step) > 1) return;
    for (const next of this.#steps) next();
    this.#steps.length = 0;
  }
}
