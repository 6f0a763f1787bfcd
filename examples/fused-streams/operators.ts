/** Each operator, as a change to the description of a loop. */
import { $, bracket, type Code, type Statements } from "staged-js";
import {
  assign,
  emitOnce,
  push,
  type Emit,
  type Loop,
  type Producer,
  type Setting,
} from "./loop.ts";
import { pull, pullNested, type Next } from "./pull.ts";

export type Step<A, T> = (accumulator: Code<A>, item: Code<T>) => Code<A>;

/** The same loop, with each item passed through `handle`. */
const eachItem = <T, U>(
  loop: Loop<T>,
  handle: (item: Code<T>, emit: Emit<U>, stop: Statements) => Statements,
): Loop<U> => ({
  ...loop,
  step: (index, emit, stop) => loop.step(index, (item) => handle(item, emit, stop), stop),
});

const sparse = <T>(loop: Loop<T>): Loop<T> => ({ ...loop, isDense: false });

const counted = <T>(steps: Code<number>, at: (index: Code<number>) => Code<T>): Loop<T> => ({
  steps,
  isDense: true,
  step: (index, emit) => emitOnce(at(index), emit),
});

export const from =
  <T>(source: Code<ArrayLike<T>>): Producer<T> =>
  ({ isPulled, declare, counter }, use) =>
    declare(source, (items) => {
      const upTo = (end: Code<number>) =>
        use(counted(end, (index) => bracket($(items)[$(index)]!)));
      const length = bracket($(items).length);
      // A loop that tests the length itself spares V8 a bounds check.
      return isPulled ? counter(length, upTo) : upTo(length);
    });

export const range =
  (start: Code<number>, end: Code<number>): Producer<number> =>
  ({ declare, counter }, use) =>
    declare(start, (first) =>
      counter(bracket($(end) - $(first)), (length) =>
        use(counted(length, (index) => bracket($(first) + $(index)))),
      ),
    );

export const map =
  <T, U>(source: Producer<T>, change: (item: Code<T>) => Code<U>): Producer<U> =>
  (setting, use) =>
    source(setting, (loop) => use(eachItem(loop, (item, emit) => emitOnce(change(item), emit))));

export const filter =
  <T>(source: Producer<T>, test: (item: Code<T>) => Code<boolean>): Producer<T> =>
  (setting, use) =>
    source(setting, (loop) =>
      use(
        eachItem(sparse(loop), (item, emit) =>
          bracket.block(() => {
            if ($(test(item))) $(emit(item));
          }),
        ),
      ),
    );

export const scan =
  <T, A>(
    source: Producer<T>,
    initial: Code<A>,
    step: Step<A, T>,
    emits: "before" | "after",
  ): Producer<A> =>
  (setting, use) =>
    source(setting, (loop) =>
      setting.declare(initial, (state) =>
        use(
          eachItem(loop, (item, emit) => {
            const update = assign(state, step(state, item));
            return emits === "after"
              ? [update, emitOnce(state, emit)]
              : emitOnce(state, (before) => [update, emit(before)]);
          }),
        ),
      ),
    );

const shorten = <T>(
  { counter }: Setting,
  loop: Loop<T>,
  limit: Code<number>,
  use: (loop: Loop<T>) => Statements,
): Statements =>
  counter(bracket(Math.min($(loop.steps), $(limit))), (steps) => use({ ...loop, steps }));

/** Takes items from a loop whose steps do not say how many it has emitted. */
function countDown<T>(
  { isPulled, counter }: Setting,
  loop: Loop<T>,
  left: Code<number>,
  use: (loop: Loop<T>) => Statements,
): Statements {
  const stopAtZero = (stop: Statements) =>
    bracket.block(() => {
      if (!($(left) > 0)) $(stop);
    });
  const counting = eachItem<T, T>(loop, (item, emit) => [bracket($.ref(left).value--), emit(item)]);
  // A pulled loop can do nothing after it emits, so it checks before its next step.
  if (isPulled) {
    return use({
      ...counting,
      step: (index, emit, stop) => [stopAtZero(stop), counting.step(index, emit, stop)],
    });
  }
  return counter(bracket($(left) > 0 ? $(loop.steps) : 0), (steps) =>
    use(eachItem({ ...counting, steps }, (item, emit, stop) => [emit(item), stopAtZero(stop)])),
  );
}

export const take =
  <T>(source: Producer<T>, count: Code<number>): Producer<T> =>
  (setting, use) =>
    source(setting, (loop) => {
      const whole = bracket(Math.floor($(count)));
      return loop.isDense
        ? shorten(setting, loop, whole, use)
        : setting.counter(whole, (left) => countDown(setting, loop, left, use));
    });

export const zip =
  <T, U, V>(
    leftSource: Producer<T>,
    rightSource: Producer<U>,
    combine: (left: Code<T>, right: Code<U>) => Code<V>,
  ): Producer<V> =>
  (setting, use) =>
    leftSource(setting, (left) =>
      rightSource({ ...setting, isPulled: true }, (right) => {
        const pairWith = (next: Next<U>): Loop<V> =>
          eachItem(left, (first, emit, stop) =>
            next((second) => emitOnce(combine(first, second), emit), stop),
          );
        if (!left.isDense || !right.isDense)
          return pull(setting, right, (next) => use(sparse(pairWith(next))));

        const sharingIndex: Loop<V> = {
          ...left,
          step: (index, emit, stop) =>
            pairWith((...rest) => right.step(index, ...rest)).step(index, emit, stop),
        };
        return shorten(setting, sharingIndex, right.steps, use);
      }),
    );

export const flatMap =
  <T, U>(source: Producer<T>, expand: (item: Code<T>) => Producer<U>): Producer<U> =>
  (setting, use) =>
    source(setting, (outer) =>
      setting.isPulled
        ? pull(setting, outer, (next) => pullNested(setting, next, expand, use))
        : use(eachItem(sparse(outer), (item, emit) => push(expand(item), (inner) => emit(inner)))),
    );
