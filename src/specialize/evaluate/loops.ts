/** Loops. One is unrolled while its test is early and it gets somewhere; otherwise it is kept. */
import { block, indexOf, isLexical, node, NONE, textOf, type Node } from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";
import { UNKNOWN } from "../early/reads.ts";
import { standardPath } from "../early/standard.ts";
import type { Label, Machine, Walk } from "../machine.ts";
import { makesClosures } from "../source/routine.ts";
import { ANYTHING, ofType, Type } from "../state/facts.ts";
import {
  DEAD,
  identityOf,
  isOfType,
  Late,
  Scope,
  truthOf,
  type Key,
  type Value,
} from "../state/values.ts";
import { lift } from "./allocate.ts";
import { assign } from "./assignment.ts";
import { alive, fork, jump, nothing, withLabel } from "./control.ts";
import { evaluate } from "./expressions.ts";
import { bind, declare, inNewScope, readVariable, refuse, type Frame } from "./frame.ts";
import { cursorOf, DONE, evaluateIterable, type Cursor } from "./iteration.ts";
import { keepLoop } from "./keep-loop.ts";
import { enumerableKeys, isString, ownKeys, prototypeOf } from "./objects.ts";
import { has } from "./properties.ts";
import { execute, executeBody, withTarget } from "./statements.ts";

/**
 * How far a loop is unrolled that only counts, and follows no early data: in statements, in
 * statements if it is inside a kept loop, in passes that may leave it, and in steps.
 */
const IDLE_LIMITS = { size: 4000, nestedSize: 200, exits: 32, steps: 1e6 };

/** What a pass gives, in place of going on, if it finds that the loop cannot be unrolled. */
const LATE_TEST = Symbol("late test");

/** Unrolls the loop to its end; or undoes all, and gives the reason. */
function unroll(m: Machine, pass: () => Value, needsProgress: boolean): string | undefined {
  const entry = m.checkpoint();
  const walk: Walk = { start: entry.time, hasAdvanced: false };
  const maxSize = m.context.loops ? IDLE_LIMITS.nestedSize : IDLE_LIMITS.size;
  const idle = { size: 0, exits: 0, steps: 0 };

  function nextPass(): string | typeof DEAD | undefined {
    const [version, size, steps, jumps] = [
      m.trail.save(),
      m.residual.size,
      m.job.steps,
      m.openJumps,
    ];
    walk.hasAdvanced = false;
    const outcome = pass();
    if (outcome === DEAD) return DEAD;
    if (outcome === LATE_TEST) return "its test is late";
    if (m.isOverBudget) return "the budget has run out";
    if (needsProgress && m.residual.size > size) {
      const changed = Array.from(m.trail.changes(version, entry.time)).filter(
        ({ owner }) => owner.birth >= 0 && !(owner instanceof Late),
      );
      if (
        changed.some((slot) => slot.value instanceof Late && m.lessons.apart.has(identityOf(slot)))
      )
        return "`early` keeps its paths apart";
      if (changed.every(({ value }) => value instanceof Late))
        return "no early value changes in it";
    }
    if (walk.hasAdvanced) return undefined;
    idle.size += m.residual.size - size;
    idle.steps += m.job.steps - steps + 1;
    idle.exits += Number(m.openJumps > jumps);
    if (idle.size > maxSize || idle.exits > IDLE_LIMITS.exits || idle.steps > IDLE_LIMITS.steps)
      return "it is too long to unroll";
  }

  const reason = m.within({ walks: [...m.context.walks, walk] }, () => {
    for (;;) {
      m.job.steps++;
      const outcome = nextPass();
      if (outcome) return outcome;
    }
  });
  if (reason === DEAD) return undefined;
  m.restore(entry);
  return reason as string;
}

/** Unrolls the passes that find new early data, whatever the test. Gives whether the loop goes on after them. */
function peel(m: Machine, pass: () => Value): boolean {
  const walk: Walk = { start: m.trail.time, hasAdvanced: true };
  while (walk.hasAdvanced && !m.isOverBudget) {
    walk.hasAdvanced = false;
    if (m.within({ walks: [...m.context.walks, walk] }, pass) === DEAD) return false;
  }
  return true;
}

const conjuncts = (test: Node): Node[] =>
  test.kind === "logical" && test.detail === "&&" ? test.children.flatMap(conjuncts) : [test];

/** Leaves the loop where the test fails. Gives whether some part of it was early. */
function passTest(frame: Frame, test: Node, end: Label): boolean {
  const { m } = frame;
  let isEarly = test === NONE;
  for (const part of test === NONE ? [] : conjuncts(test)) {
    const value = evaluate(frame, part);
    isEarly ||= truthOf(value) !== undefined;
    if (fork(m, value, nothing, () => jump(m, end)) === DEAD) throw DEAD;
  }
  return isEarly;
}

const runBody = (frame: Frame, body: Node, labels: readonly number[]): Value =>
  withLabel(frame.m, "pass", (next) =>
    executeBody(withTarget(frame, next, undefined, labels), body),
  );

