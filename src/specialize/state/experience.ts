/**
 * What examples, calls and exits have shown of a function. It outlives the code that is written from it.
 *
 * It only steers, and holds nothing that belongs to the argument of a call.
 */
import { entry } from "../../tree/memo.ts";
import type { Sample } from "./samples.ts";
import type { Position } from "./values.ts";

/** One failure is an edit, or a case that was not seen yet. A second, in code that knew of the first, is a habit. */
const FAILURES = 2;

export class Experience {
  /** All that was sampled in each function, for code that is not unfolded into its caller. */
  readonly samples = new Map<unknown, Set<Sample>>();
  /** The prototypes whose instances are allocated at once; see `evaluate/instances.ts`. */
  readonly allocated = new WeakSet<object>();
  /** The places where an example is sure to exit, and why. */
  readonly exampleExits = new Map<string, string>();
  readonly #failures = new WeakMap<object, Map<unknown, number>>();

  noteSample(callee: unknown, sample: Sample): void {
    entry(this.samples, callee, () => new Set()).add(sample);
  }

  /** These assumptions have kept failing in the code that is being replaced. Each counts once. */
  noteFailures(positions: readonly Position[]): void {
    const counts = positions.map(([owner, key]) => this.#failures.get(owner)?.get(key) ?? 0);
    positions.forEach((position, at) => this.#setFailures(position, counts[at]! + 1));
  }

  doubt(position: Position): void {
    this.#setFailures(position, FAILURES);
  }

  #setFailures([owner, key]: Position, count: number): void {
    this.#failures.set(owner, (this.#failures.get(owner) ?? new Map()).set(key, count));
  }

  /** Whether it is not to be assumed again. */
  isDoubted(owner: object, key: unknown): boolean {
    return (this.#failures.get(owner)?.get(key) ?? 0) >= FAILURES;
  }
}
