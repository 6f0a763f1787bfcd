/**
 * Writes a residual loop. Whatever one pass changes is made late at the loop's head, and the body is
 * tried again, until a pass changes nothing new.
 *
 * What `early` depends on is not made late. The body gets a copy for each of its values instead, and
 * the end of a pass jumps to the copy that comes next: see `states.ts`.
 */
import type { Node } from "../../tree/nodes.ts";
import type { Machine } from "../machine.ts";
import { choicesOf, ofType, type Facts } from "../state/facts.ts";
import type { Slot, Version } from "../state/trail.ts";
import {
  ABSENT,
  Cell,
  DEAD,
  factsOf,
  haveSameKeys,
  identityOf,
  isEarly,
  Late,
  resolve,
  Temporary,
  UNCERTAIN,
  UNINITIALIZED,
  type KeyList,
  type Value,
} from "../state/values.ts";
import { arrange, type State } from "../states.ts";
import { allocate, lift } from "./allocate.ts";
import { alive, type Branch } from "./control.ts";
import { split } from "./demands.ts";

export interface Loop {
  readonly keyword: string;
  readonly reason: string;
  readonly pass: Branch;
  /** For a loop that ends by itself, such as `for…of`. The path then goes on from its head. */
  readonly wrap?: (body: Node[]) => Node;
}

const MAX_STATES = 4096;

/** What the passes so far have shown. */
interface Plan {
  /** The slots that are late at the head, with what is known of all their values. */
  readonly carried: Map<Slot, Facts>;
  /** The slots whose values tell the copies of the body apart. */
  readonly keys: Set<Slot>;
  readonly allocated: Set<Temporary>;
  /** Why a slot could not be a key. */
  readonly demoted: Map<Slot, { readonly reason: string; readonly value?: Value }>;
  isSettled: boolean;
}

const isCurrent = ({ owner }: Slot): boolean => !(owner instanceof Temporary && owner.real.value);

const nameOf = ({ owner, key }: Slot): string =>
  owner instanceof Cell ? owner.name : typeof key === "string" ? key : "value";

function carry(plan: Plan, slot: Slot, ...known: Facts[]): void {
  const before = plan.carried.get(slot);
  const all = before ? [...known, before] : known;
  const facts = ofType(
    all.reduce((types, one) => types | one.types, 0),
    all.every(({ isFresh }) => isFresh),
  );
  if (before?.types !== facts.types || before.isFresh !== facts.isFresh) plan.isSettled = false;
  plan.carried.set(slot, facts);
}

function demote(plan: Plan, slot: Slot, reason: string, value?: Value): void {
  plan.keys.delete(slot);
  plan.demoted.set(slot, { reason, value });
  plan.isSettled = false;
}

/** Compares the end of a pass with its start. */
function noteChanges(
  m: Machine,
  plan: Plan,
  start: Version,
  time: number,
  canHaveKeys: boolean,
): void {
  const { trail } = m;
  const end = trail.save();
  const slots = Array.from(trail.changes(start, time)).filter(
    ({ owner }) => owner instanceof Cell || owner instanceof Temporary,
  );
  const afters = slots.map(({ value }) => value);
  const facts = afters.map(factsOf);
  trail.moveTo(start);
  slots.forEach((slot, at) => {
    const { owner, value: before } = slot;
    const after = afters[at];
    if (
      Object.is(before, after) ||
      plan.keys.has(slot) ||
      before === UNINITIALIZED ||
      before === UNCERTAIN
    )
      return;
    if (
      owner instanceof Temporary &&
      (owner.fields.get(slot.key) !== slot || before === ABSENT || after === ABSENT)
    ) {
      if (slot === owner.keys && haveSameKeys(before as KeyList, after as KeyList)) return;
      plan.allocated.add(owner);
      plan.isSettled = false;
    } else if (canHaveKeys && m.lessons.apart.has(identityOf(slot)) && !plan.demoted.has(slot)) {
      plan.keys.add(slot);
      plan.carried.delete(slot);
      plan.isSettled = false;
    } else carry(plan, slot, factsOf(before), facts[at]!);
  });
  trail.moveTo(end);
}

