/**
 * Lowers statements. All jumps go forward, except the last instruction of a loop.
 *
 * A jump that leaves a `for…of` closes its iterator on the way. One that leaves a `try` goes to the
 * finalizer with a number, by which the finalizer's end knows where to go on.
 */
import { indexOf, isHoisted, isLoop, NONE, textOf, type Node } from "../../tree/nodes.ts";
import { forEachLexical } from "../../tree/scopes.ts";
import * as protocols from "../hosted/protocols.ts";
import { newLabel, type Builder } from "./builder.ts";
import { lowerChoice, lowerTest, lowerValue } from "./expressions.ts";
import {
  NO_REGISTER,
  Obstacle,
  type Handler,
  type Label,
  type Loop,
  type Operand,
} from "./instructions.ts";
import { placeOf, refuseYield, whileOpen } from "./patterns.ts";

/** One of the statements around the one that is being lowered. */
export interface Enclosing {
  readonly outer?: Enclosing;
  /** The labels that name it. `UNLABELED` is among them if a bare `break` means it. */
  readonly labels?: readonly number[];
  readonly onBreak?: Label;
  readonly onContinue?: Label;
  readonly leave?: Leave;
  /** Only the outermost has this. */
  readonly onReturn?: (value: Operand) => void;
}

/** Jumps to the same place have the same `goal`. A `return` or a `throw` carries a value there. */
interface Jump {
  readonly goal: Label | "return" | "throw";
  readonly value: Operand;
}

/** Emits what a jump out of a statement must do, and has `onward` emit the rest of the jump. */
type Leave = (jump: Jump, onward: (value: Operand) => void) => void;

const UNLABELED = -1;

function jumpOut(
  from: Enclosing,
  to: Enclosing,
  jump: Jump,
  arrive: (value: Operand) => void,
): void {
  if (from === to) return arrive(jump.value);
  const onward = (value: Operand): void => jumpOut(from.outer!, to, { ...jump, value }, arrive);
  return from.leave ? from.leave(jump, onward) : onward(jump.value);
}

function lowerJump(b: Builder, { kind, children: [name] }: Node, around: Enclosing): void {
  const label = name === NONE ? UNLABELED : indexOf(name!);
  const labelIn = (at: Enclosing) => (kind === "break" ? at.onBreak : at.onContinue);
  let target: Enclosing | undefined = around;
  while (target && !(labelIn(target) && target.labels!.includes(label))) target = target.outer;
  if (!target) throw new Obstacle("it jumps out of itself");
  const goal = labelIn(target)!;
  jumpOut(around, target, { goal, value: b.undefined }, () => b.jump(goal));
}

function returnFrom(around: Enclosing, value: Operand): void {
  let outermost = around;
  while (outermost.outer) outermost = outermost.outer;
  jumpOut(around, outermost, { goal: "return", value }, outermost.onReturn!);
}

/** Starts the variables of a block, and makes the functions that it declares. */
export function enterBlock(b: Builder, statements: readonly Node[], known = new Set<number>()) {
  forEachLexical(statements, (name) => known.has(indexOf(name)) || b.declare(indexOf(name)));
  for (const statement of statements.flatMap((at) => (at.kind === "case" ? at.children : at)))
    if (isHoisted(statement)) b.inStatement(statement, () => lowerDefinition(b, statement));
}

function lowerDefinition(b: Builder, { children: [definition] }: Node): void {
  b.initialize(indexOf(definition!.children[0]!), lowerValue(b, definition!));
}

function lowerDeclaration(b: Builder, at: Node): void {
  if (textOf(at).endsWith("using")) throw new Obstacle("it has `using`");
  for (const { children } of at.children) {
    const [target, value] = children as [Node, Node];
    if (value === NONE && at.detail === "var") continue;
    const place = placeOf(b, target, lowerValue, true);
    place.write(lowerValue(b, value, place.name));
  }
}

