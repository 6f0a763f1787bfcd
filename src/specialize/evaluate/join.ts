/**
 * Merges the paths that have come to a label into one. What they agree on stays as it is. What
 * differs becomes a residual variable, which each path assigns before it jumps.
 *
 *     x = 1; if (late) x = 2;   →   if (late) x = 2; else x = 1;
 *
 * Objects that the paths have made, and that have one shape, merge field by field. Any others that
 * differ must be allocated first.
 */
import type { Edge, Label, Machine } from "../machine.ts";
import { union, type Facts } from "../state/facts.ts";
import { Restart } from "../state/lessons.ts";
import type { Slot } from "../state/trail.ts";
import {
  ABSENT,
  Cell,
  cellsOf,
  factsOf,
  haveSameKeys,
  identityOf,
  isEarly,
  Late,
  Temporary,
  UNCERTAIN,
  UNINITIALIZED,
  type Value,
} from "../state/values.ts";
import { allocate, lift } from "./allocate.ts";

/** The slots that matter, as one path has them. Any other slot is the same on all paths. */
type Snapshot = Map<Slot, unknown>;

/** A merged value remembers so many paths, to tell from a later test which one was taken. */
const MAX_ALTERNATIVES = 8;
/** Allocating a growing array at each of its many exits would take quadratic code. */
const MAX_ALLOCATION = 1000;

const read = <T>(snapshot: Snapshot, slot: Slot<T>): T =>
  snapshot.has(slot) ? (snapshot.get(slot) as T) : slot.value;

function takeSnapshot(changed: Iterable<Slot>, result: Value, time: number): Snapshot {
  const snapshot: Snapshot = new Map();
  const take = (slot: Slot): void => void snapshot.set(slot, slot.value);
  function follow(value: Value): void {
    if (value instanceof Late) take(value.facts);
    if (!(value instanceof Temporary) || value.birth < time || snapshot.has(value.real)) return;
    take(value.real);
    if (value.closure)
      for (const [, cell] of cellsOf(value.closure)) if (cell.birth >= time) take(cell.content);
    if (!value.real.value)
      [value.prototype, value.keys, value.length, ...Array.from(value.fields.values())].forEach(
        take,
      );
  }
  for (const slot of changed) take(slot);
  follow(result);
  for (const value of snapshot.values()) follow(value);
  return snapshot;
}

/** One pass over the differences. Without `isFinal` it changes nothing, and only finds the `conflicts`. */
class Merger {
  /** For each path, the objects that it must allocate. */
  readonly conflicts: Set<Temporary>[];
  readonly updates: [Slot, unknown][] = [];
  readonly #m: Machine;
  readonly #label: Label;
  readonly #snapshots: Snapshot[];
  readonly #isFinal: boolean;
  /** For each path, the objects that each of its own is merged with. */
  readonly #partners: Map<Temporary, Temporary[]>[];
  readonly #cells = new Set<Cell>();
  readonly #known: [Late, Facts][][];

  constructor(m: Machine, label: Label, snapshots: Snapshot[], isFinal: boolean) {
    this.#m = m;
    this.#label = label;
    this.#snapshots = snapshots;
    this.#isFinal = isFinal;
    this.conflicts = snapshots.map(() => new Set());
    this.#partners = snapshots.map(() => new Map());
    this.#known = snapshots.map(() => []);
  }

