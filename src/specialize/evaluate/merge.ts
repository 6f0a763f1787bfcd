/**
 * Merges paths that have come to the same instruction.
 *
 * Their states are walked side by side. Values that differ become one late value, which each path's
 * jump sets. Temporaries stay virtual if they have the same shape, and are allocated otherwise.
 */
import type { Node } from "../../tree/nodes.ts";
import { Block, jump, type Move } from "../residual/form.ts";
import { placeOf } from "../state/frames.ts";
import type { Fact, Path } from "../state/path.ts";
import { find, put, type Table } from "../state/table.ts";
import {
  isEarly,
  Late,
  Shape,
  Temporary,
  type Choices,
  type Contents,
  type Value,
} from "../state/values.ts";
import { allocate, lift } from "./allocate.ts";
import {
  callersValues,
  haveOneShape,
  knowsValues,
  liveRegisters,
  nameOfField,
  positionOf,
} from "./fields.ts";
import { noteField } from "./guesses.ts";

const MAX_CHOICES = 8;

const areAllSame = (values: readonly Value[]): boolean =>
  values.every((value) => Object.is(value, values[0]));

function choicesAmong(values: readonly Value[]): Choices | undefined {
  const all = new Set<unknown>();
  for (const value of values) {
    const own = value instanceof Late ? value.choices : { values: [value], areAll: true };
    // A set would take -0 for 0.
    if (!own?.areAll || own.values.some((one) => Object.is(one, -0))) return undefined;
    for (const one of own.values) all.add(one);
    if (all.size > MAX_CHOICES) return undefined;
  }
  return { values: Array.from(all), areAll: true };
}

/** That of the objects among them, unless those are of different classes. */
function shapeAmong(values: readonly Value[]): Shape | undefined {
  const shapes = values.flatMap((value) => (value instanceof Late && value.shape) || []);
  const [first, second] = new Set(shapes);
  if (!second) return first;
  if (shapes.some(({ prototype }) => prototype !== first!.prototype)) return undefined;
  const joined = new Shape(first!.prototype);
  for (const { fields } of shapes)
    for (const [key, stored] of fields) for (const one of stored) noteField(joined, key, one);
  return joined;
}

/** One walk over the paths. It has succeeded if it has found nothing to allocate. */
class Unifier {
  heap: Table<Contents> = undefined;
  facts: Table<Fact> = undefined;
  readonly merged: { late: Late; name: string; values: Value[] }[] = [];
  readonly toAllocate: [Path, Temporary][] = [];
  readonly #paths: readonly Path[];
  readonly #place: string;
  /** For each path: its temporaries, each with those of all the paths that it has been paired with. */
  readonly #pairs: Map<Temporary, readonly Value[]>[];

  constructor(paths: readonly Path[], place: string) {
    this.#paths = paths;
    this.#place = place;
    this.#pairs = paths.map(() => new Map());
  }