function lowerLoop(b: Builder, at: Node, outer: Enclosing, labels: number[]): void {
  const { kind, children } = at;
  const [start, test, step, body] = (
    kind === "for"
      ? children
      : [NONE, children[kind === "do" ? 1 : 0], NONE, children[kind === "do" ? 0 : 1]]
  ) as [Node, Node, Node, Node];
  const [onBreak, onContinue] = [newLabel(), newLabel()];
  /** Closures of different passes see different variables. */
  function renewCells(): void {
    if (start.detail !== "let") return;
    forEachLexical([start], (name) => {
      if (b.isInCell(indexOf(name))) b.declare(indexOf(name), b.read(indexOf(name)));
    });
  }
  function stopUnlessTest(loop: Loop): void {
    const onward = newLabel();
    if (test !== NONE && !(test.kind === "literal" && test.detail))
      lowerTest(b, test, onward, onBreak, loop);
    b.place(onward);
  }
  enterBlock(b, [start]);
  if (start.kind === "declare") lowerDeclaration(b, start);
  else if (start !== NONE) lowerValue(b, start);
  renewCells();
  b.inLoop(kind, (loop) => {
    if (kind !== "do") stopUnlessTest(loop);
    lowerStatement(b, body, { outer, labels, onBreak, onContinue });
    b.place(onContinue);
    renewCells();
    if (step !== NONE) lowerValue(b, step);
    if (kind === "do") stopUnlessTest(loop);
  });
  b.place(onBreak);
}

function withHandler(b: Builder, handler: Handler | undefined, lower: () => void): void {
  const inner = b.handler;
  b.handler = handler;
  lower();
  b.handler = inner;
}

function lowerEach(b: Builder, at: Node, outer: Enclosing, labels: number[]): void {
  const [head, source, body] = at.children as [Node, Node, Node];
  const isDeclared = head.kind === "declare";
  const isOverKeys = at.detail === "in";
  if (at.detail === "await") throw new Obstacle("it has `for await`");
  if (isDeclared && (textOf(head).endsWith("using") || head.children[0]!.children[1] !== NONE))
    throw new Obstacle("a loop's head has `using` or a value");
  refuseYield(head);
  enterBlock(b, [head]);
  // The loop may assign the variable that named its source.
  const items = b.compute("move", [lowerValue(b, source)]);
  const cursor = b.call(isOverKeys ? protocols.openKeys : protocols.open, items);
  const [onBreak, onContinue, { handler }] = [newLabel(), newLabel(), b];
  const leave: Leave = ({ value }, onward) =>
    withHandler(b, handler, () => {
      if (!isOverKeys) b.call(protocols.close, cursor);
      onward(value);
    });
  const closing = { outer: { outer, labels, onBreak }, leave };

  function lowerPass(loop: Loop): void {
    const [more, present] = [newLabel(), newLabel()];
    let item = b.undefined;
    // An iterator that fails is not closed.
    withHandler(b, handler, () => {
      b.branch(b.call(protocols.advance, cursor), more, onBreak, loop);
      b.place(more);
      item = b.call(protocols.current, cursor);
    });
    if (isOverKeys)
      b.branch(b.call(protocols.isStillThere, cursor, items, item), present, onContinue);
    b.place(present);
    enterBlock(b, [head]);
    const target = isDeclared ? head.children[0]!.children[0]! : head;
    placeOf(b, target, lowerValue, isDeclared).write(item);
    lowerStatement(b, body, { outer: closing, labels, onContinue });
    b.place(onContinue);
  }
  const lowerAll = (): void => b.inLoop(`for…${textOf(at)}`, lowerPass);
  if (isOverKeys) lowerAll();
  else whileOpen(b, cursor, lowerAll, () => {});
  b.place(onBreak);
}

function lowerSwitch(b: Builder, { children: [subject, ...cases] }: Node, outer: Enclosing): void {
  const value = lowerValue(b, subject!);
  const [onBreak, starts] = [newLabel(), cases.map(newLabel)];
  enterBlock(b, cases);
  cases.forEach(({ children: [test] }, index) => {
    if (test === NONE) return;
    const next = newLabel();
    b.branch(b.compute("binary", [value, lowerValue(b, test!)], "==="), starts[index]!, next);
    b.place(next);
  });
  b.jump(starts[cases.findIndex(({ children }) => children[0] === NONE)] ?? onBreak);
  cases.forEach(({ children }, index) => {
    b.place(starts[index]!);
    lowerStatements(b, children.slice(1), { outer, labels: [UNLABELED], onBreak });
  });
  b.place(onBreak);
}