/** Gives each carried slot a residual variable, which starts with the slot's value. */
function enter(m: Machine, plan: Plan): [Slot, Late][] {
  for (const temporary of plan.allocated) allocate(m, temporary);
  for (const slot of plan.carried.keys()) if (isCurrent(slot)) lift(m, slot.value);
  return Array.from(plan.carried).flatMap(([slot, facts]): [Slot, Late][] => {
    if (!isCurrent(slot)) return [];
    const { reason = "it changes in a loop that is kept", value = undefined } =
      plan.demoted.get(slot) ?? {};
    const late = m.late(nameOf(slot), facts, [slot.value, value]);
    late.cause = {
      reason,
      place: m.place,
      merger: identityOf(slot),
      loop: typeof slot.value === "number" ? m.statement : undefined,
    };
    m.residual.name(late.variable, nameOf(slot));
    if (isEarly(slot.value)) m.note("value", nameOf(slot), reason, late.variable);
    m.residual.assign(late.variable, lift(m, slot.value));
    m.set(slot, late);
    return [[slot, late]];
  });
}

type Moves = readonly (readonly [target: Node, source: Node])[];

/** Assigns all the variables at once: one of them may be the next value of another. */
function assignAll(m: Machine, moves: Moves): void {
  const needed = moves.filter(([target, source]) => target !== source);
  const sources = needed.map(([, source], at) => {
    if (!needed.slice(0, at).some(([target]) => target === source)) return source;
    const copy = m.residual.variable("previous");
    m.residual.assign(copy, source);
    return copy;
  });
  needed.forEach(([target], at) => m.residual.assign(target, sources[at]!));
}

function tryLoop(m: Machine, { pass, wrap }: Loop, plan: Plan, time: number): void {
  const { trail, residual } = m;
  const variables = enter(m, plan);
  const keys = Array.from(plan.keys).filter(isCurrent);
  const { handler, iterations, loops } = m.context;
  trail.set(m.handled, undefined);
  const head = trail.save();
  // Taking the next item may throw, whenever the loop is at its head.
  const atHead = (): void =>
    void (wrap && handler && (trail.moveTo(head), m.addEdge(handler, undefined, true)));
  atHead();

  const states: (State & { readonly values?: Value[] })[] = [{ body: [], jumps: [] }];
  const byValues = new Map<unknown, unknown>();
  let current = states[0]!;
  function goToState(moves: Moves): Value {
    const values = keys.map(({ value }) => resolve(value));
    const at = values.findIndex(
      (value) => value instanceof Late || (value instanceof Temporary && value.birth >= time),
    );
    const late = values[at];
    if (late instanceof Late && choicesOf(late.facts.value))
      return split(m, late, () => goToState(moves));
    if (at >= 0) return (demote(plan, keys[at]!, "it takes a late value in a loop", late), DEAD);
    const leaf = values.reduce((level: Map<unknown, unknown>, value) => {
      const key = Object.is(value, -0) ? byValues : value;
      return (level.get(key) ?? level.set(key, new Map()).get(key)) as Map<unknown, unknown>;
    }, byValues);
    if (!leaf.has(states)) leaf.set(states, states.push({ body: [], jumps: [], values }) - 1);
    assignAll(m, moves);
    current.jumps.push({ statements: residual.gap(), target: leaf.get(states) as number });
    return DEAD;
  }

  function runState(values: readonly Value[]): Value {
    keys.forEach((slot, at) => m.set(slot, values[at]));
    const start = trail.save();
    alive(pass());
    const moves = variables.map(([slot, late]) => [late.variable, lift(m, slot.value)] as const);
    noteChanges(m, plan, start, time, !wrap);
    if (!wrap) return goToState(moves);
    assignAll(m, moves);
    return atHead();
  }

  const context = {
    loops: loops + 1,
    iterations: wrap && handler ? [...iterations, { time: trail.time++, handler }] : iterations,
  };
  for (current of states) {
    const { body, values } = current;
    trail.moveTo(head);
    residual.into(body, () =>
      m.within(context, () => (values || wrap ? runState(values ?? []) : goToState([]))),
    );
    if (keys.length && (states.length > MAX_STATES || m.isOverBudget)) {
      const counts = keys.map((_, at) => new Set(states.map((state) => state.values?.[at])).size);
      demote(
        plan,
        keys[counts.indexOf(Math.max(...counts))]!,
        "it takes too many values in a loop",
      );
    }
    if (!plan.isSettled) return;
  }
  trail.moveTo(head);
  for (const statement of wrap ? [wrap(states[0]!.body)] : arrange(residual, states))
    residual.add(statement);
}

export function keepLoop(m: Machine, loop: Loop): void {
  const { statement, unit } = m;
  m.note("loop", loop.keyword, loop.reason);
  const entry = m.checkpoint();
  const plan: Plan = {
    carried: new Map(),
    keys: new Set(),
    allocated: new Set(),
    demoted: new Map(),
    isSettled: false,
  };
  while (!plan.isSettled) {
    m.restore(entry);
    Object.assign(m, { statement, unit });
    m.spend(1);
    plan.isSettled = true;
    tryLoop(m, loop, plan, entry.time);
  }
}
