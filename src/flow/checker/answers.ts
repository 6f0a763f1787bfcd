/** Answers an outline's questions, given the types at its ports. */
import { indexOf, type Node } from "../../tree/nodes.ts";
import { Op } from "../framework/steps.ts";
import { ANY, resolve, VALUELESS, type Types } from "./estimates.ts";
import { whyThrows } from "./operations.ts";
import type { Outline, Question } from "./outline.ts";
import { isMistake, roleOf } from "./reads.ts";

export type Kind = "uninitialized" | "unreachable" | "constant-assigned" | "must-throw";

export interface Suspect extends Question {
  /** Those of the first operand. */
  readonly types: Types;
  /** Why it must throw, unless it is a read. */
  readonly reason: string | undefined;
}

/** The questions whose answer is bad. A read whose role is unknown counts as a use. */
export function findSuspects(
  { questions, sole }: Outline,
  typesAt: (port: number) => Types,
  excusesOf: (variable: number) => number,
): Suspect[] {
  const isBadRead = (read: Node, types: Types): boolean =>
    (types & VALUELESS) !== 0 && isMistake(types, roleOf(read, sole), excusesOf(indexOf(read)));

  const suspects: Suspect[] = [];
  for (const question of questions) {
    const { op, node } = question.step;
    const operands = question.operands.map((operand) => resolve(operand, typesAt));
    const types = operands[0]!;
    const reason = op === Op.READ ? undefined : whyThrows(node, operands);
    if (reason || (op === Op.READ && isBadRead(node, types)))
      suspects.push({ ...question, types, reason });
  }
  return suspects;
}

export const suspectsForAnyPlugs = (outline: Outline): Suspect[] =>
  findSuspects(
    outline,
    () => ANY,
    (variable) => outline.excuses[variable]!,
  );
