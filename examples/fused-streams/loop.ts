/**
 * What a stream is during generation: the description of one loop. Each operator wraps the
 * description, and only the final fold writes the loop out.
 *
 * Most loops push their items to the code that consumes them. The right side of a `zip` cannot, so
 * it is pulled: it advances one step at a time, and keeps its place in variables.
 */
import { $, bracket, letIn, type Code, type Statements } from "staged-js";

export type Emit<T> = (item: Code<T>) => Statements;

export interface Loop<T> {
  /** The number of steps. In a pulled loop it is a counter, or `UNBOUNDED`. */
  readonly steps: Code<number>;
  /** Whether each step emits exactly one item. */
  readonly isDense: boolean;
  /** Runs once for each index, in order. `stop` is a jump that ends the stream early. */
  step(index: Code<number>, emit: Emit<T>, stop: Statements): Statements;
}

/** The steps of a loop that ignores its index and stops itself. */
export const UNBOUNDED = bracket(Infinity);

export interface Setting {
  /** A pulled loop emits at most one item in a step, as its last action. */
  readonly isPulled: boolean;
  /** Makes a variable that is set each time that the loop starts. */
  declare<S>(initial: Code<S>, body: (variable: Code<S>) => Statements): Statements;
  /** The same for a count. It is 0 until then, so a loop that has not started has no items. */
  counter(initial: Code<number>, body: (variable: Code<number>) => Statements): Statements;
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

const PUSHED: Setting = { isPulled: false, declare: letIn, counter: letIn };

/** Also gets the item's position in the stream, where the loop's index happens to be that. */
export type Consume<T> = (item: Code<T>, position: Code<number> | undefined) => Statements;

/** Writes the loop out. */
export const push = <T>(producer: Producer<T>, consume: Consume<T>): Statements =>
  producer(PUSHED, ({ steps, isDense, step }) => {
    const body = (index: Code<number>, stop: Statements) =>
      step(index, (item) => consume(item, isDense ? index : undefined), stop);
    return bracket.block(() => {
      for (let i = 0; i < $(steps); i++) $(body(bracket(i), bracket.break()));
    });
  });
