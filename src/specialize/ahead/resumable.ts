/**
 * A routine as the text of one function, which goes on at any of the places where an exit leaves it.
 *
 *     function (pc, outer, r1, r2) {
 *       outer = tableOf(outer);
 *       for (;;) switch (pc) {
 *         case 0: if (r1 > outer[3]()) { pc = 2; continue; }
 *         case 1: r2.push(r1);
 *         case 2: return r2;
 *       }
 *     }
 *
 * It is what `exits/resume.ts` compiles, but it goes into a bundle, and so is kept short.
 */
import { Outer, SETTER } from "../../tree/marked.ts";
import { entry } from "../../tree/memo.ts";
import { isAlwaysStrict } from "../evaluate/reliance.ts";
import type { Source } from "../exits/print.ts";
import { expressionOf, reachedFrom } from "../exits/resume.ts";
import { cellOf, tableOf } from "../link/probes.ts";
import {
  HOLE,
  NO_REGISTER,
  successorsOf,
  type Instruction,
  type Routine,
} from "../lower/instructions.ts";
import { liveBefore } from "../lower/liveness.ts";
import { IMPLICIT_NAMES, reachOf } from "../source/reach.ts";
import { placeIn } from "../source/unit.ts";
import { slotsOf } from "./slots.ts";

/** Its key among a mark's accessors. */
const keyOf = (variable: number): string | number =>
  variable < 0 ? IMPLICIT_NAMES[~variable]! : variable;

const getterKey = (variable: number): string => JSON.stringify(keyOf(variable));
const setterKey = (variable: number): string => JSON.stringify(keyOf(variable) + SETTER);

function isCalled({ unit }: Routine, variable: number): boolean {
  const { kind, slot } = unit.variables[variable] ?? {};
  return kind === "outer" && slot === Outer.CALLED;
}

/** The variable around the routine whose cell is in the register, if any. */
export const variableIn = ({ free, inputs }: Routine, register: number): number | undefined =>
  free[inputs.cells.indexOf(register)];

/** Accessors such as a mark has, over the cells of a closure that has none. */
export function tableText(
  routine: Routine,
  cells: readonly (readonly [register: number, cell: string])[],
): string {
  const { unit, definition } = routine;
  const accessors = cells.flatMap(([register, cell]) => {
    const variable = variableIn(routine, register)!;
    const [getter, setter] = [getterKey(variable), setterKey(variable)];
    if (unit.variables[variable]?.name[0] === "#")
      return [`${getter}: ${cell}.read`, `${setter}: ${cell}.write`];
    if (isCalled(routine, variable)) return `${setter}: ${cell}.value`;
    const setters = reachOf(unit, definition).assigned.has(variable)
      ? [`${setter}: (value) => ${cell}.value = value`]
      : [];
    return [`${getter}: () => ${cell}.value`, ...setters];
  });
  return `{ ${accessors.join(", ")} }`;
}

/** The same for a function of the specializer's own, whose variables are constants. */
export function constantTableText(
  routine: Routine,
  values: readonly (readonly [register: number, text: string])[],
): string {
  const getters = values.map(
    ([register, text]) => `${getterKey(variableIn(routine, register)!)}: () => ${text}`,
  );
  return `{ ${getters.join(", ")} }`;
}

/** A result that has not been stored yet, and may never need to be. */
interface Pending {
  readonly register: number;
  readonly text: string;
  /** For `r1[key]`: that register. */
  readonly receiver?: number;
}

/** What a call takes that goes on at some position. */
export interface Start {
  /** Its first argument. */
  readonly label: number;
  /** The registers that the table stands for. */
  readonly cells: readonly number[];
  /** What follows the table. Some are `NO_REGISTER`. */
  readonly registers: readonly number[];
}

export class Resumable {
  readonly #routine: Routine;
  readonly #source: Source;
  readonly #markOf: (place: string) => string;
  readonly #starts = new Map<number, Start>();
  /** The number of each position's `case`. */
  readonly #cases = new Map<number, number>();

