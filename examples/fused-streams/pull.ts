/** Loops that advance on demand. */
import { $, bracket, type Code, type Statements } from "staged-js";
import { assign, UNBOUNDED, type Emit, type Loop, type Producer, type Setting } from "./loop.ts";

/** Runs `emit` on the next item, or jumps to `stop` if there is none. */
export type Next<T> = (emit: Emit<T>, stop: Statements) => Statements;

/** Gives a pulled loop a position of its own. */
export function pull<T>(
  { counter }: Setting,
  { steps, isDense, step }: Loop<T>,
  use: (next: Next<T>) => Statements,
): Statements {
  const untilItem =
    (advance: Next<T>): Next<T> =>
    (emit, stop) =>
      isDense
        ? advance(emit, stop)
        : bracket.block(() => {
            for (;;) $(advance((item) => [emit(item), bracket.break()], stop));
          });

  if (steps === UNBOUNDED) return use(untilItem((emit, stop) => step(bracket(0), emit, stop)));
  return counter(bracket(0), (position) =>
    use(
      untilItem((emit, stop) =>
        bracket.block(() => {
          if (!($(position) < $(steps))) $(stop);
          const j = $.ref(position).value++;
          $(step(bracket(j), emit, stop));
        }),
      ),
    ),
  );
}

const unassigned = <S>(body: (variable: Code<S>) => Statements): Statements =>
  bracket.block(() => {
    let inner!: S;
    $(body(bracket(inner)));
  });

/**
 * Nested loops cannot pause, so a pulled `flatMap` has only one. The inner stream's variables move
 * out beside the outer stream's, and are set again for each outer item.
 */
export function pullNested<T, U>(
  outer: Setting,
  nextOuter: Next<T>,
  expand: (item: Code<T>) => Producer<U>,
  use: (loop: Loop<U>) => Statements,
): Statements {
  const restart: Statements[] = [];
  const restarted =
    <S>(initial: Code<S>, body: (variable: Code<S>) => Statements) =>
    (variable: Code<S>) => {
      /** @inseparable The list is spliced only inside all these variables, by `flatten`. */
      restart.push(assign(variable, initial));
      return body(variable);
    };
  const setting: Setting = {
    isPulled: true,
    declare: (initial, body) => unassigned(restarted(initial, body)),
    counter: (initial, body) => outer.counter(bracket(0), restarted(initial, body)),
  };

  const flatten = (current: Code<T>, nextInner: Next<U>): Loop<U> => ({
    steps: UNBOUNDED,
    isDense: false,
    step: (_index, emit, stop) =>
      bracket.block(() => {
        step: {
          inner: {
            $(nextInner(emit, bracket.break("inner")));
            break step;
          }
          $(nextOuter((item) => [assign(current, item), restart], stop));
        }
      }),
  });

  return unassigned<T>((current) =>
    expand(current)(setting, (inner) =>
      pull(setting, inner, (nextInner) => use(flatten(current, nextInner))),
    ),
  );
}
