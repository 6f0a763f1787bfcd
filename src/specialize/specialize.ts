/** `specialize`, pass by pass. docs/specializer.md describes the state that the passes work on. */
import type { Fragment } from "../runtime/model.ts";
import { mayEvaluate, requireFragment } from "../runtime/run.ts";
import type { Block, Code } from "../runtime/types.ts";
import { memoize } from "../tree/memo.ts";
import { toFragment } from "../tree/to-fragment.ts";
import { evaluate, finish, writeTree } from "./compile.ts";
import { runExamples, writeRoot } from "./evaluate/program.ts";
import { Exits } from "./exits/link.ts";
import { Learner } from "./learn/learner.ts";
import { limitsOfLearning, type Setting } from "./learn/study.ts";
import type { Observer } from "./observer.ts";
import { resolveOptions, type SpecializeOptions } from "./options.ts";
import { record } from "./report/explain.ts";
import { Report } from "./report/report.ts";
import type { Entrance } from "./residual/form.ts";
import { stopAsking } from "./source/hear.ts";
import { Experience } from "./state/experience.ts";
import { Job, type Switches } from "./state/job.ts";
import { Lessons, Surrender } from "./state/lessons.ts";
import { shapedLike, subjectOf } from "./subject.ts";
import { isTooSimple } from "./too-simple.ts";

/** What the playground and the tests add. */
export interface Hooks
  extends
    Pick<Switches, "forcesExit" | "keepsInstancesVirtual">,
    Pick<Setting, "onProgram" | "pace"> {
  readonly observer?: Observer;
  /** Whether to say so on the console if nothing unfolds. */
  readonly warns?: boolean;
}

/** The steps that a function gets before its first call. Most of a larger one is paths that never run. */
const PATIENCE = 24_000;

function compile(
  original: Fragment,
  given: SpecializeOptions,
  { examples, maxSteps, maxSize, strict }: Required<SpecializeOptions>,
  hooks: Hooks,
  report: Report,
): Fragment {
  const { observer, onProgram, forcesExit, keepsInstancesVirtual, pace } = hooks;
  if (!mayEvaluate(original)) throw new Surrender("it will run without eval");
  const subject = subjectOf(original, observer);
  const learns = !observer;
  const mayWait =
    learns && !(examples.length || strict || given.maxSteps || given.maxSize || forcesExit);
  const switches = {
    isObserved: Boolean(observer),
    patience: mayWait ? PATIENCE : undefined,
    forcesExit,
    keepsInstancesVirtual,
    learns,
  };

  const experience = new Experience();
  const sampling = { steps: 0, maxSteps: maxSteps / 4, maxSize };
  if (examples.length)
    runExamples(new Job("sample", sampling, new Lessons(experience), switches), subject, examples);
  const budget = { steps: sampling.steps, maxSteps, maxSize };
  const [program, names] = finish(
    evaluate((job) => writeRoot(job, subject), budget, experience, switches),
  );
  onProgram?.(program, names);

  const setting = { experience, switches, ...limitsOfLearning(given), report, onProgram, pace };
  const exits = new Exits(memoize((entrance: Entrance) => new Learner(setting, entrance)));
  const written = finish(writeTree(program, names, exits));
  const tree = { ...written, root: shapedLike(original, written.root) };
  const fragment = toFragment(tree, original);
  fragment.template.isSpecialized = true;
  const blocks = Array.from(program.procedures.values()).flat();
  observer?.onResult(blocks.flatMap(({ observations }) => observations ?? []));
  report.noteProgram(program);
  for (const [place, reason] of experience.exampleExits) report.noteLoss(place, reason);
  return fragment;
}

export function specializeFragment(
  original: Fragment,
  given: SpecializeOptions = {},
  hooks: Hooks = {},
): Fragment {
  const options = resolveOptions(given);
  const report = new Report(original.template.data.place, Boolean(hooks.warns));
  let fragment = original;
  try {
    if (!isTooSimple(original)) fragment = compile(original, given, options, hooks, report);
  } catch (signal) {
    if (!(signal instanceof Surrender || signal instanceof RangeError)) throw signal;
    report.noteFailure(undefined, signal);
  } finally {
    stopAsking();
  }
  if (options.strict) report.demandUnfolded();
  report.warnIfNothingUnfolds();
  return record(fragment, report);
}

/** Gives code that behaves the same, with the work on its early data done. */
export const specialize = <C extends Code | Block>(code: C, options?: SpecializeOptions): C =>
  specializeFragment(requireFragment(code), options, { warns: true }) as unknown as C;