  constructor(routine: Routine, source: Source, markOf: (place: string) => string) {
    this.#routine = routine;
    this.#source = source;
    this.#markOf = markOf;
  }

  #caseAt(pc: number): number {
    return entry(this.#cases, pc, () => this.#cases.size);
  }

  startAt(pc: number): Start {
    return entry(this.#starts, pc, () => {
      const slots = slotsOf(this.#routine);
      const live = liveBefore(this.#routine, pc);
      const registers: number[] = [];
      for (const register of live) if (register in slots) registers[slots[register]!] = register;
      return {
        label: this.#caseAt(pc),
        cells: live.filter((register) => !(register in slots)),
        registers: Array.from(registers, (register) => register ?? NO_REGISTER),
      };
    });
  }

  #nameOf(register: number): string {
    const variable = variableIn(this.#routine, register);
    if (variable === undefined) return `r${slotsOf(this.#routine)[register]}`;
    return `${this.#source.refer(cellOf)}(outer, ${getterKey(variable)})`;
  }

  #isReadLater(register: number, pc: number): boolean {
    const instruction = this.#routine.instructions[pc]!;
    const next = register === instruction.to ? [] : successorsOf(instruction, pc);
    if (instruction.handler) next.push(instruction.handler.label.pc);
    return next.some((at) => liveBefore(this.#routine, at).includes(register));
  }

  /** Takes those of the last results that the instruction uses, once and in their order, and that nothing else does. */
  #takeOperands(pending: Pending[], pc: number): Map<number, Pending> {
    const { op, operands } = this.#routine.instructions[pc]!;
    const taken = new Map<number, Pending>();
    // These name an operand twice, or after other code.
    if (op === "pause" || this.#routine.instructions[pc]!.detail === "nullish") return taken;
    for (let before = operands.length; pending.length;) {
      const { register } = pending.at(-1)!;
      const at = operands.indexOf(register);
      if (
        at < 0 ||
        at >= before ||
        at !== operands.lastIndexOf(register) ||
        this.#isReadLater(register, pc)
      )
        break;
      // `{ ...a, ...b }` would copy from `a` before it evaluates `b`.
      if (op === "spread" && at > 0) break;
      taken.set(register, pending.pop()!);
      before = at;
    }
    return taken;
  }

  #textOf(instruction: Instruction, taken: ReadonlyMap<number, Pending>): string {
    const [routine, source] = [this.#routine, this.#source];
    const { op, operands } = instruction;
    const [first, second] = operands as [number, number];
    const textOf = (operand: number): string => {
      if (operand >= 0)
        return taken.has(operand) ? `(${taken.get(operand)!.text})` : this.#nameOf(operand);
      return routine.constants[~operand] === HOLE ? "" : source.refer(routine.constants[~operand]);
    };
    const variable = variableIn(routine, first);
    if (variable !== undefined && op === "store")
      return `outer[${setterKey(variable)}](${textOf(second)})`;
    if (variable !== undefined && op === "load")
      return isCalled(routine, variable)
        ? `outer[${setterKey(variable)}]`
        : `outer[${getterKey(variable)}]()`;
    if (op === "call" && taken.get(first)?.receiver === second)
      return `${taken.get(first)!.text}(${operands.slice(2).map(textOf).join(", ")})`;
    return expressionOf(routine, instruction, operands.map(textOf), source, (at) =>
      this.#nameOf(at),
    );
  }

  #statementOf({ op, targets }: Instruction, text: string, following: number | undefined): string {
    const [yes, no] = targets.map(({ pc }) =>
      pc === following ? "" : `pc = ${this.#caseAt(pc)}; continue;`,
    );
    if (op === "jump") return yes!;
    if (op === "branch") return yes ? `if (${text}) { ${yes} } ${no}` : `if (!(${text})) { ${no} }`;
    return op === "throw" ? `throw ${text};` : `return ${text};`;
  }

  /** The positions that control can come to while the variable `handler` is not theirs. */
  #findHandlerChanges(reached: readonly number[]): Set<number> {
    const { instructions } = this.#routine;
    const labelAt = (pc: number): unknown => instructions[pc]!.handler?.label;
    const changes = new Set([...this.#starts.keys()].filter(labelAt));
    for (const pc of reached) {
      const { handler, op } = instructions[pc]!;
      if (handler) changes.add(handler.label.pc);
      for (const next of op === "pause" ? [] : successorsOf(instructions[pc]!, pc))
        if (labelAt(next) !== labelAt(pc)) changes.add(next);
    }
    return changes;
  }

  /** No place may be added after this. */
  toString(): string {
    const routine = this.#routine;
    const { instructions, thrown, unit } = routine;
    // A generator that pauses here goes on here.
    for (let count = -1; count < this.#starts.size;) {
      count = this.#starts.size;
      for (const pc of reachedFrom(routine, this.#starts.keys()))
        if (instructions[pc]!.op === "pause") this.startAt(pc + 1);
    }
    const reached = reachedFrom(routine, this.#starts.keys());
    reached.forEach((pc, at) => {
      const { targets, handler } = instructions[pc]!;
      for (const target of targets) if (target.pc !== reached[at + 1]) this.#caseAt(target.pc);
      if (handler) this.#caseAt(handler.label.pc);
    });
    const changes = this.#findHandlerChanges(reached);
    const lines: string[] = [];
    const pending: Pending[] = [];
    let [place, mark] = ["", ""];
    const write = (line: string): unknown => lines.push(mark + line);
    const flush = (): void => {
      for (const { register, text } of pending.splice(0))
        write(`${this.#nameOf(register)} = ${text};`);
    };
    reached.forEach((pc, at) => {
      const instruction = instructions[pc]!;
      const { op, to, operands, targets, handler, statement } = instruction;
      if (this.#cases.has(pc) || changes.has(pc)) flush();
      if (this.#cases.has(pc)) lines.push(`case ${this.#caseAt(pc)}:`);
      if (changes.has(pc))
        lines.push(`handler = ${handler ? this.#caseAt(handler.label.pc) : -1};`);
      if (op === "loop") return;
      const taken = this.#takeOperands(pending, pc);
      const isUsed = to !== NO_REGISTER && liveBefore(routine, pc + 1).includes(to);
      const isHeld = (register: number): boolean => register === to || operands.includes(register);
      if (!isUsed || op === "pause" || pending.some(({ register }) => isHeld(register))) flush();
      if (!routine.isHosted && !pending.length && place !== (place = placeIn(unit, statement)))
        mark = this.#markOf(place);
      const text = this.#textOf(instruction, taken);
      const receiver = op === "get" && !taken.has(operands[0]!) ? operands[0] : undefined;
      if (targets.length || /^(return|throw|pause)$/.test(op))
        write(this.#statementOf(instruction, text, reached[at + 1]));
      else if (isUsed) pending.push({ register: to, text, receiver });
      else write(`(${text});`);
    });

    const count = slotsOf(routine).reduce((most, slot) => Math.max(most, slot + 1), 0);
    const variables = Array.from({ length: count }, (_, slot) => `r${slot}`);
    let body = `switch (pc) {\n${lines.join("\n")}\n}`;
    if (changes.size)
      body = `try { ${body} } catch (error) { if (!(handler >= 0)) throw error; ${this.#nameOf(thrown)} = error; pc = handler; }`;
    // What a call does not pass is a local variable.
    return `function${routine.isAsync ? "*" : ""} (${["pc", "outer", ...variables, "scratch", "handler"].join(", ")}) {
      ${isAlwaysStrict(routine) ? '"use strict";' : ""}
      ${/\bouter\[/.test(body) ? `outer = ${this.#source.refer(tableOf)}(outer);` : ""}
      for (;;) ${body}
    }`;
  }
}
