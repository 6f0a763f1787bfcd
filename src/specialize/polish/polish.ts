/** From the plain form, with one operation in each statement, to code that reads well and runs fast. */
import { NONE, type Node } from "../../tree/nodes.ts";
import type { Names } from "../residual/code.ts";
import { declareVariables } from "./declare.ts";
import { buildExpressions, withoutDoubleNot } from "./expressions.ts";
import { dropLabels, returnEarly, simplifyJumps } from "./jumps.ts";
import { splitLarge } from "./split.ts";
import { countUses, forEachNode, type Concealed } from "./tree.ts";

/** Shorter expressions leave simpler jumps, and those leave more expressions to join. */
const ROUNDS = 3;

const SIMPLE = /^(return|break|continue|throw|expression)$/;

/** A lone simple statement needs no braces, and `else { if … }` is `else if`. */
function tidy(at: Node): void {
  const { kind, children } = at;
  if (!children.length) return;
  for (let index = 0; index < children.length; index++)
    children[index] = withoutDoubleNot(children[index]!);
  const only = (index: number, kinds: RegExp): void => {
    const [first, second] = children[index]!.children;
    if (first && !second && kinds.test(first.kind)) children[index] = first;
  };
  const last = kind === "function" ? children[2]!.children.at(-1) : undefined;
  if (last?.kind === "return" && last.children[0] === NONE) children[2]!.children.pop();
  if (kind === "labeled") only(1, /^(for|while)$/);
  if (kind !== "if") return;
  if (children[2]!.children.length) return only(2, /^if$/);
  children[2] = NONE;
  only(1, SIMPLE);
}

export function polish(root: Node, names: Names, guards: Concealed): void {
  const counts = countUses(root, names.variables.length);
  for (let round = 0; round < ROUNDS; round++) {
    simplifyJumps(root, counts);
    if (round === 1) returnEarly(root, counts);
    buildExpressions(root, names, counts);
  }
  splitLarge(root, names, guards.assigned);
  dropLabels(root, counts);
  declareVariables(root, names);
  forEachNode(root, tidy);
  guards.reveal();
}
