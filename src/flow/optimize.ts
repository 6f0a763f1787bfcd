/** The optimizer, pass by pass. */
import { Trait } from "../runtime/format.ts";
import { requireFragment } from "../runtime/run.ts";
import type { Block, Code } from "../runtime/types.ts";
import { toFragment } from "../tree/to-fragment.ts";
import { instantiate } from "./framework/program.ts";
import { expandWithInertCalls, withHidden } from "./optimizer/inert.ts";
import { mayHaveInvariants, moveInvariants } from "./optimizer/move-invariants.ts";
import { removeUnused } from "./optimizer/remove-unused.ts";
import { reuseVariables } from "./optimizer/reuse-variables.ts";
import { Subject } from "./optimizer/rewrite.ts";
import { shareSubexpressions } from "./optimizer/share-subexpressions.ts";
import { simplify } from "./optimizer/simplify.ts";

/** Each round can uncover more constants, but only a fixed number of them keeps the time linear. */
const MAX_ROUNDS = 4;

/** A jump out of a function is an error, which `run` reports from the original. */
const jumpsOutOfFunction = ({ tree, usages }: Subject): boolean =>
  usages.some(({ isCaptured }, key) => isCaptured && tree.variables[key]!.kind === "label");

/** Gives whether the tree may be used. */
function improve(subject: Subject): boolean {
  if (jumpsOutOfFunction(subject)) return false;
  for (let round = 1; simplify(subject) && round < MAX_ROUNDS;) round++;
  const mayMove = mayHaveInvariants(subject);
  reuseVariables(subject);
  removeUnused(subject);
  const hasMoved = mayMove && moveInvariants(subject);
  // Moving leaves copies, and sharing leaves stores that nothing reads.
  if (hasMoved) simplify(subject);
  if (shareSubexpressions(subject) || hasMoved) removeUnused(subject);
  return true;
}

/** Gives code that behaves the same, and does less. Open code, and code with a specialized part, is given back as it is. */
export function optimize<C extends Code | Block>(code: C): C {
  const original = requireFragment(code);
  const program = instantiate(original);
  const isFinal = [original, ...program.instances.map(({ fragment }) => fragment)].some(
    ({ template }) => template.isSpecialized,
  );
  const tree =
    program.isClosed &&
    !isFinal &&
    !(original.traits & (Trait.ASSIGNABLE | Trait.TRIVIAL)) &&
    expandWithInertCalls(program);
  const isImproved = tree && withHidden(tree.inertCalls, () => improve(new Subject(tree)));
  return isImproved ? (toFragment(tree, original) as unknown as C) : code;
}