function lowerCatch(b: Builder, { children }: Node, around: Enclosing): void {
  const [body, parameter, handler] = children as [Node, Node, Node];
  if (handler === NONE) return lowerStatement(b, body, around);
  const [label, after, outer] = [newLabel(), newLabel(), b.handler];
  const leave: Leave = ({ value }, onward) => withHandler(b, outer, () => onward(value));
  withHandler(b, { label, closable: NO_REGISTER, outer }, () =>
    lowerStatement(b, body, { outer: around, leave }),
  );
  b.jump(after);
  b.place(label);
  const error = b.compute("move", [b.thrown]);
  enterBlock(b, [{ ...NONE, kind: "declare", children: [parameter] }]);
  if (parameter !== NONE) placeOf(b, parameter, lowerValue, true).write(error);
  lowerStatement(b, handler, around);
  b.place(after);
}

function lowerTry(b: Builder, at: Node, outer: Enclosing): void {
  const finalizer = at.children[3]!;
  if (finalizer === NONE) return lowerCatch(b, at, outer);
  const [label, start] = [newLabel(), newLabel()];
  const [way, carried] = [b.scratch(), b.scratch()];
  /** The ways to go on other than with the next statement. They are numbered from 1. */
  const ways = new Map<Jump["goal"], (value: Operand) => void>();
  function enterFinalizer(number: number, value: Operand): void {
    b.move(carried, value);
    b.move(way, b.constant(number));
    b.jump(start);
  }
  const leave: Leave = ({ goal, value }, onward) =>
    enterFinalizer(Array.from(ways.set(goal, onward).keys()).indexOf(goal) + 1, value);
  withHandler(b, { label, closable: NO_REGISTER, outer: b.handler }, () =>
    lowerCatch(b, at, { outer, leave }),
  );
  enterFinalizer(0, b.undefined);
  b.place(label);
  leave({ goal: "throw", value: b.thrown }, (error) => b.emit("throw", NO_REGISTER, [error]));
  b.place(start);
  lowerStatement(b, finalizer, outer);
  Array.from(ways.values()).forEach((onward, index) =>
    b.when(b.compute("binary", [way, b.constant(index + 1)], "==="), true, () => onward(carried)),
  );
}

function lowerLabeled(b: Builder, at: Node, outer: Enclosing, given: number[]): void {
  const [name, body] = at.children as [Node, Node];
  const labels = [...given, indexOf(name)];
  if (isLoop(body) || body.kind === "labeled") return lowerStatement(b, body, outer, labels);
  const onBreak = newLabel();
  lowerStatement(b, body, { outer, labels, onBreak });
  b.place(onBreak);
}

function lowerBare(b: Builder, at: Node, around: Enclosing, labels: number[]): void {
  const { kind, children } = at;
  const [first, second, third] = children as [Node, Node, Node];
  const arm = (statement: Node) => (): void => lowerStatement(b, statement, around);
  switch (kind) {
    case "block":
      enterBlock(b, children);
      return lowerStatements(b, children, around);
    case "expression":
      return void lowerValue(b, first);
    case "declare":
      return lowerDeclaration(b, at);
    case "define":
      return isHoisted(at) ? undefined : lowerDefinition(b, at);
    case "if":
      return lowerChoice(b, first, arm(second), arm(third));
    case "for":
    case "while":
    case "do":
      return lowerLoop(b, at, around, [...labels, UNLABELED]);
    case "each":
      return lowerEach(b, at, around, [...labels, UNLABELED]);
    case "switch":
      return lowerSwitch(b, at, around);
    case "try":
      return lowerTry(b, at, around);
    case "labeled":
      return lowerLabeled(b, at, around, labels);
    case "break":
    case "continue":
      return lowerJump(b, at, around);
    case "return":
      return b.leave(first === NONE ? b.undefined : lowerValue(b, first));
    case "throw":
      return b.emit("throw", NO_REGISTER, [lowerValue(b, first)]);
    case "debugger":
      throw new Obstacle("it has `debugger`");
  }
}

function lowerStatement(b: Builder, at: Node, around: Enclosing, labels: number[] = []): void {
  const { leave } = b;
  b.leave = (value) => returnFrom(around, value);
  b.inStatement(at, () => lowerBare(b, at, around, labels));
  b.leave = leave;
}

export function lowerStatements(b: Builder, statements: readonly Node[], around: Enclosing): void {
  for (const statement of statements) lowerStatement(b, statement, around);
}
