/** Executes statements. Each gives `DEAD` if no path comes out at its end. */
import { indexOf, isHoisted, isJump, isLoop, NONE, textOf, type Node } from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";
import type { Label } from "../machine.ts";
import { declarationsOf } from "../source/routine.ts";
import { DEAD, Late, type Value } from "../state/values.ts";
import { assign } from "./assignment.ts";
import {
  alive,
  dispatch,
  fork,
  jump,
  nothing,
  raise,
  withFinalizer,
  withHandler,
  withLabel,
  type Branch,
  type Case,
} from "./control.ts";
import { executeApart } from "./demands.ts";
import { evaluate, evaluateNamed } from "./expressions.ts";
import {
  declare,
  initialize,
  inNewScope,
  refuse,
  writeVariable,
  type Frame,
  type Target,
} from "./frame.ts";
import { makeClosure } from "./functions.ts";
import { executeLoop } from "./loops.ts";
import { strictlyEquals } from "./operators.ts";

export function executeAll(frame: Frame, statements: readonly Node[], start = 0): Value {
  if (frame.m.lessons.splitsPaths) return executeApart(frame, statements, start);
  for (let at = start; at < statements.length; at++)
    if (execute(frame, statements[at]!) === DEAD) return DEAD;
}

/** Declares what the statements do for their block, and makes its functions. */
export function hoist(frame: Frame, statements: readonly Node[]): void {
  const { scope, unit } = frame;
  const { names, functions } = declarationsOf(statements);
  for (const index of names) if (!scope.cells.has(index)) declare(frame, index);
  for (const definition of functions) {
    const index = indexOf(definition.children[0]!);
    initialize(frame, index, makeClosure(frame, definition, unit.variables[index]!.name));
  }
}

function executeBlock(outer: Frame, statements: readonly Node[]): Value {
  if (!declarationsOf(statements).names.length) return executeAll(outer, statements);
  const frame = inNewScope(outer);
  hoist(frame, statements);
  return executeAll(frame, statements);
}

/** The arm of an `if`, or the body of a loop. */
export const executeBody = (frame: Frame, body: Node): Value =>
  body.kind === "block"
    ? executeBlock(frame, body.children)
    : body === NONE
      ? undefined
      : body.kind === "define"
        ? executeBlock(frame, [body])
        : frame.m.lessons.splitsPaths
          ? executeAll(frame, [body])
          : execute(frame, body);

function executeDeclaration(frame: Frame, at: Node): void {
  const keyword = textOf(at);
  if (keyword.endsWith("using")) refuse(frame, "it has a `using` declaration");
  for (const {
    children: [target, source],
  } of at.children as { children: [Node, Node] }[] & Node[]) {
    if (source === NONE && keyword === "var") continue;
    const name = target.kind === "variable" ? frame.unit.variables[indexOf(target)]!.name : "";
    const value = source === NONE ? undefined : evaluateNamed(frame, source, name);
    if (keyword === "var" && name) writeVariable(frame, indexOf(target), value);
    else assign(frame, target, value, keyword !== "var");
  }
}

export const withTarget = (
  frame: Frame,
  end: Label,
  name?: number,
  continues?: readonly number[],
): Frame => ({
  ...frame,
  targets: { outer: frame.targets, name, end, continues },
});

function executeJump(frame: Frame, { kind, children: [label] }: Node): Value {
  const name = label === NONE ? undefined : indexOf(label!);
  const fits = ({ name: own, continues }: Target): boolean =>
    kind === "break"
      ? !continues && own === name
      : continues !== undefined && (name === undefined || continues.includes(name));
  let target = frame.targets;
  while (target && !fits(target)) target = target.outer;
  return target ? jump(frame.m, target.end) : refuse(frame, "it jumps out of the code");
}

function executeLabeled(frame: Frame, at: Node, labels: readonly number[]): Value {
  const [label, body] = at.children as [Node, Node];
  const name = indexOf(label);
  return withLabel(frame.m, frame.unit.variables[name]!.name, (end) => {
    const inner = withTarget(frame, end, name);
    if (body.kind === "labeled") return executeLabeled(inner, body, [...labels, name]);
    return isLoop(body) ? executeLoop(inner, body, [...labels, name]) : executeBody(inner, body);
  });
}

const endsInJump = (at: Node | undefined): boolean =>
  at !== undefined && (at.kind === "block" ? endsInJump(at.children.at(-1)) : isJump(at));

