/**
 * What a stream is during generation: the description of one loop. Each operator wraps the
 * description, and only the final fold writes the loop out.
 *
 * Most loops push their items to the code that consumes them. The right side of a `zip` cannot, so
 * it is pulled: it advances one step at a time, and keeps its place in variables.
 */
import { $, bracket, letIn, type Code, type Statements } from "staged-js";

export type Emit<T> = (item: Code<T>) => Statements;
export type Guards = readonly Code<boolean>[];

export interface Loop<T> {
  /** The number of steps, unless a guard fails first. */
  readonly steps: Code<number>;
  readonly guards: Guards;
  /** Whether each step emits exactly one item. */
  readonly isDense: boolean;
  /** Runs once for each index, in order. Inner loops must stop when a later guard fails. */
  step(index: Code<number>, emit: Emit<T>, laterGuards: Guards): Statements;
}

export interface Setting {
  /** A pulled loop may emit at most one item in a step. */
  readonly isPulled: boolean;
  /** Makes a variable that is set each time that the loop starts. */
  declare<S>(initial: Code<S>, body: (state: Code<S>) => Statements): Statements;
}

/** Declares a loop's variables around the code that uses the loop. */
export type Producer<T> = (setting: Setting, use: (loop: Loop<T>) => Statements) => Statements;

export const assign = <T>(variable: Code<T>, value: Code<T>): Statements =>
  bracket(($.ref(variable).value = $(value)));

/** Later operators may mention an item any number of times, so it is always a variable. */
export const emitOnce = <T>(value: Code<T>, emit: Emit<T>): Statements =>
  bracket.block(() => {
    const item = $(value);
    $(emit(bracket(item)));
  });

const PUSHED: Setting = { isPulled: false, declare: letIn };

const allOf = (first: Code<boolean>, rest: Guards): Code<boolean> =>
  rest.reduce((all, next) => bracket($(all) && $(next)), first);

/** Writes the loop out. `laterGuards` let an operator further on stop it. */
export const push = <T>(producer: Producer<T>, emit: Emit<T>, laterGuards: Guards): Statements =>
  producer(PUSHED, (loop) =>
    bracket.block(() => {
      for (let i = 0; $(allOf(bracket(i < $(loop.steps)), [...loop.guards, ...laterGuards])); i++) {
        $(loop.step(bracket(i), emit, laterGuards));
      }
    }),
  );

export interface Cursor<T> {
  readonly hasSteps: Code<boolean>;
  /** One step, which may emit nothing. */
  advance(emit: Emit<T>): Statements;
}

/** Gives a pulled loop a position of its own. */
export const withCursor = <T>(
  { declare }: Setting,
  loop: Loop<T>,
  use: (cursor: Cursor<T>) => Statements,
): Statements =>
  declare(bracket(0), (position) =>
    use({
      hasSteps: allOf(bracket($(position) < $(loop.steps)), loop.guards),
      advance: (emit) =>
        bracket.block(() => {
          const j = $.ref(position).value++;
          $(loop.step(bracket(j), emit, []));
        }),
    }),
  );
