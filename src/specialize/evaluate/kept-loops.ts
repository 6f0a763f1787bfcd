/**
 * Writes a loop that is kept.
 *
 * The state at its head must hold for every pass. It starts as the state on entry. Each time that a
 * pass ends in a state that does not fit, more of it is made late, and the body is written again.
 *
 * A field that `early` needs stays early, and the body is written once for each of its values.
 */
import { StagingError } from "../../runtime/errors.ts";
import { literal } from "../../tree/nodes.ts";
import type { Loop } from "../lower/instructions.ts";
import { binary, Impact } from "../residual/code.ts";
import { Block, jump, type Move } from "../residual/form.ts";
import { analyzeGraph, isReducible } from "../residual/graph.ts";
import type { Path } from "../state/path.ts";
import { coarsen, isWithin, Type } from "../state/types.ts";
import { isEarly, isPrimitive, Late, Temporary, type Value } from "../state/values.ts";
import { allocate, lift } from "./allocate.ts";
import { emit, remark } from "./emit.ts";
import {
  callersValues,
  fieldsOf,
  haveOneShape,
  knowsValues,
  liveRegisters,
  nameOfField,
  positionOf,
  setField,
  type Field,
} from "./fields.ts";

const MAX_COPIES = 4096;

export const CHANGES = "it changes in a loop that is kept";

/** What the head cannot take from the entry. */
class Widening {
  /** By `keyOf`: the types of a field that changes, and a value that it changes to. */
  readonly fields = new Map<string, { types: number; to?: Value }>();
  readonly allocated = new Set<Temporary>();
  hasGrown = false;

  widen(key: string, types: number, to: Value): void {
    this.fields.set(key, { types: coarsen(types) | (this.fields.get(key)?.types ?? 0), to });
    this.hasGrown = true;
  }

  allocate(temporary: Temporary): void {
    this.allocated.add(temporary);
    this.hasGrown = true;
  }
}

const keyOf = (holder: Temporary | undefined, index: number): string => `${holder?.id} ${index}`;

/** The state at the head, with the fields that each jump to it sets, and those that select a copy. */
interface Head {
  readonly path: Path;
  readonly variables: ReadonlyMap<string, Late>;
  readonly selectors: ReadonlyMap<string, Field>;
}

function createHead(start: Path, widening: Widening): Head {
  const { lessons } = start.job;
  for (const temporary of widening.allocated) allocate(start, temporary);
  for (const { holder, index, value } of fieldsOf(start))
    if (widening.fields.has(keyOf(holder, index)) && value instanceof Temporary)
      allocate(start, value);
  const path = start.fork(new Block());
  const variables = new Map<string, Late>();
  const selectors = new Map<string, Field>();
  for (const field of fieldsOf(start)) {
    const key = keyOf(field.holder, field.index);
    const widened = widening.fields.get(key);
    const position = positionOf(path, field);
    if (!widened) {
      if (lessons.keepsApart(position) && isEarly(field.value)) selectors.set(key, field);
      continue;
    }
    const name = nameOfField(path, field);
    const late = path.late(name, widened.types | coarsen(path.typesOf(field.value)));
    const reason = isEarly(widened.to) ? CHANGES : "it takes a late value in a loop";
    late.cause = { reason, place: path.place, from: [field.value, widened.to], position };
    const before = start.resolve(field.value);
    if (before instanceof Late) late.shape = before.shape;
    const isVariable = !field.holder || field.holder.kind === "cell";
    if (isVariable && isEarly(field.value)) remark(path, "value", name, CHANGES, late);
    variables.set(key, late);
    setField(path, field, late);
  }
  path.forgetChecks();
  path.exitArgs = undefined;
  return { path, variables, selectors };
}

/** Compares a path with the head. Gives what it has in the fields that may differ, and widens at the rest. */
function match(head: Head, path: Path, misfits: Widening): Map<string, Value> {
  const found = new Map<string, Value>();
  const pairs = new Map<Temporary, Temporary>();
  const taken = new Set<Temporary>();

  /** A temporary of this pass can take the place of one from the last. */
  function matchTemporary(expected: Temporary, actual: Value): boolean {
    if (pairs.has(expected)) return pairs.get(expected) === actual;
    const contents = head.path.contentsOf(expected);
    if (!knowsValues(contents)) return path.resolve(actual) === contents.real;
    if (!(actual instanceof Temporary) || taken.has(actual)) return false;
    const other = path.contentsOf(actual);
    if (other.real !== contents.real || !haveOneShape(expected, contents, actual, other))
      return false;
    pairs.set(expected, actual);
    taken.add(actual);
    contents.values.forEach((value, index) =>
      matchField(expected, index, value, other.values[index]),
    );
    return true;
  }

  function matchField(
    holder: Temporary | undefined,
    index: number,
    expected: Value,
    actual: Value,
  ) {
    const key = keyOf(holder, index);
    const known = path.resolve(actual);
    const variable = head.variables.get(key);
    path.job.budget.steps++;
    const fits = variable
      ? isWithin(path.typesOf(known), variable.types)
      : head.selectors.has(key)
        ? isEarly(known)
        : expected instanceof Temporary
          ? matchTemporary(expected, actual)
          : Object.is(expected, actual) || Object.is(head.path.resolve(expected), known);
    if (variable || head.selectors.has(key)) found.set(key, known);
    if (fits) return;
    if (!variable && expected instanceof Temporary && !head.path.contentsOf(expected).real)
      misfits.allocate(expected);
    else misfits.widen(key, path.typesOf(known), known);
  }

  for (const value of callersValues(path))
    if (value instanceof Temporary && !matchTemporary(value, value)) misfits.allocate(value);
  for (const register of liveRegisters(path))
    matchField(undefined, register, head.path.registers[register], path.registers[register]);
  return found;
}

