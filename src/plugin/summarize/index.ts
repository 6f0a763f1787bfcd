/** What `staged-js/flow` needs of a template: its tree, and the summaries of its hole-free parts. */
import { ANALYSES } from "../../flow/analyses/all.ts";
import { describeTree } from "../../flow/framework/describe.ts";
import { packSummaries } from "../../flow/framework/summaries.ts";
import { writeStored } from "../../tree/stored.ts";
import type { Plan } from "../template/plan.ts";
import { convert } from "./convert.ts";

export function summarize(plan: Plan): string {
  const tree = convert(plan);
  const description = describeTree(tree);
  const summaries = ANALYSES.map((analysis) => packSummaries(description, analysis));
  return writeStored({ tree, summaries });
}
