/** What `staged-js/flow` needs of a template: its tree, and the summaries of its hole-free parts. */
import { writeStored } from "../../flow/tree/stored.ts";
import type { Plan } from "../template/plan.ts";
import { convert } from "./convert.ts";

export function summarize(plan: Plan): string {
  const tree = convert(plan);
  return writeStored({ tree, summaries: [] });
}