/** The body, written for one choice of the selectors. */
interface Copy {
  readonly path: Path;
  readonly block: Block;
  readonly arrivals: { from: Block; moves: Move[] }[];
  readonly next: Copy[];
}

/** Copies that jump into each other's loops cannot be nested, so they become the cases of one loop. */
function connect(head: Head, copies: readonly Copy[]): void {
  const nests = isReducible(analyzeGraph(copies[0]!, ({ next }) => [...next]));
  const cases = nests ? [] : copies.filter(({ arrivals }) => arrivals.length > 1);
  const state = head.path.late("state", Type.NUMBER).node;
  function select(from: number, to: number): Block {
    if (to - from <= 1) return cases[from]?.block ?? new Block();
    const [path, middle] = [head.path.fork(new Block()), (from + to) >> 1];
    const test = emit(path, binary("<", state, literal(middle)), Impact.PURE).node;
    path.block.end = {
      kind: "branch",
      test,
      yes: select(from, middle),
      no: select(middle, to),
      place: "",
    };
    return path.block;
  }
  const dispatcher = select(0, cases.length);
  for (const copy of copies) {
    const index = cases.indexOf(copy);
    for (const { from, moves } of copy.arrivals)
      if (index < 0) jump(from, copy.block, moves);
      else jump(from, dispatcher, [...moves, [state, literal(index)]]);
  }
}

type RunPass = (start: Path) => Path[];

/** Gives the paths that leave the loop, unless the head has had to be widened. */
function writeLoop(
  start: Path,
  loop: Loop,
  widening: Widening,
  runPass: RunPass,
): Path[] | undefined {
  const { job } = start;
  const head = createHead(start, widening);
  const copies = new Map<string, Copy>();

  function arrive(path: Path): Copy | undefined {
    // Allocating these may allocate others, so only the second match counts.
    for (const [key, value] of match(head, path, new Widening()))
      if (head.variables.has(key) && value instanceof Temporary) allocate(path, value);
    const found = match(head, path, widening);
    if (widening.hasGrown) return undefined;
    const choice = Array.from(head.selectors.keys(), (key) =>
      job.lessons.numberOf(found.get(key)),
    ).join();
    if (!copies.has(choice)) {
      if (copies.size >= MAX_COPIES)
        throw new StagingError(
          "not-early",
          `A value that \`early\` demands takes too many values in the loop at ${start.place}`,
        );
      const own = head.path.fork(new Block());
      own.block.remarks = head.path.block.remarks?.slice();
      for (const [key, field] of head.selectors) setField(own, field, found.get(key));
      copies.set(choice, { path: own, block: own.block, arrivals: [], next: [] });
    }
    const moves = Array.from(head.variables)
      .filter(([key]) => found.has(key))
      .map(([key, late]): Move => [late.node, lift(path, found.get(key))]);
    copies.get(choice)!.arrivals.push({ from: path.block, moves });
    return copies.get(choice);
  }

  widening.hasGrown = false;
  arrive(start);
  const left: Path[] = [];
  for (const copy of copies.values()) {
    for (const path of runPass(copy.path))
      if (path.pc === loop.head) copy.next.push(arrive(path)!);
      else left.push(path);
    if (widening.hasGrown) return undefined;
  }
  if (widening.hasGrown) return undefined;
  connect(head, Array.from(copies.values()));
  return left;
}

/** Names for the fields that are the same ones whenever the loop runs: those in or next to a register. */
function steadyFields(path: Path): [name: string, field: Field][] {
  return fieldsOf(path).flatMap((field): [string, Field][] => {
    const holds = (register: number): boolean => path.registers[register] === field.holder;
    const register = field.holder ? liveRegisters(path).find(holds) : -1;
    const isApart = path.job.lessons.keepsApart(positionOf(path, field));
    const isOwn = register === -1 || field.holder!.id >= path.activation.firstId;
    return register === undefined || !isOwn || isApart || !isPrimitive(field.value)
      ? []
      : [[`${register} ${field.index}`, field]];
  });
}

export function keepLoop(entry: Path, loop: Loop, runPass: RunPass): Path[] {
  const { job } = entry;
  const { size } = job;
  const widening = new Widening();
  // Without a memory, a loop inside n others would be written 2 ** n times.
  const remembered = job.lessons.changing.get(loop) ?? new Map<string, number>();
  const steady = steadyFields(entry);
  for (const [name, { holder, index }] of steady)
    if (remembered.has(name))
      widening.fields.set(keyOf(holder, index), { types: remembered.get(name)! });
  for (;;) {
    job.size = size;
    const start = entry.fork(new Block());
    jump(entry.block, start.block);
    const left = writeLoop(start, loop, widening, runPass);
    if (!left) continue;
    for (const [name, { holder, index }] of job.mode === "compile" ? steady : []) {
      const widened = widening.fields.get(keyOf(holder, index));
      if (widened) remembered.set(name, widened.types);
    }
    job.lessons.changing.set(loop, remembered);
    return left;
  }
}
