/**
 * At build time, the early objects are not those that the code will run on. So a job notes how it came to
 * each, and all that it took for unchangeable and left without a guard. `link/` asks the same again.
 */

/** One of `link/probes.ts`, or a standard function. */
export type Probe = (subject: never, key: never) => unknown;

export interface Finding {
  readonly probe: Probe;
  readonly subject: unknown;
  readonly key: unknown;
  readonly result: unknown;
}

/** Stands for whether the bundle is sloppy, which the build does not know. */
export const IS_SLOPPY: unique symbol = /*#__PURE__*/ Symbol("isSloppy");

export class Ledger {
  /** The code is right only where these hold. */
  readonly facts: Finding[] = [];
  readonly routes: Finding[] = [];
  /** Whether the code must not mention a value: it is from an example, or cannot be found again. */
  readonly hides: (value: unknown) => boolean;

  constructor(hides: (value: unknown) => boolean) {
    this.hides = hides;
  }
}
