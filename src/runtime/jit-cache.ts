/**
 * The bounded table behind `jit`. Cold keys and hot keys are kept apart, so that a flood of new
 * keys displaces only its own kind.
 *
 * Evicting one object key takes a `WeakRef`, which holds its target until the current job ends.
 * That is harmless for the few hot keys, but not for a flood. So cold keys live in two generations,
 * and the older one is dropped whole.
 */

/** Cold keys keep this share of the table, or keys that were once hot could shut out all others. */
const COLD_SHARE = 1 / 4;

const isObject = (key: unknown): key is object =>
  typeof key === "object" ? key !== null : typeof key === "function";

export interface Entry<Value> {
  /** Counted until the key is hot. */
  calls: number;
  /** Whether a hot key has been used since an eviction last passed it over. */
  isUsed: boolean;
  value: Value | undefined;
}

/** A map that holds its object keys weakly. */
class Table<Value> {
  declare private readonly primitives: Map<unknown, Value>;
  declare private readonly objects: WeakMap<object, Value>;
  /** It includes keys that have been collected. */
  declare size: number;

  constructor() {
    this.primitives = new Map();
    this.objects = new WeakMap();
    this.size = 0;
  }

  get(key: unknown): Value | undefined {
    return isObject(key) ? this.objects.get(key) : this.primitives.get(key);
  }

  add(key: unknown, value: Value): void {
    if (isObject(key)) this.objects.set(key, value);
    else this.primitives.set(key, value);
    this.size++;
  }

  take(key: unknown): Value | undefined {
    const value = this.get(key);
    if (isObject(key) ? this.objects.delete(key) : this.primitives.delete(key)) this.size--;
    return value;
  }
}

export interface Cache<Value> {
  /** Counts a call, and gives the key's entry. */
  visit(key: unknown): Entry<Value>;
  /** Has the key's entry outlast its eviction. Gives false if there is no room for that. */
  keep(key: unknown, entry: Entry<Value>): boolean;
  counts(): { entries: number; evictions: number };
}

/** Stands for a key that has been collected. No table has it. */
const COLLECTED = {};

export function createCache<Value>(maxEntries: number, hotCalls: number): Cache<Value> {
  const hot = new Table<Entry<Value>>();
  /** The hot keys, objects behind a `WeakRef`, in the order in which they face eviction. */
  const queue = new Set<unknown>();
  let young = new Table<Entry<Value>>();
  let old = new Table<Entry<Value>>();
  let evictions = 0;
  const kept = new Table<Entry<Value>>();
  /** Object keys need no bound, as their entries go with them. */
  let keptPrimitives = 0;

  function evictHot(): void {
    for (const handle of queue) {
      const key = handle instanceof WeakRef ? (handle.deref() ?? COLLECTED) : handle;
      const entry = hot.get(key);
      queue.delete(handle);
      if (!entry?.isUsed) {
        hot.take(key);
        evictions++;
        return;
      }
      entry.isUsed = false;
      queue.add(handle);
    }
  }

  function age(): void {
    evictions += old.size;
    old = young;
    young = new Table();
  }

  function admit(key: unknown): Entry<Value> {
    const room = maxEntries - queue.size;
    const isFull = (): boolean => young.size + old.size >= room;
    if (room >= maxEntries * COLD_SHARE) {
      // Ageing at half full keeps the generations even, but nothing goes before the first overflow.
      if (young.size >= room / 2 && (evictions || !old.size)) age();
      if (isFull()) age();
    } else if (isFull()) evictHot();
    return kept.get(key) ?? { calls: 0, isUsed: false, value: undefined };
  }

  function visitCold(key: unknown): Entry<Value> {
    let entry = young.get(key);
    if (!entry) {
      entry = old.take(key) ?? admit(key);
      young.add(key, entry);
    }
    if (++entry.calls >= hotCalls) {
      young.take(key);
      hot.add(key, entry);
      queue.add(isObject(key) ? new WeakRef(key) : key);
    }
    return entry;
  }

  return {
    visit(key) {
      const entry = hot.get(key) ?? visitCold(key);
      entry.isUsed = true;
      return entry;
    },
    keep(key, entry) {
      if (kept.get(key)) return true;
      if (!isObject(key) && keptPrimitives++ >= maxEntries) return false;
      kept.add(key, entry);
      return true;
    },
    counts: () => ({ entries: queue.size + young.size + old.size, evictions }),
  };
}
