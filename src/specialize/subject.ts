/** Between a code value and the specializer: the routine that goes in, and the tree that comes out. */
import { Effect, Trait } from "../runtime/format.ts";
import type { Fragment } from "../runtime/model.ts";
import { expandCode } from "../tree/expand.ts";
import { block, FunctionFlag, node, NONE, parent, placedAt, type Node } from "../tree/nodes.ts";
import type { Subject } from "./evaluate/program.ts";
import { FELL_THROUGH, Obstacle } from "./lower/instructions.ts";
import { routineOf } from "./lower/routine.ts";
import type { Observer } from "./observer.ts";
import { call, functionOf } from "./residual/code.ts";
import { createUnit } from "./source/unit.ts";
import { Surrender } from "./state/lessons.ts";

export function subjectOf(original: Fragment, observer: Observer | undefined): Subject {
  if (original.traits & Effect.SUSPENDS)
    throw new Surrender("it awaits or yields outside any function of its own");
  const tree = expandCode(original, observer?.onCopy);
  if (!tree) throw new Surrender("it nests too deeply, or declares a name twice");
  const { root, variables, references, free } = tree;
  const body = root.kind === "block" ? root.children : [parent("return", root)];
  const definition = placedAt(
    original.template.data.place,
    functionOf(FunctionFlag.ARROW, [], body),
  );
  const ending = original.traits & Trait.BLOCK ? FELL_THROUGH : undefined;
  const unit = createUnit(definition, variables, { references });
  const routine = routineOf(unit, definition, {
    isNew: false,
    isObserved: Boolean(observer),
    ending,
  });
  if (routine instanceof Obstacle) throw new Surrender(routine.reason);
  if (routine.free.some((variable) => !free.has(variable)))
    throw new Surrender("it uses the `this` or `arguments` of the code around it");
  return { routine, free };
}

/** The statements in the form that the original has: a block, or an expression. */
export function shapedLike({ traits }: Fragment, root: Node): Node {
  if (traits & Trait.BLOCK) return root;
  const [first, second] = root.children;
  const result =
    first?.kind === "return" && !second
      ? first.children[0]!
      : first
        ? call(functionOf(FunctionFlag.ARROW, [], root.children), [])
        : NONE;
  const value = result === NONE ? node("global", "undefined") : result;
  return traits & Trait.FLOATING ? block([parent("return", value)]) : value;
}
