/**
 * Tells, in a call that really runs, the program's own data from its input and from what the call makes.
 *
 * Only the former is worth a guess, and only it may be kept in a sample.
 */
import { proxyTest } from "../../runtime/proxies.ts";
import { isStandard } from "../built-ins/standard.ts";
import { hasTraps, isObject } from "../hosted/hints.ts";
import { OTHER } from "../state/samples.ts";
import { TYPEOF } from "../state/types.ts";

/** For a value of which it is too soon to say. */
export const UNSURE: unique symbol = /*#__PURE__*/ Symbol("unsure");

const EARLY = 0;

export class Provenance {
  /** The number of the call that is being recorded. */
  call = EARLY;
  /**
   * `EARLY`, or the first call in which a built-in gave it from early data. That may be a new object,
   * such as an iterator or its entry, unless a later call meets it too.
   */
  readonly #objects = new WeakMap<object, number>();
  readonly #stored = new WeakSet<object>();
  readonly #words = new Set<unknown>(TYPEOF.keys());
  /** Objects made from an early prototype, which so are seldom proxies. */
  readonly instances = new WeakSet<object>();

  has(value: unknown): boolean {
    return isObject(value) && (this.#objects.has(value) || isStandard(value));
  }

  add(value: unknown, since = EARLY): void {
    if (typeof value === "string") this.#words.add(value);
    if (!isObject(value) || this.#objects.get(value)! <= since || this.#stored.has(value)) return;
    this.#objects.set(value, since);
  }

  /** An argument, or what a call stores, is not early for being found in early data. */
  noteStored<T>(value: T): T {
    if (isObject(value) && !this.#objects.has(value)) this.#stored.add(value);
    return value;
  }

  noteRead(object: unknown, key: unknown, value: unknown): void {
    if (!isObject(object)) return;
    const since = this.#objects.get(object);
    if (since !== undefined) return this.add(value, since && this.call);
    if (typeof value !== "function" || isObject(key) || this.#objects.has(value)) return;
    // A method belongs to the program, even that of an argument.
    const canLook = proxyTest ? !hasTraps(object) : this.instances.has(object);
    if (canLook && !Object.hasOwn(object, key as PropertyKey)) this.add(value);
  }

  /** What a sample may keep of it. */
  keep(value: unknown): unknown {
    if (typeof value === "string") return this.#words.has(value) ? value : OTHER;
    if (typeof value === "bigint") return OTHER;
    if (!isObject(value) || isStandard(value)) return value;
    const since = this.#objects.get(value);
    return since === undefined ? OTHER : since === this.call ? UNSURE : value;
  }
}
