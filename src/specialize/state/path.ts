/**
 * One path through the code: where it is, what it knows, and the block that it is writing.
 *
 * All but its registers is immutable, so a fork or an exit copies next to nothing.
 */
import type { Node } from "../../tree/nodes.ts";
import type { Instruction } from "../lower/instructions.ts";
import type { Block, Procedure } from "../residual/form.ts";
import { placeOf, registersOf, type Activation, type Frame } from "./frames.ts";
import type { Job } from "./job.ts";
import type { Samples } from "./samples.ts";
import { find, put, type Table } from "./table.ts";
import { isWithin, SOLE_VALUES, Type, typeOfEarly } from "./types.ts";
import {
  Late,
  NO_VALUES,
  Temporary,
  typeOfTemporary,
  type Contents,
  type Kind,
  type Value,
} from "./values.ts";

/** What a path has learnt of a late value from its tests. */
export interface Fact {
  readonly types: number;
  /** The early value that it is, or else the late one itself. */
  readonly value: Value;
}

/** In place of a position: the call is over, and `Path.outcome` has its result or its error. */
export const RETURNED = -1;
export const THROWN = -2;

/** An expression whose evaluation has begun, for an `Observer`. */
export interface Begun {
  readonly at: Node;
  readonly written: number;
  readonly outer: Begun | undefined;
}

export class Path {
  readonly job: Job;
  readonly procedure: Procedure;
  block: Block;

  activation!: Activation;
  pc = 0;
  registers: Value[] = [];
  outcome: Value = undefined;
  /** The place of the `return` or `throw`. */
  endedAt = "";
  /** The share of the call's paths that it stands for. Below 1, it is under a late test with two ways. */
  weight = 1;
  samples: Samples = NO_VALUES;
  /** While examples run: the numbers of those that take this path. */
  lanes: readonly number[] = NO_VALUES;

  heap: Table<Contents> = undefined;
  facts: Table<Fact> = undefined;
  /** The data that have been guarded since other code could last have run. */
  checked: Table<true> = undefined;
  /** How many of those took a look at a property's descriptor. */
  inspected = 0;
  /** What an exit from here must pass on, if that is known. Only an operation can add to it. */
  exitArgs: readonly Node[] | undefined = undefined;
  /** How many operations and tests it has written. */
  written = 0;
  /** What `written` was when it first put off a merge. */
  apartSince = Infinity;
  begun: Begun | undefined = undefined;

  constructor(job: Job, procedure: Procedure, block: Block) {
    this.job = job;
    this.procedure = procedure;
    this.block = block;
  }

  fork(block: Block): Path {
    const copy = new Path(this.job, this.procedure, block);
    copy.activation = this.activation;
    copy.pc = this.pc;
    copy.registers = this.registers.slice();
    copy.weight = this.weight;
    copy.apartSince = this.apartSince;
    copy.samples = this.samples;
    copy.lanes = this.lanes;
    copy.heap = this.heap;
    copy.facts = this.facts;
    copy.checked = this.checked;
    copy.inspected = this.inspected;
    copy.exitArgs = this.exitArgs;
    copy.written = this.written;
    copy.begun = this.begun;
    this.job.budget.steps += this.registers.length >> 5;
    return copy;
  }

  get instruction(): Instruction {
    return this.activation.routine.instructions[this.pc]!;
  }

  get share(): number {
    return this.activation.share * this.weight;
  }

  get place(): string {
    return placeOf(this.activation, this.instruction.statement);
  }

  /** The current call, stopped here. */
  frame(isWaiting: boolean): Frame {
    const { activation, pc, registers } = this;
    const values = registersOf({ activation, pc, isWaiting }).map((at) => registers[at]);
    return { activation, pc, isWaiting, values };
  }

  /** The handler that an error here would come to, in the current call. */
  get handler(): Instruction["handler"] {
    let { handler } = this.instruction;
    while (handler && handler.closable >= 0 && this.registers[handler.closable] === undefined)
      handler = handler.outer;
    return handler;
  }

  get isCaught(): boolean {
    return this.activation.isCaught || this.handler !== undefined;
  }

  /** Other code may have run, and changed any early data. */
  forgetChecks(): void {
    this.checked = undefined;
    this.inspected = 0;
  }

  late(hint: unknown, types: number): Late {
    return new Late(this.job.nextId++, this.job.names.variable(hint), types);
  }

  create(
    kind: Kind,
    prototype: object | null,
    values: readonly Value[],
    keys: readonly unknown[] = NO_VALUES,
    detail?: unknown,
  ): Temporary {
    const made = new Temporary(this.job.nextId++, kind, prototype, detail, this.instruction);
    const isSealed = kind === "closure" || kind === "bound";
    this.setContents(made, { keys, values, real: undefined, isSealed, attributes: undefined });
    return made;
  }

  contentsOf(temporary: Temporary): Contents {
    return find(this.heap, temporary.id)!;
  }

  setContents(temporary: Temporary, contents: Contents): void {
    // The steps bound the memory too.
    this.job.budget.steps += 4 + (contents.values.length >> 3);
    this.heap = put(this.heap, temporary.id, contents);
  }

  change(temporary: Temporary, values: readonly Value[], keys?: readonly unknown[]): void {
    const { keys: before, real, isSealed, attributes } = this.contentsOf(temporary);
    this.setContents(temporary, { keys: keys ?? before, values, real, isSealed, attributes });
  }

  /** The best that is known of a value. It is a `Temporary` only if its `values` are still known. */
  resolve(value: Value): Value {
    if (typeof value !== "object") return value;
    if (value instanceof Temporary) {
      const { real, isSealed } = this.contentsOf(value);
      return real && !isSealed ? real : value;
    }
    if (!(value instanceof Late)) return value;
    const { lanes, id } = value;
    if (lanes) {
      const first = lanes[this.lanes[0]!];
      return this.lanes.every((lane) => Object.is(lanes[lane], first)) ? first : value;
    }
    const fact = find(this.facts, id);
    return fact ? fact.value : value;
  }

  typesOf(value: Value): number {
    if (value instanceof Late) return find(this.facts, value.id)?.types ?? value.types;
    return value instanceof Temporary ? typeOfTemporary(value) : typeOfEarly(value);
  }

  is(value: Value, types: number): boolean {
    return isWithin(this.typesOf(value), types);
  }

  /** Whether it is truthy, if that is known. */
  truthOf(value: Value): boolean | undefined {
    if (!(value instanceof Late)) return Boolean(value);
    const types = this.typesOf(value);
    return !(types & Type.FALSY) ? true : !(types & Type.TRUTHY) ? false : undefined;
  }

  know(late: Late, value: unknown): void {
    this.facts = put(this.facts, late.id, { types: typeOfEarly(value), value });
  }

  /** Learns that the value has one of the types, and what follows from that. */
  narrow(late: Late, allowed: number): void {
    const known = find(this.facts, late.id);
    if (known && known.value !== late) return;
    const types = this.typesOf(late) & allowed;
    const value = SOLE_VALUES.has(types) ? SOLE_VALUES.get(types) : late;
    this.facts = put(this.facts, late.id, { types, value });
    const { implies } = late;
    if (value === true && implies?.equals) this.know(implies.subject, implies.equals.value);
    else if (implies && typeof value === "boolean")
      this.narrow(implies.subject, value ? implies.whenTrue : implies.whenFalse);
  }
}
