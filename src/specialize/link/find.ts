/**
 * Carries out a plan: finds each early object again, and checks what the code takes on trust of it.
 *
 * An object that is missing or unfit gets a stand-in, which nothing equals. So the guard that leads to it
 * fails, and the call exits. Where no guard leads to it, the object that does is unfit too.
 */
import { proxyTest } from "../../runtime/proxies.ts";
import { UNSET } from "../source/cells.ts";
import { stopAsking } from "../source/hear.ts";
import { kindOf, List, Use, type Plan } from "./format.ts";

export type Pool = readonly unknown[];
export type Callable = (...operands: unknown[]) => unknown;

export interface Found {
  readonly values: unknown[];
  /** What the code takes. */
  readonly inputs: unknown[];
  /** How many have a stand-in. */
  readonly missing: number;
}

/** Gives nothing if the roots themselves are unfit; and if `wantsAll`, as soon as anything is. */
export function find(
  [probes, steps, inputs]: Plan,
  pool: Pool,
  roots: object,
  wantsAll: boolean,
): Found | undefined {
  const values: unknown[] = [roots];
  const lists = [values, pool];
  const valueOf = (operand: number): unknown => lists[operand & 3]![operand >> 2];
  /** The code holds these to be different. */
  const seen = new Set<unknown>();
  /** A subject, and an operand without which it is unfit. */
  const needs: number[] = [];
  const unfit = new Set<number>();

  function ask(head: number, subject: number, key: number): unknown {
    if (unfit.has(subject) || unfit.has(key)) return UNSET;
    try {
      return (pool[head >> 3] as Callable)(valueOf(subject), valueOf(key));
    } catch {
      return UNSET;
    }
  }

  for (let at = 0; at < probes.length && !(wantsAll && unfit.size); at += 4) {
    const [head, subject, key] = [probes[at]!, probes[at + 1]!, probes[at + 2]!];
    const value = ask(head, subject, key);
    let result = probes[at + 3]!;
    if ((head & 7) === Use.FACT) {
      if (value === UNSET || !Object.is(value, valueOf(result))) unfit.add(subject);
    } else {
      const isFit = value !== UNSET && !proxyTest?.(value) && kindOf(value) === result;
      result = 4 * (values.push(value) - 1);
      if (!isFit || seen.size === seen.add(value).size) unfit.add(result);
    }
    if ((head & 7) !== Use.ROUTE) needs.push(subject, key, subject, result);
  }
  stopAsking();
  for (let count = 0; count < unfit.size && !wantsAll;) {
    count = unfit.size;
    for (let at = needs.length - 2; at >= 0; at -= 2)
      if (unfit.has(needs[at + 1]!)) unfit.add(needs[at]!);
  }
  for (const operand of unfit) {
    if (wantsAll || !operand || (operand & 3) === List.POOL) return undefined;
    values[operand >> 2] = {};
  }
  for (const [head, ...operands] of steps)
    values.push((pool[head >> 3] as Callable)(...operands.map(valueOf)));
  return { values, inputs: inputs.map(valueOf), missing: unfit.size };
}
