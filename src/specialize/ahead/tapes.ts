/**
 * Writes an exit as a tape, for `link/tapes.ts`. Its frames come outermost first, each after the objects
 * that it holds, so that most of a tape is the beginning of the one before.
 */
import { node, type Node } from "../../tree/nodes.ts";
import { lift } from "../evaluate/allocate.ts";
import { framesOf, rebuildingPath, type Leading as LeadingName } from "../exits/exit.ts";
import { textOfNode } from "../exits/print.ts";
import { Action, Leading, List, type Step, type Tape } from "../link/format.ts";
import { NO_REGISTER } from "../lower/instructions.ts";
import { isSameList } from "../residual/comparisons.ts";
import type { Exit, Operation } from "../residual/form.ts";
import { OuterCell } from "../source/cells.ts";
import { registersOf, type Frame } from "../state/frames.ts";
import type { Path } from "../state/path.ts";
import { isEarly, type Value } from "../state/values.ts";
import { operand, parametersFor } from "./plan.ts";
import type { Pool } from "./pool.ts";
import { constantTableText, tableText } from "./resumable.ts";

/** An early value gets its number once the plan is written. */
type Operand = number | { readonly value: unknown };

export interface Draft {
  readonly leading: number;
  readonly steps: readonly (readonly [head: number, ...operands: Operand[]])[];
}

const RESULT = operand(List.MADE, 0);
/** For a parameter that is not read. Any operand would do. */
const FILLER = 0;

class Drafter {
  readonly steps: [head: number, ...operands: Operand[]][] = [];
  readonly #pool: Pool;
  readonly #path: Path;
  readonly #variables: Map<Node, Operand>;
  #made = 0;

  constructor(exit: Exit, pool: Pool) {
    this.#pool = pool;
    this.#path = rebuildingPath(exit);
    this.#variables = new Map(exit.args.map((arg, at) => [arg, operand(List.ARGUMENTS, at)]));
  }

  /** `body` is over `parametersFor(parts)`. */
  #make(body: string, parts: readonly Operand[]): Operand {
    this.steps.push([
      8 * this.#pool.add(`(${parametersFor(parts)}) => (${body})`) + Action.MAKE,
      ...parts,
    ]);
    return operand(List.MADE, ++this.#made);
  }

  /** All that has one layout shares a function. Only keys are part of that. */
  #allocate({ result, code }: Operation): void {
    const { references } = this.#path.job.names;
    const parts: Operand[] = [];
    const parameter = (part: Operand): Node => node("text", `v${parts.push(part) - 1}`);
    const abstract = (at: Node, isKey: boolean): Node => {
      if (at.kind === "variable") return parameter(this.#variables.get(at)!);
      if (at.kind === "literal" && !isKey) return parameter({ value: at.detail });
      if (at.kind === "reference")
        return parameter({ value: references[at.detail as number]!.value });
      const keyAt = at.kind === "member" ? 1 : at.kind === "property" ? 0 : -1;
      const children = at.children.map((child, index) => abstract(child, index === keyAt));
      return children.length ? { ...at, children } : at;
    };
    const body = textOfNode(abstract(code, false), String);
    this.#variables.set(result, this.#make(body, parts));
  }

  #operandOf(value: Value): Operand {
    if (isEarly(value)) return { value };
    const lifted = lift(this.#path, value);
    for (const step of this.#path.block.steps.splice(0)) this.#allocate(step as Operation);
    return this.#variables.get(lifted)!;
  }

  /** What has the accessors of the variables around a routine. */
  #tableOf(
    { activation: { routine } }: Frame,
    cells: readonly (readonly [number, Value])[],
  ): Operand {
    const outer = cells.flatMap(([, cell]) => (cell instanceof OuterCell ? cell : []));
    const owner = outer[0]?.origin?.owner;
    if (outer.length < cells.length || outer.some(({ origin }) => origin?.owner !== owner)) {
      const parts = cells.map(([, cell]) => this.#operandOf(cell));
      return this.#make(
        tableText(
          routine,
          cells.map(([register], at) => [register, `v${at}`]),
        ),
        parts,
      );
    }
    if (owner || !cells.length) return { value: owner };
    const values = cells.map(
      ([register], at) => [register, this.#pool.refer(outer[at]!.value)] as const,
    );
    return operand(List.POOL, this.#pool.add(constantTableText(routine, values)));
  }

  /** The step that goes on with a frame at `pc`, with the result so far in the register `filled`. */
  #resumption(frame: Frame, action: number, pc: number, filled: number): [number, ...Operand[]] {
    const { routine } = frame.activation;
    const { op, operands } = routine.instructions[pc]!;
    const held = registersOf(frame);
    const valueIn = (register: number): Value => frame.values[held.indexOf(register)];
    const operandOf = (register: number): Operand =>
      register === NO_REGISTER
        ? FILLER
        : register === filled
          ? RESULT
          : this.#operandOf(valueIn(register));
    if (op === "return" && operands[0]! >= 0)
      return [8 * this.#pool.add("(v0) => (v0)") + action, operandOf(operands[0]!)];
    const [index, resumable] = this.#pool.resumableOf(routine);
    const { label, cells, registers } = resumable.startAt(pc);
    const table = this.#tableOf(
      frame,
      cells.map((register) => [register, valueIn(register)]),
    );
    const head = 8 * index + action + (routine.isAsync ? Action.AWAITS : 0);
    return [head, { value: label }, table, ...registers.map(operandOf)];
  }

  addFrame(frame: Frame): void {
    const { pc, isWaiting, activation } = frame;
    const { routine } = activation;
    const { to, handler } = routine.instructions[pc]!;
    const onward = isWaiting
      ? this.#resumption(frame, Action.RESUME, pc + 1, to)
      : this.#resumption(frame, Action.RESUME, pc, NO_REGISTER);
    const caught =
      isWaiting &&
      handler &&
      this.#resumption(frame, Action.CATCH, handler.label.pc, routine.thrown);
    // Its caller is about to await it.
    if (routine.isAsync && activation.caller) this.steps.push([Action.SETTLE]);
    const onlyPassesOn = onward.length === 2 && onward[1] === RESULT;
    if (caught || !onlyPassesOn) this.steps.push(onward);
    if (caught) this.steps.push(caught);
  }
}

export function draftTape(exit: Exit, leading: LeadingName, pool: Pool): Draft {
  const drafter = new Drafter(exit, pool);
  const frames = framesOf(exit).reverse();
  for (const frame of frames) drafter.addFrame(frame);
  const awaits = frames[0]!.activation.routine.isAsync ? Action.AWAITS : 0;
  return { leading: Leading[leading] + awaits, steps: drafter.steps };
}

export function valuesIn(drafts: readonly Draft[]): Set<unknown> {
  const values = new Set();
  for (const { steps } of drafts)
    for (const step of steps)
      for (const at of step) if (typeof at !== "number") values.add(at.value);
  return values;
}

export function writeTapes(
  drafts: readonly Draft[],
  operandOf: (value: unknown) => number,
): Tape[] {
  const numberOf = (at: Operand): number => (typeof at === "number" ? at : operandOf(at.value));
  let last: Step[] = [];
  return drafts.map(({ leading, steps }) => {
    const numbered = steps.map((step) => step.map(numberOf) as unknown as Step);
    let kept = 0;
    while (kept < numbered.length && isSameList(last[kept] ?? null, numbered[kept]!)) kept++;
    last = numbered;
    return [leading, kept, ...numbered.slice(kept)];
  });
}
