/**
 * Tells when a call must not be unfolded, but become a call of a variant.
 *
 * An interpreter that recurs on a part of its early data will come to an end. A call that meets itself
 * under a late test with nothing new among its operands will not.
 */
import { NO_REGISTER, type Routine } from "../lower/instructions.ts";
import type { Activation } from "../state/frames.ts";
import type { Path } from "../state/path.ts";
import { descend, type Samples } from "../state/samples.ts";
import { find } from "../state/table.ts";
import {
  isEarly,
  isEarlyObject,
  Late,
  Temporary,
  type Position,
  type Value,
} from "../state/values.ts";
import type { Unfolding } from "./callees.ts";

/** See `Activation.operands`. */
export function operandsOf(path: Path, { routine, call, cells }: Unfolding): Value[] {
  const operands = [
    call.callee,
    routine.inputs.receiver === NO_REGISTER ? undefined : call.receiver,
  ];
  if (call.callee instanceof Temporary)
    for (const cell of cells)
      operands.push(
        cell instanceof Temporary ? path.resolve(path.contentsOf(cell).values[0]) : cell,
      );
  for (const arg of call.args) operands.push(arg);
  return operands;
}

export const positionOfOperand = ({ routine }: Unfolding, index: number): Position => [
  routine,
  `operand ${index}`,
];

/** Nothing, for one that a merge has dropped from the heap. */
function closedOver({ heap }: Path, closure: Temporary): Value[] {
  const valuesOf = (value: Value): readonly Value[] =>
    (value instanceof Temporary && find(heap, value.id)?.values) || [];
  return valuesOf(closure).map((cell) => valuesOf(cell)[0]);
}

/** A variant takes a new closure as a late value. Given a few more rounds, another call in the cycle may do without. */
const CHANCES = 2;

/** The call in progress that this one repeats, if there is one. */
export function findRepeated(
  path: Path,
  unfolding: Unfolding,
  operands: readonly Value[],
): Activation | undefined {
  const { lessons, words } = path.job;
  /** There are only so many functions in the source, and so many early objects for them to close over. */
  function isOtherClosure(value: Value, before: Value): boolean {
    if (!(value instanceof Temporary) || value.kind !== "closure" || !(before instanceof Temporary))
      return false;
    if (value.detail !== before.detail) return true;
    const [now, then] = [value, before].map((closure) => closedOver(path, closure));
    return now!.some((one, at) => isEarlyObject(one) && one !== then![at]);
  }
  function isProgress({ operands: before, firstId }: Activation): boolean {
    return operands.some((value, index) => {
      if (Object.is(value, before[index]) || value instanceof Late) return false;
      const isOld = value instanceof Temporary && value.id < firstId;
      const isDemanded = isEarly(value) && lessons.keepsApart(positionOfOperand(unfolding, index));
      const isOfFew = typeof value === "boolean" || words.has(value);
      if (isOtherClosure(value, before[index])) return true;
      return isOld || isDemanded || isOfFew || isEarlyObject(value) || isEarlyObject(before[index]);
    });
  }
  let repeats = 0;
  let nearest: Activation | undefined;
  let isConditional = path.weight < 1;
  for (
    let active: Activation | undefined = path.activation;
    active;
    active = active.caller?.activation
  ) {
    if (active.isPastLateTest) isConditional = true;
    if (isConditional && active.routine === unfolding.routine && !isProgress(active)) {
      nearest ??= active;
      const isNewClosure = (value: Value): boolean =>
        value instanceof Temporary && value.kind === "closure" && value.id >= nearest!.firstId;
      // Samples that came this far show that the count, too, is soon at its end.
      const isCounting = (value: Value, index: number): boolean =>
        typeof value === "number" &&
        typeof active!.operands[index] === "number" &&
        value !== active!.operands[index];
      const isSampled = (): boolean =>
        descend(path.samples, path.pc, unfolding.identity, false).length > 0;
      const hasChance = operands.some(isNewClosure) || (operands.some(isCounting) && isSampled());
      if (!hasChance || ++repeats > CHANCES) return nearest;
    }
    isConditional ||= active.isConditional;
  }
  return undefined;
}

/** A temporary with more parts than this is most likely a program, and no two calls get the same. */
const MAX_PARTS = 32;

/** Such a text is mostly a location for messages. A variant for each would be many. */
export const isComputedText = ({ job }: Path, value: Value): boolean =>
  typeof value === "string" && !job.words.has(value);

/** Equal for calls that would unfold alike. */
function patternOf(
  path: Path,
  operands: readonly Value[],
  isIgnored?: (value: Value) => boolean,
): string | undefined {
  const { lessons } = path.job;
  let parts = 0;
  function describe(given: Value): unknown {
    const value = path.resolve(given);
    if (value instanceof Late || isComputedText(path, value) || isIgnored?.(value)) return "";
    if (!(value instanceof Temporary)) return lessons.numberOf(value);
    const { keys, values } = path.contentsOf(value);
    if ((parts += 1 + values.length) > MAX_PARTS) return "";
    return `(${[value.prototype, value.detail, ...keys, ...values].map(describe)})`;
  }
  // The routine and the other operands say all of a temporary callee, and a variant has none.
  const pattern = operands
    .slice(operands[0] instanceof Temporary ? 1 : 0)
    .map(describe)
    .join();
  return parts > MAX_PARTS ? undefined : pattern;
}

/** Calls that were sampled apart are written apart, since each is compiled for its own paths. */
export const keyOfSamples = ({ job }: Path, samples: Samples): string =>
  samples.length ? ` ${job.lessons.numberOf(samples[0])} ${samples.length}` : "";

export function isCalled(
  path: Path,
  routine: Routine,
  operands: readonly Value[],
  samples: Samples,
): boolean {
  const patterns = path.job.called.get(routine);
  if (!patterns) return false;
  // Where the program is early, the temporaries are only its state, which a variant can take late.
  const isOfEarlyProgram = operands.slice(1).some(isEarlyObject);
  const isState = (value: Value): boolean =>
    isOfEarlyProgram && value instanceof Temporary && value.kind !== "closure";
  return [undefined, isState].some((isIgnored) => {
    const pattern = patternOf(path, operands, isIgnored);
    return pattern !== undefined && patterns.has(pattern + keyOfSamples(path, samples));
  });
}

/** A call that unfolds into more operations than this is not unfolded again for the same operands. */
const BULKY = 200;

/** Gives a function to call once the call has been unfolded. */
export function watchSize(
  path: Path,
  routine: Routine,
  operands: readonly Value[],
  samples: Samples,
): () => void {
  const { job, heap, facts } = path;
  const { size } = job;
  // A variant would have to allocate the temporaries.
  const limit = operands.some((value) => value instanceof Temporary) ? 5 * BULKY : BULKY;
  return () => {
    if (job.size - size > limit)
      callFromNowOn(
        Object.assign(path.fork(path.block), { heap, facts }),
        routine,
        operands,
        samples,
      );
  };
}

/** From now on, such a call is one of a variant. */
export function callFromNowOn(
  path: Path,
  routine: Routine,
  operands: readonly Value[],
  samples: Samples = [],
): void {
  const { called } = path.job;
  const pattern = patternOf(path, operands);
  if (pattern)
    called.set(
      routine,
      (called.get(routine) ?? new Set()).add(pattern + keyOfSamples(path, samples)),
    );
}
