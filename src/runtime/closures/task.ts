import { Host, RequestKind } from "../format.ts";
import { NEXT } from "./frames.ts";
import type { Steps } from "./suspension.ts";

type Method = "next" | "throw" | "return";

/**
 * The body of a residual async function or generator that has holes, stepped by the function itself.
 *
 * A generator's `return` waits in the function while the body is closed, since the body's `finally`
 * may cancel it, or suspend and meet another `return`. So each closing has a symbol, and the body's
 * result tells which of them, if any, went through.
 */
export class Task {
  declare private readonly steps: Steps;
  declare private readonly closesByReturn: boolean;
  declare private method: Method;
  /** What the last request asks for. */
  declare kind: RequestKind.Type;
  /** The request's operand, then its outcome, and at the end the body's result. */
  declare value: unknown;
  /** A request that is never settled was cut short by the generator's `return`. */
  declare isInterrupted: boolean;
  /** The body has ended, and no closing has claimed its result yet. */
  declare hasResult: boolean;

  constructor(steps: Steps, host: Host.Type = 0) {
    this.steps = steps;
    this.closesByReturn = (host & Host.PLUGS_RESUME) !== 0;
    this.hasResult = false;
    this.settle("next");
  }

  /** Runs up to the next request. False once the body has finished. */
  advance(): boolean {
    // Code of format 1 does not call `close` itself.
    if (this.isInterrupted) this.close();
    try {
      let step = this.steps[this.method](this.value);
      while (!step.done && step.value[0] === RequestKind.RESUME) step = this.steps.next();
      if (!step.done) {
        [this.kind, this.value] = step.value;
        return (this.isInterrupted = true);
      }
      this.value = step.value;
    } catch (error) {
      if (error !== NEXT) throw error;
      this.value = NEXT;
    }
    this.hasResult = true;
    return false;
  }

  settle(method: Method, value?: unknown): void {
    this.method = method;
    this.value = value;
    this.isInterrupted = false;
  }

  /**
   * Begins to close the body, and gives the result that it has if nothing cancels that. Where a plug
   * of format 1 could not cancel a `return`, it is the exception `NEXT`, which no `catch` takes.
   */
  close(): unknown {
    if (this.closesByReturn) this.settle("return", Symbol());
    else this.settle("throw", NEXT);
    return this.value;
  }

  /** Whether this closing is what ended the body. */
  claim(closing: unknown): boolean {
    if (!this.hasResult || this.value !== closing) return false;
    this.hasResult = false;
    return true;
  }

  /** Steps the body of a plain generator. */
  *run(): Generator<unknown, unknown> {
    try {
      while (this.advance()) {
        try {
          this.settle(
            "next",
            this.kind === RequestKind.YIELD
              ? yield this.value
              : yield* this.value as Iterable<unknown>,
          );
        } catch (error) {
          this.settle("throw", error);
        }
      }
      return this.value;
    } finally {
      if (this.isInterrupted) {
        const closing = this.close();
        /* eslint-disable no-unsafe-finally -- the result replaces the waiting `return`, unless it is that one's */
        replace: try {
          return yield* this.run();
        } finally {
          if (this.claim(closing)) break replace;
        }
        /* eslint-enable no-unsafe-finally */
      }
    }
  }
}
