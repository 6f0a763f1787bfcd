/** The rule for a generator's `next`, `throw` and `return`. */
import { knowsValues } from "../evaluate/fields.ts";
import { Call, DECLINED } from "../evaluate/requests.ts";
import { createArray, isVirtual } from "../evaluate/temporaries.ts";
import { resume } from "../hosted/generators.ts";
import type { Path } from "../state/path.ts";
import { Temporary, type Value } from "../state/values.ts";
import { type Rule } from "./rule.ts";

function reaches(path: Path, from: readonly Value[], wanted: Temporary): boolean {
  const reached = new Set(from);
  for (const value of reached) {
    const contents = value instanceof Temporary && path.contentsOf(value);
    if (contents && knowsValues(contents)) for (const part of contents.values) reached.add(part);
  }
  path.job.budget.steps += reached.size >> 2;
  return reached.has(wanted);
}

export const step: Rule = (path, { callee, receiver, args: [sent] }) => {
  if (!isVirtual(path, receiver, "generator")) return DECLINED;
  const machine = path.resolve(path.contentsOf(receiver).values[0]);
  // Only a real generator knows that it is running, which matters if it can call itself.
  if (reaches(path, [machine, sent], receiver)) return DECLINED;
  const signal = createArray(path, [(callee as () => void).name, sent, false]);
  return new Call(resume, undefined, [machine, signal]);
};
