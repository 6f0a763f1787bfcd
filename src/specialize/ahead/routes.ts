/**
 * Finds a way from the roots to each early object.
 *
 * The ways that the evaluator took come first, since the guards will take them too. Any way is sound: what
 * it leads to is only expected, and is checked.
 */
import { entry } from "../../tree/memo.ts";
import type { Finding, Ledger } from "../state/ledger.ts";
import { canExplore, edgesOf } from "./edges.ts";

/** How many objects are searched for one that the evaluator has only guessed. */
const MAX_EXPLORED = 20_000;

export class Routes {
  readonly #ledger: Ledger;
  readonly #isConstant: (value: unknown) => boolean;
  /** The last step to each object, in the order in which they were reached. */
  readonly #steps = new Map<unknown, Finding | undefined>();
  /** The steps that can be taken once a subject or a key has been reached. */
  readonly #waiting = new Map<unknown, Finding[]>();
  readonly #unexplored = this.#steps.keys();
  #explored = 0;

  constructor(ledger: Ledger, roots: object, isConstant: (value: unknown) => boolean) {
    this.#ledger = ledger;
    this.#isConstant = isConstant;
    this.#steps.set(roots, undefined);
    this.#take([...ledger.facts, ...ledger.routes]);
  }

  #isReached(value: unknown): boolean {
    return this.#steps.has(value) || this.#isConstant(value);
  }

  #take(findings: Finding[]): void {
    const { hides } = this.#ledger;
    for (const finding of findings) {
      const { subject, key, result } = finding;
      if (this.#isReached(result) || hides(result)) continue;
      const lacks = [subject, key].filter((part) => !this.#isReached(part));
      if (lacks.length) entry(this.#waiting, lacks[0], () => []).push(finding);
      else {
        this.#steps.set(result, finding);
        for (const next of this.#waiting.get(result) ?? []) findings.push(next);
      }
    }
  }

  /** The last step of the way, if there is one. */
  stepTo(value: unknown): Finding | undefined {
    while (!this.#steps.has(value) && this.#explored < Math.min(this.#steps.size, MAX_EXPLORED)) {
      const object: unknown = this.#unexplored.next().value;
      // The first is the array of the roots, whose readers are the build's own.
      if (this.#explored++ && canExplore(object))
        this.#take(edgesOf(object).filter(({ key }) => !this.#ledger.hides(key)));
    }
    return this.#steps.get(value);
  }
}
