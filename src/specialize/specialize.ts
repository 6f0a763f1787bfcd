/** `specialize`, pass by pass. docs/specializer.md describes the state that the passes work on. */
import type { Fragment } from "../runtime/model.ts";
import { mayEvaluate, requireFragment } from "../runtime/run.ts";
import type { Block, Code } from "../runtime/types.ts";
import type { Expansion, Reference } from "../tree/expand.ts";
import { toFragment } from "../tree/to-fragment.ts";
import { runExamples, writeClosure, writeRoot, type Subject } from "./evaluate/program.ts";
import { Exits } from "./exits/link.ts";
import { record, type Note } from "./explain.ts";
import type { Observer } from "./observer.ts";
import { resolveOptions, type SpecializeOptions } from "./options.ts";
import { polish } from "./polish/polish.ts";
import { Concealed } from "./polish/tree.ts";
import type { Names } from "./residual/code.ts";
import { prune, type Program } from "./residual/prune.ts";
import { writeProgram } from "./residual/write.ts";
import { stopAsking } from "./source/ask.ts";
import { Job, type Switches } from "./state/job.ts";
import { Lessons, Restart, Surrender } from "./state/lessons.ts";
import { isTooSimple, shapedLike, subjectOf } from "./subject.ts";

/** What the build, the playground and the tests add. */
export interface Hooks extends Pick<Switches, "forcesExit"> {
  /** The build writes the code out, and may turn it down for the reason that this gives. */
  readonly findObstacle?: (
    tree: Expansion,
    persisted: readonly Reference[],
    hasExits: boolean,
  ) => string | undefined;
  readonly observer?: Observer;
  /** Keeps the residual code even where the original would be faster. */
  readonly isCostIgnored?: boolean;
  /** Sees the residual form, once it is pruned. */
  readonly onProgram?: (program: Program, names: Names) => void;
}

/** After so many, code is good enough even if some guard of it will keep failing. */
const USUAL_ATTEMPTS = 4;
const MAX_ATTEMPTS = 32;

/** A look at a descriptor takes as long as some 40 instructions do in the original. Code must gain more than that. */
const INSPECTION = 80;

/** Writes the residual form, again and again while that teaches something. */
function evaluate(
  subject: Subject,
  given: Required<SpecializeOptions>,
  switches: Switches,
): [Program, Job] {
  const { examples, maxSteps, maxSize } = given;
  const lessons = new Lessons();
  const sampling = { steps: 0, maxSteps: maxSteps / 4, maxSize };
  if (examples.length)
    runExamples(new Job("sample", sampling, lessons, switches), subject, examples);
  const budget = { steps: sampling.steps, maxSteps, maxSize };
  while (++lessons.attempt <= MAX_ATTEMPTS) {
    const job = new Job("compile", budget, lessons, switches);
    lessons.isStale = false;
    try {
      const program = prune(writeRoot(job, subject), (closure) => writeClosure(job, closure));
      const mayRepeat = lessons.attempt < USUAL_ATTEMPTS && budget.steps < maxSteps / 2;
      if (!lessons.isStale || !mayRepeat) return [program, job];
    } catch (signal) {
      if (!(signal instanceof Restart)) throw signal;
    }
  }
  throw new Surrender("no division into early and late was found for it");
}

function compile(original: Fragment, options: Required<SpecializeOptions>, hooks: Hooks): Fragment {
  const {
    findObstacle,
    observer,
    onProgram,
    forcesExit,
    isCostIgnored = Boolean(forcesExit),
  } = hooks;
  if (!findObstacle && !mayEvaluate(original)) throw new Surrender("it will run without eval");
  const subject = subjectOf(original, observer);
  const [program, { names }] = evaluate(subject, options, {
    isObserved: Boolean(observer),
    forcesExit,
  });
  onProgram?.(program, names);

  const blocks = Array.from(program.procedures.values()).flat();
  const total = (count: "unfolded" | "instructions" | "inspections"): number =>
    blocks.reduce((sum, block) => sum + block[count], 0);
  if (!isCostIgnored && total("inspections") * INSPECTION > total("instructions"))
    throw new Surrender(
      "checking what its instances inherit would take longer than the work that is saved",
    );
  const notes: Note[] = blocks
    .flatMap(({ remarks }) => remarks ?? [])
    .filter(({ about }) => !about || program.live.has(about));

  const exits = new Exits();
  const guards = new Concealed();
  const root = writeProgram(program, names, exits, guards);
  const hasExits = exits.functions.length > 0;
  polish(root, names, guards);
  const { variables, references } = names;
  const tree = {
    root: shapedLike(original, root),
    variables,
    references,
    binders: [],
    isFixed: false,
  };
  const obstacle = findObstacle?.(tree, subject.routine.unit.references, hasExits);
  if (obstacle) throw new Surrender(obstacle);

  const fragment = toFragment(tree, original);
  fragment.template.isSpecialized = true;
  observer?.onResult(blocks.flatMap(({ observations }) => observations ?? []));
  return record(fragment, { notes, unfolded: total("unfolded") });
}

export function specializeFragment(
  original: Fragment,
  given?: SpecializeOptions,
  hooks: Hooks = {},
): Fragment {
  const options = resolveOptions(given);
  if (isTooSimple(original)) return record(original, { notes: [], unfolded: 0 });
  try {
    return compile(original, options, hooks);
  } catch (signal) {
    // The passes recur, and the caller may have left them little of the stack.
    const surrender = signal instanceof RangeError ? new Surrender("it nests too deeply") : signal;
    if (!(surrender instanceof Surrender)) throw signal;
    const { place } = original.template.data;
    const note: Note = { kind: "call", name: "all the code", place, reason: surrender.reason };
    return record(original, { notes: [note], unfolded: 0 });
  } finally {
    stopAsking();
  }
}

/** Gives code that behaves the same, with the work on its early data done. */
export const specialize = <C extends Code | Block>(code: C, options?: SpecializeOptions): C =>
  specializeFragment(requireFragment(code), options) as unknown as C;
