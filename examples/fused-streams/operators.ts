/** Each operator, as a change to the description of a loop. */
import { $, bracket, type Code, type Statements } from "staged-js";
import {
  assign,
  emitOnce,
  push,
  withCursor,
  type Cursor,
  type Emit,
  type Guards,
  type Loop,
  type Producer,
  type Setting,
} from "./loop.ts";

export type Step<A, T> = (accumulator: Code<A>, item: Code<T>) => Code<A>;

/** The same loop, with each item passed through `handle`. */
const eachItem = <T, U>(
  loop: Loop<T>,
  handle: (item: Code<T>, emit: Emit<U>, guards: Guards) => Statements,
): Loop<U> => ({
  ...loop,
  step: (index, emit, guards) => loop.step(index, (item) => handle(item, emit, guards), guards),
});

/** The same loop, which ends with its inner loops as soon as `guard` fails. */
const guarded = <T>(loop: Loop<T>, guard: Code<boolean>): Loop<T> => ({
  steps: loop.steps,
  guards: [...loop.guards, guard],
  isDense: false,
  step: (index, emit, guards) => loop.step(index, emit, [guard, ...guards]),
});

const counted = <T>(steps: Code<number>, at: (index: Code<number>) => Code<T>): Loop<T> => ({
  steps,
  guards: [],
  isDense: true,
  step: (index, emit) => emitOnce(at(index), emit),
});

export const from =
  <T>(source: Code<ArrayLike<T>>): Producer<T> =>
  ({ declare }, use) =>
    declare(source, (items) =>
      declare(bracket($(items).length), (length) =>
        use(counted(length, (index) => bracket($(items)[$(index)]!))),
      ),
    );

export const range =
  (start: Code<number>, end: Code<number>): Producer<number> =>
  ({ declare }, use) =>
    declare(start, (first) =>
      declare(bracket($(end) - $(first)), (length) =>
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
        eachItem({ ...loop, isDense: false }, (item, emit) =>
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

export const take =
  <T>(source: Producer<T>, count: Code<number>): Producer<T> =>
  (setting, use) =>
    source(setting, (loop) => {
      const whole = bracket(Math.floor($(count)));
      if (loop.isDense) return shorten(setting, loop, whole, use);
      return setting.declare(whole, (left) =>
        use(
          eachItem(guarded(loop, bracket($(left) > 0)), (item, emit) => [
            bracket($.ref(left).value--),
            emit(item),
          ]),
        ),
      );
    });

const shorten = <T>(
  { declare }: Setting,
  loop: Loop<T>,
  limit: Code<number>,
  use: (loop: Loop<T>) => Statements,
): Statements =>
  declare(bracket(Math.min($(loop.steps), $(limit))), (steps) => use({ ...loop, steps }));

/** Runs `emit` on the cursor's next item, if it has one. */
const nextItem = <T>(cursor: Cursor<T>, emit: Emit<T>): Statements =>
  bracket.block(() => {
    while ($(cursor.hasSteps)) $(cursor.advance((item) => [emit(item), bracket.break()]));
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
        const pairedWith = (first: Code<T>, emit: Emit<V>) => (second: Code<U>) =>
          emitOnce(combine(first, second), emit);

        if (left.isDense && right.isDense) {
          const sharingIndex: Loop<V> = {
            ...left,
            step: (index, emit) =>
              left.step(index, (item) => right.step(index, pairedWith(item, emit), []), []),
          };
          return shorten(setting, sharingIndex, right.steps, use);
        }

        return withCursor(setting, right, (cursor) =>
          use(
            eachItem(guarded(left, cursor.hasSteps), (item, emit) =>
              right.isDense
                ? cursor.advance(pairedWith(item, emit))
                : nextItem(cursor, pairedWith(item, emit)),
            ),
          ),
        );
      }),
    );

export const flatMap =
  <T, U>(source: Producer<T>, expand: (item: Code<T>) => Producer<U>): Producer<U> =>
  (setting, use) =>
    source(setting, (outer) =>
      setting.isPulled
        ? withCursor(setting, outer, (cursor) => pullNested(setting, cursor, expand, use))
        : use(
            eachItem({ ...outer, isDense: false }, (item, emit, guards) =>
              push(expand(item), emit, guards),
            ),
          ),
    );

const unassigned = <S>(body: (state: Code<S>) => Statements): Statements =>
  bracket.block(() => {
    let inner!: S;
    $(body(bracket(inner)));
  });

/**
 * Nested loops cannot pause, so they become a state machine. The inner loop's variables move out
 * beside the outer loop's, and are set again for each outer item.
 */
function pullNested<T, U>(
  setting: Setting,
  outer: Cursor<T>,
  expand: (item: Code<T>) => Producer<U>,
  use: (loop: Loop<U>) => Statements,
): Statements {
  const restart: Statements[] = [];
  const innerSetting: Setting = {
    isPulled: true,
    declare: <S>(initial: Code<S>, body: (state: Code<S>) => Statements) =>
      unassigned<S>((state) => {
        restart.push(assign(state, initial));
        return body(state);
      }),
  };

  const machine = (isInside: Code<boolean>, current: Code<T>, inner: Cursor<U>): Loop<U> => ({
    steps: bracket(Infinity),
    guards: [bracket($(isInside) || $(outer.hasSteps))],
    isDense: false,
    step: (_index, emit) =>
      bracket.block(() => {
        if (!$(isInside)) {
          $(
            outer.advance((item) => [
              assign(current, item),
              restart,
              assign(isInside, bracket(true)),
            ]),
          );
        } else if ($(inner.hasSteps)) $(inner.advance(emit));
        else $.ref(isInside).value = false;
      }),
  });

  return setting.declare(bracket(false), (isInside) =>
    unassigned<T>((current) =>
      expand(current)(innerSetting, (loop) =>
        withCursor(innerSetting, loop, (inner) => use(machine(isInside, current, inner))),
      ),
    ),
  );
}