  #column<T>(slot: Slot<T>): T[] {
    return this.#snapshots.map((snapshot) => read(snapshot, slot));
  }

  #isVirtual = (value: Value, path: number): value is Temporary =>
    value instanceof Temporary && !read(this.#snapshots[path]!, value.real);

  #mustAllocate(values: readonly Value[]): void {
    values.forEach(
      (value, path) => this.#isVirtual(value, path) && this.conflicts[path]!.add(value),
    );
  }

  #variable(values: readonly Value[], slot: Slot | undefined): Value {
    this.#mustAllocate(values);
    if (!this.#isFinal) return undefined;
    const m = this.#m;
    const snapshots = this.#snapshots;
    const parts = values.map((value, path) =>
      value instanceof Temporary ? read(snapshots[path]!, value.real) : value,
    );
    const facts = parts.map((part, path) =>
      part instanceof Late ? read(snapshots[path]!, part.facts) : factsOf(part),
    );
    const { owner, key } = slot ?? {};
    const name =
      owner instanceof Cell || slot === (owner as Temporary)?.real ? (owner as Cell)?.name : key;
    const late = m.late(name ?? "result", facts.reduce(union), parts);
    if (owner instanceof Cell) m.residual.name(late.variable, owner.name);
    if (!this.#label.edges.some(({ isImplicit }) => isImplicit))
      m.residual.merges.add(late.variable);
    const reason = "it differs between the arms of a late test";
    late.cause = { reason, place: m.place, merger: slot && identityOf(slot) };
    if (typeof name === "string" && parts.every(isEarly))
      m.note("value", name, reason, late.variable);
    if (parts.length <= MAX_ALTERNATIVES) {
      const alternatives = parts.map((value, path) => ({
        value,
        facts: facts[path]!,
        known: this.#known[path]!,
      }));
      late.relation = { kind: "merges", alternatives };
    }
    this.#label.edges.forEach(({ statements }, path) =>
      m.residual.into(statements, () => m.residual.assign(late.variable, lift(m, parts[path]))),
    );
    return late;
  }

  #haveOneShape(objects: readonly Temporary[]): boolean {
    const snapshots = this.#snapshots;
    const [first] = objects as [Temporary];
    const [keys, length, prototype] = [first.keys, first.length, first.prototype].map((slot) =>
      read(snapshots[0]!, slot as Slot),
    );
    return objects.every((object, path) => {
      const snapshot = snapshots[path]!;
      const own = read(snapshot, object.prototype);
      return (
        this.#isVirtual(object, path) &&
        object.kind === first.kind &&
        read(snapshot, object.length) === length &&
        haveSameKeys(read(snapshot, object.keys), keys as undefined) &&
        (own === prototype || !(isEarly(own) || isEarly(prototype)))
      );
    });
  }

  /** The first of the objects stands for them all from here on. */
  #objects(objects: Temporary[], keys: Iterable<unknown>): void {
    const snapshots = this.#snapshots;
    const [first] = objects as [Temporary];
    if (
      this.#column(first.real).every((real) => real) &&
      objects.every((object) => object === first)
    )
      return this.slot(first.real);
    if (!this.#haveOneShape(objects)) return this.#mustAllocate(objects);
    const columns = Array.from(keys, (key): [Slot, Value[]] => [
      first.field(key),
      objects.map((object, path) => read(snapshots[path]!, object.field(key))),
    ]);
    if (
      columns.some(([, values]) =>
        values.some((value) => (value === ABSENT) !== (values[0] === ABSENT)),
      )
    )
      return this.#mustAllocate(objects);
    columns.push([
      first.prototype,
      objects.map((object, path) => read(snapshots[path]!, object.prototype)),
    ]);
    for (const slot of [first.real, first.keys, first.length])
      this.updates.push([slot, read(snapshots[0]!, slot as Slot)]);
    for (const [slot, values] of columns) this.updates.push([slot, this.values(values, slot)]);
  }

  /** An object has one identity, so it cannot merge with two different ones. */
  #pair(objects: Temporary[]): "new" | "again" | "taken" {
    const earlier = objects.map((object, path) => this.#partners[path]!.get(object));
    if (earlier[0]?.every((object, path) => object === objects[path])) return "again";
    if (earlier.some(Boolean)) return "taken";
    objects.forEach((object, path) => this.#partners[path]!.set(object, objects));
    return "new";
  }

  values(values: Value[], slot?: Slot): Value {
    const { time } = this.#label;
    const [first] = values;
    const isSame = values.every((value) => Object.is(value, first));
    if (isSame && !(first instanceof Temporary && first.birth >= time)) return first;
    if (values.includes(UNINITIALIZED) || values.includes(UNCERTAIN)) return UNCERTAIN;
    const canMerge = (value: Value, path: number): boolean =>
      this.#isVirtual(value, path) &&
      value.birth >= time &&
      !value.closure &&
      !value.pattern &&
      !value.isCaptured &&
      !value.isLent &&
      value.maker === (first as Temporary).maker;
    if (!isSame && !values.every(canMerge)) return this.#variable(values, slot);

    const objects = values as Temporary[];
    const pairing = this.#pair(objects);
    if (pairing === "taken") this.#mustAllocate(objects);
    if (pairing !== "new") return first;
    this.#objects(objects, new Set(objects.flatMap(({ fields }) => Array.from(fields.keys()))));
    for (const [, cell] of objects[0]!.closure ? cellsOf(objects[0]!.closure) : []) {
      if (cell.birth < time || this.#cells.has(cell)) continue;
      this.#cells.add(cell);
      this.slot(cell.content);
    }
    return first;
  }

  slot(slot: Slot): void {
    this.updates.push([slot, this.values(this.#column(slot), slot)]);
  }

  /** Gives the merged value that the paths have brought. */
  all(changed: ReadonlySet<Slot>): Value {
    const objects = new Map<Temporary, unknown[]>();
    for (const slot of changed) {
      const { owner } = slot;
      if (owner instanceof Cell) this.slot(slot);
      else if (owner instanceof Temporary) {
        if (!objects.has(owner)) objects.set(owner, []);
        if (owner.fields.get(slot.key) === slot) objects.get(owner)!.push(slot.key);
      } else if (owner instanceof Late && this.#isFinal) {
        const facts = this.#column(owner.facts);
        facts.forEach((known, path) => this.#known[path]!.push([owner, known]));
        this.updates.push([slot, facts.reduce(union)]);
      }
    }
    for (const [object, keys] of objects)
      this.#objects(
        this.#snapshots.map(() => object),
        keys,
      );
    return this.values(this.#label.edges.map(({ value }) => value));
  }
}

/** Lets a path that has jumped do something more before it does. */
export function extend<Result>(m: Machine, edge: Edge, write: () => Result): Result {
  m.trail.moveTo(edge.version);
  const result = m.residual.into(edge.statements, write);
  edge.version = m.trail.save();
  return result;
}

function allocateAll(
  m: Machine,
  { edges, time }: Label,
  conflicts: readonly Set<Temporary>[],
): void {
  const limit = m.residual.size + MAX_ALLOCATION + 20 * edges.length;
  edges.forEach((edge, path) => {
    for (const object of conflicts[path]!) {
      const isTooCostly = m.residual.size > limit && path > MAX_ALTERNATIVES && object.birth < time;
      if (isTooCostly && !m.lessons.allocated.has(object.site)) {
        m.lessons.allocated.add(object.site);
        throw new Restart();
      }
      extend(m, edge, () => allocate(m, object));
    }
  });
}

/** Goes on from the label, which has at least one edge. Gives the value that the paths bring. */
export function join(m: Machine, label: Label): Value {
  const { edges, version, time } = label;
  const { trail } = m;
  if (edges.length === 1) {
    trail.moveTo(edges[0]!.version);
    return edges[0]!.value;
  }
  for (;;) {
    const changed = trail.changes(
      version,
      time,
      edges.map((edge) => edge.version),
    );
    const snapshots = edges.map((edge) => {
      trail.moveTo(edge.version);
      const snapshot = takeSnapshot(changed, edge.value, time);
      m.spend(snapshot.size);
      return snapshot;
    });
    const trial = new Merger(m, label, snapshots, false);
    trial.all(changed);
    if (trial.conflicts.some(({ size }) => size)) {
      allocateAll(m, label, trial.conflicts);
      continue;
    }
    const merger = new Merger(m, label, snapshots, true);
    const value = merger.all(changed);
    trail.moveTo(version);
    for (const [slot, merged] of merger.updates)
      if (!Object.is(slot.value, merged)) trail.set(slot, merged);
    if (m.handled.value) trail.set(m.handled, undefined);
    return value;
  }
}
