/**
 * A generator sees what the application sees. In a build for browsers that can be a package's stub,
 * or a `define` such as `global: "window"`, with which it cannot run. Then it gets Node's view.
 */
import { asInNode } from "../host/view.ts";
import type { Job } from "./protocol.ts";
import { evaluate } from "./evaluate.ts";
import type { Module } from "./find-calls.ts";

export function evaluateIn(
  { view, warn, imports }: Module,
  job: Omit<Job, "view">,
  dependencies: Set<string>,
): ReturnType<typeof evaluate> {
  const outcome = evaluate({ ...job, view }, { dependencies, imports });
  if (outcome.kind !== "failure" || !outcome.failure.mayBeDueToView) return outcome;
  const second = evaluate({ ...job, view: asInNode(view) }, { dependencies, imports: [] });
  if (second.kind === "failure") return outcome;
  const { position = { line: 1, column: 0 }, details } = outcome.failure;
  warn(position, "ran-as-in-node", details[0]!.split("\n")[0]!);
  return second;
}
