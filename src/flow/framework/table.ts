/**
 * A map from small whole numbers: the state of every analysis.
 *
 * It is a trie whose nodes are shared until they are written. So a fork costs nothing, and a meet
 * costs what the two paths have changed, however many variables the program has.
 */

const BITS = 4;
const WIDTH = 1 << BITS;
const MASK = WIDTH - 1;

/** `WIDTH` children or entries, and then the mark of the table that owns it. Any other must copy it. */
type Branch = unknown[];

const BLANK: Branch = Array.from({ length: WIDTH + 1 }, () => undefined);

export type Combine<E> = (own: E | undefined, other: E | undefined, key: number) => E | undefined;

/** A table as two lists, in the order of its keys. */
export interface Entries<E> {
  readonly keys: readonly number[];
  readonly values: readonly E[];
  /** A cache for the analysis, since one summary is applied many times. */
  derived: unknown;
}

export const NO_ENTRIES: Entries<never> = { keys: [], values: [], derived: undefined };

export function selectEntries<E>(
  { keys, values }: Entries<E>,
  isKept: (key: number) => boolean,
  map: (entry: E) => E,
): Entries<E> {
  const kept = values.filter((_, at) => isKept(keys[at]!));
  return { keys: keys.filter(isKept), values: kept.map(map), derived: undefined };
}

let marks = 0;
const newMark = (): number => ++marks;

export class Table<E> {
  /**
   * Its paths start where the function does (for a backward analysis, where it ends), so it holds
   * plain facts. Any other table says how a piece of code changes whatever state comes in.
   */
  isAbsolute: boolean;
  private root: Branch | undefined = undefined;
  private shift = 0;
  private mark = newMark();

  constructor(isAbsolute = false) {
    this.isAbsolute = isAbsolute;
  }

  fork(): Table<E> {
    const copy = new Table<E>(this.isAbsolute);
    copy.root = this.root;
    copy.shift = this.shift;
    this.mark = newMark();
    return copy;
  }

  get(key: number): E | undefined {
    let branch = this.root;
    if (key >> this.shift > MASK) return undefined;
    for (let shift = this.shift; shift && branch; shift -= BITS)
      branch = branch[(key >> shift) & MASK] as Branch | undefined;
    return branch?.[key & MASK] as E | undefined;
  }

  set(key: number, entry: E | undefined): void {
    // A needless copy would make a later meet look into branches that are equal.
    if (entry === undefined && this.get(key) === undefined) return;
    while (key >> this.shift > MASK) this.grow();
    let branch = (this.root = this.writable(this.root));
    for (let shift = this.shift; shift; shift -= BITS) {
      const index = (key >> shift) & MASK;
      branch = branch[index] = this.writable(branch[index] as Branch | undefined);
    }
    branch[key & MASK] = entry;
  }

  /** Combines the entries that differ. What `other` has not changed since `merged` is skipped. */
  merge(other: Table<E>, combine: Combine<E>, merged?: Table<E>): void {
    const shift = Math.max(this.shift, other.shift);
    while (this.shift < shift) this.grow();
    while (other.shift < shift) other.grow();
    while (merged && merged.shift < shift) merged.grow();
    const done = merged?.shift === shift ? merged.root : undefined;
    this.root = this.mergeBranch(this.root, other.root, done ?? this.root, shift, 0, combine);
  }

  entries(): Entries<E> {
    const entries = { keys: [] as number[], values: [] as E[], derived: undefined };
    if (this.root) collect(this.root, this.shift, 0, entries.keys, entries.values);
    return entries;
  }

  private writable(branch: Branch | undefined): Branch {
    if (branch?.[WIDTH] === this.mark) return branch;
    const copy = (branch ?? BLANK).slice();
    copy[WIDTH] = this.mark;
    return copy;
  }

  private grow(): void {
    this.shift += BITS;
    if (!this.root) return;
    const root = this.writable(undefined);
    root[0] = this.root;
    this.root = root;
  }

  private mergeBranch(
    own: Branch | undefined,
    other: Branch | undefined,
    done: Branch | undefined,
    shift: number,
    first: number,
    combine: Combine<E>,
  ): Branch | undefined {
    if (own === other || done === other) return own;
    const owns = own ?? BLANK;
    const others = other ?? BLANK;
    const dones = done ?? BLANK;
    for (let index = 0; index < WIDTH; index++) {
      const a = owns[index];
      const b = others[index];
      if (a === b || dones[index] === b) continue;
      const key = first + (index << shift);
      const result = shift
        ? this.mergeBranch(
            a as Branch,
            b as Branch,
            dones[index] as Branch,
            shift - BITS,
            key,
            combine,
          )
        : combine(a as E | undefined, b as E | undefined, key);
      if (result !== a) (own = this.writable(own))[index] = result;
    }
    return own;
  }
}

function collect(
  branch: Branch,
  shift: number,
  first: number,
  keys: number[],
  values: unknown[],
): void {
  for (let index = 0; index < WIDTH; index++) {
    const item = branch[index];
    if (item === undefined) continue;
    if (shift) collect(item as Branch, shift - BITS, first + (index << shift), keys, values);
    else {
      keys.push(first + index);
      values.push(item);
    }
  }
}
