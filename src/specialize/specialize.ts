/** `specialize` and `explain`. */
import { Effect, Trait } from "../runtime/format.ts";
import type { Fragment } from "../runtime/model.ts";
import { requireFragment } from "../runtime/run.ts";
import type { Block, Code } from "../runtime/types.ts";
import { expandCode, type Expansion, type Reference } from "../tree/expand.ts";
import {
  block,
  FunctionFlag,
  indexOf,
  node,
  NONE,
  parent,
  textOf,
  type Node,
} from "../tree/nodes.ts";
import { toFragment } from "../tree/to-fragment.ts";
import { attempt, type Subject } from "./attempt.ts";
import { Writes } from "./early/writes.ts";
import { variants } from "./evaluate/unfold.ts";
import { record, type Outcome } from "./explain.ts";
import { addChecks, guardArguments } from "./guards.ts";
import type { Job, Machine } from "./machine.ts";
import type { Observer } from "./observer.ts";
import { resolveOptions, type SpecializeOptions } from "./options.ts";
import { polish } from "./polish/polish.ts";
import { forEachNode } from "./polish/tree.ts";
import { call, functionOf } from "./residual.ts";
import { createUnit } from "./source/marks.ts";
import { Lessons, Surrender } from "./state/lessons.ts";

const MAX_ATTEMPTS = 64;

function subjectOf(original: Fragment, observer: Observer | undefined): Subject {
  const { place } = original.template.data;
  if (original.traits & Effect.SUSPENDS)
    throw new Surrender("it awaits or yields outside any function of its own");
  const tree = expandCode(original, observer?.onCopy);
  if (!tree) throw new Surrender("it nests too deeply, or declares a name twice");
  return {
    tree,
    unit: createUnit(tree.root, tree.variables),
    place,
    free: tree.free,
  };
}

/** Tries until an attempt has nothing left to learn. */
function settle(job: Job, subject: Subject): Machine {
  for (let attempts = 0; attempts < MAX_ATTEMPTS; attempts++) {
    const { count } = job.lessons;
    const m = attempt(job, subject);
    const isOutdated = m.reads.isOutdated();
    if (m.isValid && !isOutdated) return m;
    if (job.lessons.count === count && !isOutdated) break;
  }
  throw new Surrender("no division into early and late was found for it");
}

/** The statements in the form that the original has: a block, or an expression. */
function shapedLike({ traits }: Fragment, root: Node): Node {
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

/** The early objects and the globals that residual code still needs. */
export interface Leftovers {
  readonly persisted: readonly unknown[];
  readonly references: readonly Reference[];
  readonly globals: ReadonlySet<string>;
  /** Whether the code could tell the value from a copy of it. */
  hasIdentity(value: unknown): boolean;
}

function leftoversOf(
  { persisted, writes, compared }: Machine,
  { root, references }: Expansion,
): Leftovers {
  const used = new Set<Reference>();
  const globals = new Set<string>();
  forEachNode(root, (at) => {
    if (at.kind === "reference") used.add(references[indexOf(at)]!);
    else if (at.kind === "global") globals.add(textOf(at));
  });
  return {
    globals,
    persisted: persisted.map(({ value }) => value),
    references: Array.from(used).filter(({ plug }) => !plug),
    hasIdentity: (value) => compared.has(value) || writes.touches(value as object),
  };
}

interface Hooks {
  /** May turn the result down, for the reason that it gives. */
  readonly findObstacle?: (leftovers: Leftovers) => string | undefined;
  readonly observer?: Observer;
}

export function specializeFragment(
  original: Fragment,
  given?: SpecializeOptions,
  { findObstacle, observer }: Hooks = {},
): Fragment {
  const { checked, maxSteps, maxSize } = resolveOptions(given);
  const isSimple =
    original.traits & (Trait.ASSIGNABLE | Trait.TRIVIAL) ||
    /^(members|property|environment)$/.test(original.template.kind ?? "");
  let outcome: Outcome = { notes: [], unfolded: 0 };
  try {
    if (isSimple) return record(original, outcome);
    const subject = subjectOf(original, observer);
    const isObserved = observer !== undefined;
    const m = settle(
      { lessons: new Lessons(), writes: new Writes(), maxSteps, maxSize, isObserved, steps: 0 },
      subject,
    );
    if (checked) addChecks(m);
    // The build cannot write out a guard, which holds the early objects themselves.
    if (subject.tree.root.kind === "function" && !subject.free.size && !findObstacle)
      guardArguments(m, original);
    const [tree, live] = polish(m.residual);
    const obstacle = findObstacle?.(leftoversOf(m, tree));
    if (obstacle) throw new Surrender(obstacle);
    const notes = [...m.notes, ...variants(m).notes].filter(
      ({ about }) => !about || live.has(indexOf(about)),
    );
    outcome = { notes, unfolded: m.unfolded + variants(m).unfolded };
    const fragment = toFragment({ ...tree, root: shapedLike(original, tree.root) }, original);
    fragment.template.isSpecialized = true;
    observer?.onResult(m.observations.concat(variants(m).observations));
    return record(fragment, outcome);
  } catch (signal) {
    const surrender = signal instanceof RangeError ? new Surrender("it nests too deeply") : signal;
    if (!(surrender instanceof Surrender)) throw signal;
    const place = surrender.place || original.template.data.place;
    return record(original, {
      notes: [{ kind: "call", name: "all the code", place, reason: surrender.reason }],
      unfolded: 0,
    });
  }
}

/** Gives code that behaves the same, with the work on its early data done. */
export const specialize = <C extends Code | Block>(code: C, options?: SpecializeOptions): C =>
  specializeFragment(requireFragment(code), options) as unknown as C;