/** `for`, `while` and `do`. */
function executeCounted(outer: Frame, at: Node, labels: readonly number[], end: Label): void {
  const { m } = outer;
  const [a, b, c, d] = at.children as [Node, Node, Node, Node];
  const [start, test, update, body] =
    at.kind === "for"
      ? [a, b, c, d]
      : at.kind === "while"
        ? [NONE, a, NONE, b]
        : [NONE, b, NONE, a];
  const frame = inNewScope(outer);
  const own: number[] = [];
  if (isLexical(start)) forEachTarget(start, (name) => own.push(indexOf(name)));
  // Each pass has its own copy of these, which only a closure can tell.
  const isCopied = own.length > 0 && makesClosures(at);
  if (isCopied && start.detail === "let" && (makesClosures(start) || makesClosures(update)))
    refuse(frame, "the head of a loop makes a closure");
  for (const index of own)
    if (isCopied) frame.scope.cells.set(index, m.cell({}, frame.unit.variables[index]!.name));
    else declare(frame, index);
  if (start.kind === "declare") execute(frame, start);
  else if (start !== NONE) evaluate(frame, start);

  function pass(isUnrolled: boolean): Value {
    const inner = isCopied ? { ...frame, scope: new Scope(frame.scope) } : frame;
    for (const index of isCopied ? own : []) bind(inner, index, readVariable(frame, index));
    const isLate = (): boolean => ((m.statement = at), !passTest(inner, test, end) && isUnrolled);
    if (at.kind !== "do" && isLate()) return LATE_TEST;
    if (runBody(inner, body, labels) === DEAD) return DEAD;
    if (at.kind === "do" && isLate()) return LATE_TEST;
    for (const index of isCopied ? own : [])
      m.set(frame.scope.cells.get(index)!.content, readVariable(inner, index));
    if (update !== NONE) evaluate(frame, update);
  }

  if (m.lessons.peeled.has(at) && !peel(m, () => pass(false))) return;
  const reason = unroll(m, () => pass(true), true);
  m.statement = at;
  if (reason) keepLoop(m, { keyword: at.kind, reason, pass: () => pass(false) });
}

/** The keys of a `for…in`, which skips those that have gone by the time that it gets to them. */
function keysIn(m: Machine, object: Value): Key[] | undefined {
  if (isOfType(object, Type.PRIMITIVE & ~Type.STRING)) return [];
  const keys: Key[] = [];
  const seen = new Set<Key>();
  for (
    let holder = object;
    holder !== null && (holder === object || !standardPath(holder));
    holder = prototypeOf(m, holder)
  ) {
    const enumerable = holder === UNKNOWN ? undefined : enumerableKeys(m, holder);
    if (!enumerable) return undefined;
    for (const key of enumerable) if (isString(key) && !seen.has(key)) keys.push(key);
    for (const key of ownKeys(m, holder)!) seen.add(key);
  }
  return keys;
}

/** `for…in` and `for…of`. */
function executeEach(frame: Frame, at: Node, labels: readonly number[], end: Label): void {
  const { m } = frame;
  const [head, source, body] = at.children as [Node, Node, Node];
  const word = textOf(at);
  const [target, initial] =
    head.kind === "declare" ? (head.children[0]!.children as [Node, Node]) : [head, NONE];
  if (word === "await" || initial !== NONE || /using$/.test(head.detail as string))
    refuse(frame, "it has a `for await`, or an unusual `for`");
  function scoped(): Frame {
    const inner = inNewScope(frame);
    if (isLexical(head)) forEachTarget(target, (name) => declare(inner, indexOf(name)));
    return inner;
  }
  function visit(item: Value): Value {
    const inner = scoped();
    assign(inner, target, item, isLexical(head));
    return runBody(inner, body, labels);
  }

  // The variables are in their dead zone while the source is evaluated.
  const object = word === "in" ? evaluate(scoped(), source) : undefined;
  const items = word === "of" ? evaluateIterable(scoped(), source) : undefined;
  const keys = items ? undefined : keysIn(m, object)?.values();
  const cursor: Cursor | undefined = items
    ? cursorOf(m, items)
    : keys && (() => keys.next().value ?? DONE);
  function pass(): Value {
    const item = cursor!();
    if (item === DONE || item === UNKNOWN) return item === DONE ? jump(m, end) : LATE_TEST;
    return items ? visit(item) : fork(m, has(m, object, item), () => visit(item), nothing);
  }
  const reason = cursor ? unroll(m, pass, false) : "what it goes through is late";
  if (!reason) return;

  m.statement = at;
  const subject = items ? items.late() : object;
  const operand = lift(m, subject);
  let item: Late;
  keepLoop(m, {
    keyword: `for…${word}`,
    reason,
    pass: () =>
      visit(
        (item = m.late(items ? "item" : "key", items ? ANYTHING : ofType(Type.STRING), [subject])),
      ),
    wrap: (statements) => node("each", word, [item.variable, operand, block(statements)]),
  });
  alive(jump(m, end));
}

export const executeLoop = (frame: Frame, at: Node, labels: readonly number[]): Value =>
  withLabel(frame.m, "loop", (end) => {
    (at.kind === "each" ? executeEach : executeCounted)(withTarget(frame, end), at, labels, end);
    return DEAD;
  });