/** Picks the case. Tests that are all early make a residual `switch` of a late subject. */
function chooseCase(
  frame: Frame,
  subject: Value,
  cases: readonly Node[],
  enter: (index: number) => Value,
): Value {
  const { m } = frame;
  const fallback: Branch = () => enter(cases.findIndex(({ children }) => children[0] === NONE));
  function test(from: number): Value {
    for (let index = from; index < cases.length; index++) {
      const [label] = cases[index]!.children as [Node];
      const matches = label !== NONE && strictlyEquals(m, subject, evaluate(frame, label));
      if (matches) alive(fork(m, matches, () => enter(index), nothing));
    }
    return fallback();
  }
  if (!(subject instanceof Late)) return test(0);

  const point = m.checkpoint();
  const groups = new Map<number, unknown[]>();
  const seen = new Set<Value>();
  for (let index = cases.length - 1, entry = index; index >= 0; index--) {
    if (cases[index]!.children.length > 1) entry = index;
    groups.set(index, groups.get(entry) ?? []);
  }
  for (const [
    index,
    {
      children: [label],
    },
  ] of cases.entries()) {
    if (label === NONE) continue;
    const value = m.within(undefined, () => evaluate(frame, label!));
    if (
      Object(value) === value ||
      value === DEAD ||
      m.residual.size > point.size ||
      m.trail.save() !== point.version
    )
      return (m.restore(point), test(0));
    const canMatch =
      strictlyEquals(m, subject, value) !== false && !seen.has(value) && !Number.isNaN(value);
    m.restore(point);
    if (canMatch) groups.get(index)!.push(value);
    seen.add(value);
  }
  const choices: Case[] = [];
  for (const index of cases.keys()) {
    const values = groups.get(index)!;
    if (values.length && values !== groups.get(index + 1))
      choices.push({ values, body: () => enter(index) });
  }
  const isCovered = subject.facts.value.choices?.every(
    (choice) => seen.has(choice) && !Number.isNaN(choice),
  );
  return choices.length
    ? dispatch(m, subject, choices, isCovered ? undefined : fallback)
    : fallback();
}

function executeSwitch(outer: Frame, at: Node): Value {
  const { m } = outer;
  const [first, ...cases] = at.children as [Node, ...Node[]];
  const subject = evaluate(outer, first);
  const scoped = inNewScope(outer);
  hoist(scoped, cases);
  return withLabel(m, "choice", (end) => {
    const frame = withTarget(scoped, end);
    const entries = new Map<number, Label>();
    /** A case that can be reached in two ways has a label, so that its code is written once. */
    function runFrom(start: number): Value {
      for (let index = start; index < cases.length && index >= 0; index++) {
        if (entries.has(index)) return jump(m, entries.get(index)!);
        if (executeAll(frame, cases[index]!.children, 1) === DEAD) return DEAD;
      }
      return jump(m, end);
    }
    const isEarlyChoice =
      !(subject instanceof Late) &&
      cases.every(
        ({ children }) => children[0]!.children.length === 0 && children[0]!.kind !== "variable",
      );
    const shared = cases.flatMap(({ children }, index) => {
      const previous = cases[index - 1]?.children;
      const isFallenInto =
        previous && !endsInJump(previous.length > 1 ? previous.at(-1) : undefined);
      return !isEarlyChoice && isFallenInto && children.length > 1 ? [index] : [];
    });
    function nest(count: number): Value {
      if (!count) return chooseCase(frame, subject, cases, runFrom);
      const index = shared[count - 1]!;
      alive(withLabel(m, "next", (entry) => (entries.set(index, entry), nest(count - 1))));
      entries.delete(index);
      return runFrom(index);
    }
    return nest(shared.length);
  });
}

function executeTry(frame: Frame, at: Node): Value {
  const { m } = frame;
  const [body, parameter, handler, finalizer] = at.children as [Node, Node, Node, Node];
  function handle(error: Value): Value {
    const inner = inNewScope(frame);
    forEachTarget(parameter, (name) => declare(inner, indexOf(name)));
    if (parameter !== NONE) assign(inner, parameter, error, true);
    return executeBody(inner, handler);
  }
  const attempt: Branch = () => executeBody(frame, body);
  const guarded: Branch = handler === NONE ? attempt : () => withHandler(m, attempt, handle);
  return finalizer === NONE
    ? guarded()
    : withFinalizer(m, guarded, () => executeBody(frame, finalizer));
}

function executeIf(frame: Frame, test: Node, yes: Node, no: Node): Value {
  return fork(
    frame.m,
    evaluate(frame, test),
    () => executeBody(frame, yes),
    () => executeBody(frame, no),
  );
}

export function execute(frame: Frame, at: Node): Value {
  const { m } = frame;
  const { kind, children } = at;
  const first = children[0]!;
  m.job.steps++;
  m.unit = frame.unit;
  if (at.line || at.place) m.statement = at;
  switch (kind) {
    case "expression":
      return void evaluate(frame, first);
    case "declare":
      return executeDeclaration(frame, at);
    case "if":
      return executeIf(frame, first, children[1]!, children[2]!);
    case "return":
      return jump(m, frame.exit!, first === NONE ? undefined : evaluate(frame, first));
    case "block":
      return executeBlock(frame, children);
    case "for":
    case "while":
    case "do":
    case "each":
      return executeLoop(frame, at, []);
    case "switch":
      return executeSwitch(frame, at);
    case "break":
    case "continue":
      return executeJump(frame, at);
    case "labeled":
      return executeLabeled(frame, at, []);
    case "throw":
      return raise(m, evaluate(frame, first));
    case "try":
      return executeTry(frame, at);
    case "define":
      return isHoisted(at) ? undefined : evaluate(frame, first);
    case "debugger":
      return undefined;
    default:
      return evaluate(frame, at);
  }
}
