/** Collects the instructions of one function, and knows where its variables are. */
import { isConstant, NONE, type Node } from "../../tree/nodes.ts";
import { UNSET } from "../source/cells.ts";
import { IMPLICIT_NAMES } from "../source/reach.ts";
import type { Unit } from "../source/unit.ts";
import {
  NO_REGISTER,
  Obstacle,
  type Handler,
  type Instruction,
  type Label,
  type Loop,
  type Op,
  type Pause,
  type Operand,
  type Sharing,
} from "./instructions.ts";
import type { Usage } from "./variables.ts";

export interface Settings {
  readonly unit: Unit;
  readonly usage: Usage;
  readonly isSloppy: boolean;
  /** Whether each expression reports to an `Observer`. */
  readonly isObserved: boolean;
}

const NO_LABELS: Label[] = [];

export const newLabel = (): Label => ({ pc: -1 });

export class Builder {
  readonly settings: Settings;
  readonly instructions: Instruction[] = [];
  readonly constants: unknown[] = [undefined];
  readonly names: string[] = [];
  readonly undefined: Operand = ~0;
  readonly thrown = this.register();
  handler: Handler | undefined;
  /** In a derived constructor: lowers `super(…)`, given the array of its arguments. */
  callSuper: ((args: Operand) => Operand) | undefined;
  /** In a method: the register with the object on whose prototype `super` looks. */
  home = NO_REGISTER;
  /** Emits a `return` from the current statement. */
  leave!: (value: Operand) => void;
  /** In a generator: the register with that part of the last `Signal`. */
  isRelayed = NO_REGISTER;
  readonly pauses: Pause[] = [];
  #statement = NONE;
  #joins: Node | undefined;
  readonly #variables = new Map<number, number>();
  /** Registers for intermediate results, which the next statement may use again. */
  readonly #busy: number[] = [];
  readonly #spare: number[] = [];

  constructor(settings: Settings) {
    this.settings = settings;
  }

  register(name = ""): number {
    return this.names.push(name) - 1;
  }

  scratch(): number {
    const register = this.#spare.pop() ?? this.register();
    this.#busy.push(register);
    return register;
  }

  constant(value: unknown): Operand {
    return ~(this.constants.push(value) - 1);
  }

  inStatement(statement: Node, lower: () => void): void {
    const [outer, { length }] = [this.#statement, this.#busy];
    if (statement.line || statement.place) this.#statement = statement;
    lower();
    this.#statement = outer;
    while (this.#busy.length > length) this.#spare.push(this.#busy.pop()!);
  }

  emit(op: Op, to: number, operands: Operand[], detail?: unknown, targets = NO_LABELS): void {
    const { handler } = this;
    const [statement, joins] = [this.#statement, this.#joins];
    this.instructions.push({ op, to, operands, detail, targets, handler, statement, joins });
    this.#joins = undefined;
  }

  /** Emits an instruction that has a result. */
  compute(op: Op, operands: Operand[], detail?: unknown): Operand {
    const to = this.scratch();
    this.emit(op, to, operands, detail);
    return to;
  }

  /** Calls a hosted or standard function. */
  call(callee: unknown, ...args: Operand[]): Operand {
    return this.compute("call", [this.constant(callee), this.undefined, ...args], "");
  }

  move(to: number, value: Operand): void {
    this.emit("move", to, [value]);
  }

  place(label: Label): void {
    label.pc = this.instructions.length;
    this.#joins = this.#statement;
  }

  jump(target: Label): void {
    this.emit("jump", NO_REGISTER, [], undefined, [target]);
  }

  branch(test: Operand, yes: Label, no: Label, tested?: Loop): void {
    this.emit("branch", NO_REGISTER, [test], tested, [yes, no]);
  }

  /** Runs what `lower` emits only if the test's truth is `wanted`. */
  when(test: Operand, wanted: boolean, lower: () => void): void {
    const [inside, after] = [newLabel(), newLabel()];
    this.branch(test, wanted ? inside : after, wanted ? after : inside);
    this.place(inside);
    lower();
    this.place(after);
  }

  inLoop(name: string, lowerPass: (loop: Loop) => void): void {
    const head = newLabel();
    this.place(head);
    const loop: Loop = { head: head.pc, last: -1, name };
    this.emit("loop", NO_REGISTER, [], loop);
    lowerPass(loop);
    loop.last = this.instructions.length;
    this.jump(head);
  }

  nameOf(variable: number): string {
    return variable < 0 ? IMPLICIT_NAMES[~variable]! : this.settings.unit.variables[variable]!.name;
  }

  /** The register with the variable's value, or with its cell. */
  registerOf(variable: number): number {
    if (!this.#variables.has(variable))
      this.#variables.set(variable, this.register(this.nameOf(variable)));
    return this.#variables.get(variable)!;
  }

  isInCell(variable: number): boolean {
    return this.settings.usage.inCells.has(variable);
  }

  #isWrittenOnce(variable: number): boolean {
    return (this.settings.usage.writes.get(variable) ?? 1) <= 1;
  }

  /** Gives a variable a new cell, if it needs one. Without a value it is in its dead zone. */
  declare(variable: number, value?: Operand, isFinal = false): void {
    const register = this.registerOf(variable);
    if (!this.isInCell(variable)) return value === undefined ? value : this.move(register, value);
    const isAssignedInside = this.settings.usage.assignedInside.has(variable);
    const sharing: Sharing = { name: this.nameOf(variable), isFinal, isAssignedInside };
    this.emit("cell", register, [value ?? this.constant(UNSET)], sharing);
  }

  initialize(variable: number, value: Operand): void {
    const register = this.registerOf(variable);
    if (!this.isInCell(variable)) return this.move(register, value);
    this.emit("initialize", NO_REGISTER, [register, value], this.#isWrittenOnce(variable));
  }

  read(variable: number): Operand {
    const register = this.registerOf(variable);
    if (this.isInCell(variable)) return this.compute("load", [register]);
    // In `f(i, i++)`, the first argument must not change with the variable.
    const isSteady = this.#isWrittenOnce(variable);
    return isSteady ? register : this.compute("move", [register]);
  }

  requireAssignable(variable: number): void {
    if (isConstant(this.settings.unit.variables[variable]!))
      throw new Obstacle("it assigns a constant");
  }

  write(variable: number, value: Operand): void {
    this.requireAssignable(variable);
    const register = this.registerOf(variable);
    if (this.isInCell(variable)) this.emit("store", NO_REGISTER, [register, value], false);
    else this.move(register, value);
  }
}
