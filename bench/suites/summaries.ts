/**
 * For the analyses whose summaries the plugin stores: their first use, with and without those. The
 * other analyses have no stored form, since it would win on some of these programs and lose on others.
 */
import assert from "node:assert/strict";
import { ANALYSES } from "../../src/flow/analyses/all.ts";
import { describeTree } from "../../src/flow/framework/describe.ts";
import { instantiate, soleProgram } from "../../src/flow/framework/program.ts";
import { summariesFor } from "../../src/flow/framework/summaries.ts";
import * as flow from "../../src/flow/index.ts";
import { readStored } from "../../src/tree/stored.ts";
import { programs } from "../flow/table-programs.ts";
import { measure } from "../measure.ts";
import { ratio, table } from "../report.ts";

const PROGRAMS = ["big plug", "two plugs", "marshalling 1"];

/** From the stored strings of a program's templates to their summaries. */
function speedUp(name: string, analysis: (typeof ANALYSES)[number]): string {
  const templates = instantiate(programs[name]).instances.map(({ fragment }) => fragment.template);
  assert(templates.some(({ data }) => readStored(data.flow!).summaries[analysis.id]));
  const load = (usesStored: boolean) => () =>
    templates.map(({ data, slots }) => {
      const { tree, summaries } = readStored(data.flow!);
      const { instances } = soleProgram(describeTree(tree, slots, usesStored ? summaries : []));
      return summariesFor(analysis, [])(instances[0]!);
    });
  const { stored, computed } = measure({ stored: load(true), computed: load(false) });
  return ratio(computed, stored);
}

const rows = ANALYSES.filter(({ codec }) => codec).map((analysis) => ({
  name: Object.entries(flow).find(([, exported]) => exported === (analysis as unknown))![0],
  gains: PROGRAMS.map((name) => speedUp(name, analysis)),
}));
table(
  "Stored summaries: speed-up of the first use",
  rows.map(({ name, gains }) => ({
    analysis: `\`${name}\``,
    ...Object.fromEntries(PROGRAMS.map((program, at) => [program, gains[at]!])),
  })),
);
