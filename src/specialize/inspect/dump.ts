/** The specializer's two forms as text, for people to read. Only tests and debugging use this. */
import { literal } from "../../runtime/literal.ts";
import { indexOf, type Node } from "../../tree/nodes.ts";
import { standardPath } from "../built-ins/standard.ts";
import { textOfNode } from "../exits/print.ts";
import {
  NO_REGISTER,
  type Instruction,
  type Operand,
  type Routine,
} from "../lower/instructions.ts";
import { Impact, type Names } from "../residual/code.ts";
import type { Block, End, Exit, Step } from "../residual/form.ts";
import type { Program } from "../residual/prune.ts";
import type { Frame } from "../state/frames.ts";

function describeConstant(value: unknown): string {
  if (value === undefined || typeof value === "symbol") return String(value);
  return (
    literal(value) ?? (standardPath(value) || (typeof value === "function" ? value.name : "object"))
  );
}

export function dumpRoutine({ instructions, constants, names }: Routine): string {
  const operand = (at: Operand): string =>
    at < 0 ? describeConstant(constants[~at]) : `r${at}${names[at] && `:${names[at]}`}`;
  function line({ op, to, operands, detail, targets, handler }: Instruction, pc: number): string {
    const words = [
      `${pc}`.padStart(3),
      to === NO_REGISTER ? "" : `${operand(to)} =`,
      op,
      op !== "call" && (typeof detail === "string" || Array.isArray(detail)) ? `${detail}` : "",
      ...operands.map(operand),
      ...targets.map((target) => `→${target.pc}`),
      handler ? `catch →${handler.label.pc}` : "",
    ];
    return words.filter(Boolean).join(" ");
  }
  return instructions.map(line).join("\n");
}

const IMPACTS = Object.keys(Impact).map((name) => name.toLowerCase());

export function dumpProgram({ procedures }: Program, { variables, references }: Names): string {
  const nameOf = (at: Node): string =>
    at.kind === "reference"
      ? `$${references[indexOf(at)]!.name}`
      : `${variables[indexOf(at)]!.name}_${indexOf(at)}`;
  const text = (at: Node): string => textOfNode(at, nameOf).replaceAll("\n", " ");
  const numbers = new Map(Array.from(procedures.keys(), (procedure, at) => [procedure, at]));

  function exit({ frame: top, args }: Exit): string {
    const positions: string[] = [];
    for (let frame: Frame | undefined = top; frame; frame = frame.activation.caller)
      positions.push(`${frame.isWaiting ? "after" : "at"} ${frame.pc}`);
    return `exit (${args.map(nameOf).join(", ")}) ${positions.join(", ")}`;
  }

  function step(at: Step): string {
    if (at.kind === "guard")
      return `if ${at.isBypass ? "the gate is closed" : text(at.fails)}: ${exit(at.exit)}`;
    const callee = at.procedure ? `${at.procedure.kind} ${numbers.get(at.procedure)} ` : "";
    const rescue = at.rescue ? `, on error ${exit(at.rescue)}` : "";
    return `${nameOf(at.result)} = ${callee}${text(at.code)}  [${IMPACTS[at.impact]}]${rescue}`;
  }

  function end(at: End, blocks: readonly Block[]): string {
    const label = (block: Block): string => `b${blocks.indexOf(block)}`;
    if (at.kind === "exit") return exit(at.exit);
    if (at.kind === "branch") return `branch ${text(at.test)} ${label(at.yes)} ${label(at.no)}`;
    if (at.kind !== "jump") return `${at.kind} ${text(at.value)}`;
    const moves = at.moves.map(([target, value]) => ` ${nameOf(target)}←${text(value)}`);
    return `jump ${label(at.target)}${moves.join("")}`;
  }

  return Array.from(procedures, ([procedure, blocks], index) => {
    const { kind, inputs, parameters } = procedure;
    const lines = blocks.flatMap((block, at) => [
      `  b${at}:`,
      ...[...block.steps.map(step), end(block.end, blocks)].map((line) => `    ${line}`),
    ]);
    const head = `${kind} ${index} [${inputs.map(text).join(", ")}] (${parameters.map(text).join(", ")})`;
    return [head, ...lines].join("\n");
  }).join("\n");
}