  unify(values: readonly Value[], holder: Temporary | undefined, index: number): Value {
    const paths = this.#paths;
    const [first] = values;
    paths[0]!.job.budget.steps += paths.length >> 1;
    if (first instanceof Temporary && this.#pair(values)) return first;
    if (!(first instanceof Temporary) && areAllSame(values)) return this.#keep(first);

    const known = values.map((value, at) => {
      const resolved = paths[at]!.resolve(value);
      if (!(resolved instanceof Temporary)) return resolved;
      const { real } = paths[at]!.contentsOf(resolved);
      if (!real) this.toAllocate.push([paths[at]!, resolved]);
      return real;
    });
    if (areAllSame(known)) return this.#keep(known[0]);
    const spot = { holder, index };
    const name = index < 0 ? "" : nameOfField(paths[0]!, spot);
    const types = known.reduce((all: number, value, at) => all | paths[at]!.typesOf(value), 0);
    const late = paths[0]!.late(name || "value", types);
    const position = index < 0 ? undefined : positionOf(paths[0]!, spot);
    late.cause = { reason: "it differs between paths", place: this.#place, from: known, position };
    late.choices = choicesAmong(known);
    late.shape = shapeAmong(known);
    if (known.every((value) => value instanceof Late && value.cell?.isSet && !value.cell.variable))
      late.cell = { isSet: true };
    this.merged.push({ late, name, values: known });
    return late;
  }

  /** Keeps what all the paths know of a value that they share. */
  #keep(value: Value): Value {
    const paths = this.#paths;
    if (!(value instanceof Late) || !find(paths[0]!.facts, value.id)) return value;
    const types = paths.reduce((all, path) => all | path.typesOf(value), 0);
    const known = paths.map((path) => path.resolve(value));
    this.facts = put(this.facts, value.id, { types, value: areAllSame(known) ? known[0] : value });
    return value;
  }

  /** Whether the first path's temporary can stand for those of all. */
  #pair(values: readonly Value[]): boolean {
    const [paths, pairs] = [this.#paths, this.#pairs];
    if (!values.every((value) => value instanceof Temporary)) return false;
    const [first] = values as [Temporary];
    const known = pairs[0]!.get(first);
    if (known) return known.every((value, at) => value === values[at]);
    if (values.some((value, at) => pairs[at]!.has(value))) return false;

    const all = values.map((value, at) => paths[at]!.contentsOf(value));
    const [contents] = all as [Contents];
    const isAlike = contents.real
      ? areAllSame(values) &&
        all.every(({ real, isSealed }) => real && isSealed === contents.isSealed)
      : all.every((other, at) => !other.real && haveOneShape(first, contents, values[at]!, other));
    if (!isAlike) return false;
    values.forEach((value, at) => pairs[at]!.set(value, values));
    const real =
      contents.real &&
      (this.unify(
        all.map((one) => one.real),
        undefined,
        -1,
      ) as Late);
    const partsAt = (index: number): Value[] => all.map((one) => one.values[index]);
    const parts = knowsValues(contents)
      ? contents.values.map((_, index) => this.unify(partsAt(index), first, index))
      : contents.values;
    this.heap = put(this.heap, first.id, {
      keys: contents.keys,
      values: parts,
      real,
      isSealed: contents.isSealed,
      attributes: contents.attributes,
    });
    return true;
  }
}

export function merge(paths: readonly Path[]): Path {
  const [first] = paths as [Path];
  if (paths.length === 1) return first;
  const { statement, joins } = first.instruction;
  const place = placeOf(first.activation, joins ?? statement);
  const live = liveRegisters(first);
  const held = callersValues(first);
  for (;;) {
    const unifier = new Unifier(paths, place);
    // The callers' registers cannot be rewritten, so their temporaries are paired first.
    for (const value of held) {
      const isSame =
        value ===
        unifier.unify(
          paths.map(() => value),
          undefined,
          -1,
        );
      if (!isSame && !unifier.toAllocate.length) throw new Error("A caller's value has changed");
    }
    const values = live.map((register) =>
      unifier.unify(
        paths.map(({ registers }) => registers[register]),
        undefined,
        register,
      ),
    );
    for (const [path, temporary] of unifier.toAllocate) allocate(path, temporary);
    if (unifier.toAllocate.length) continue;

    const block = new Block();
    const { merged, heap, facts } = unifier;
    paths.forEach((path, at) => {
      const moves = merged.map(({ late, values }): Move => [late.node, lift(path, values[at])]);
      jump(path.block, block, moves);
    });
    first.job.size += (merged.length * paths.length) >> 1;
    const reason = "it differs between paths";
    const remarkOn = (name: string, about: Node) => ({
      kind: "value" as const,
      name,
      place,
      reason,
      about,
      share: 0,
    });
    if (!first.activation.routine.isHosted)
      block.remarks = merged
        .filter(({ name, values }) => name && values.every(isEarly))
        .map(({ late, name }) => remarkOn(name, late.node));
    live.forEach((register, at) => (first.registers[register] = values[at]));
    if (paths.some(({ checked }) => checked !== first.checked)) first.forgetChecks();
    first.weight = paths.reduce((sum, { weight }) => sum + weight, 0);
    first.apartSince = Infinity;
    first.written = paths.reduce((most, { written }) => Math.max(most, written), 0);
    return Object.assign(first, { block, heap, facts, exitArgs: undefined });
  }
}
