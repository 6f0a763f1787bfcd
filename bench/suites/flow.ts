/**
 * Aktemur's table 4.1, and the examples' generators: a staged analysis against the same analysis of
 * the assembled program.
 *
 * Both sides start with their names resolved and their control flow lowered, and end with the
 * dataflow value of each function. The staged side also has its templates' summaries.
 *
 * Summaries pay where a template has long runs with no hole. The examples' fragments have about two
 * steps each, and entering one costs more than visiting its steps. Resolving names across so many
 * fragments costs more again, and each call of `analyze` pays for it: that is `linkedAnew`.
 */
import assert from "node:assert/strict";
import type { Block, Code } from "staged-js";
import { constants, primitiveTypes, reachingDefinitions } from "../../src/flow/index.ts";
import type { Definition } from "../../src/flow/framework/analysis.ts";
import { describeTree } from "../../src/flow/framework/describe.ts";
import { Legend } from "../../src/flow/framework/legend.ts";
import { instantiate, soleProgram, type Program } from "../../src/flow/framework/program.ts";
import { solverOf } from "../../src/flow/framework/solve.ts";
import { expandProgram } from "../../src/tree/expand.ts";
import { examples } from "../flow/examples.ts";
import { programs } from "../flow/table-programs.ts";
import { measure } from "../measure.ts";
import { ratio, table } from "../report.ts";
import { meanByRound } from "../samples.ts";

type Analysis = Definition<unknown, unknown>;

const ANALYSES = { "reaching definitions": reachingDefinitions, constants, types: primitiveTypes };
const QUICK = { rounds: 15, batchMilliseconds: 6 };

/** A schema's checks are in functions that the program declares, so the outermost would not do. */
function solveFunctions(program: Program, analysis: Analysis, isStaged: boolean) {
  const solve = solverOf(program, analysis, isStaged);
  const results = [];
  for (const instance of program.instances)
    for (const opening of instance.description.functions) results.push(solve(instance, opening));
  return results;
}

/** The results, without the places and the order that the assembled program has lost. */
function presented(program: Program, analysis: Analysis, isStaged: boolean): string[] {
  const legend = new Legend(program);
  const spell = (result: unknown): string =>
    JSON.stringify(result, (key, value) => (key === "statement" ? undefined : value));
  return solveFunctions(program, analysis, isStaged)
    .flat()
    .map(([label, state]) => label + spell(analysis.present(state.entries(), legend)))
    .sort();
}

const codes: [string, Code | Block][] = [
  ...Object.entries(programs),
  ...examples.map(({ name, generate }): [string, Code | Block] => [name, generate()]),
];

const subjects = codes.flatMap(([name, code]) => {
  const linked = instantiate(code);
  const assembled = soleProgram(describeTree(expandProgram(linked)!));
  return Object.entries(ANALYSES as Record<string, Analysis>).map(([title, analysis]) => {
    assert.deepEqual(presented(linked, analysis, true), presented(assembled, analysis, false));
    const tasks = {
      plain: () => solveFunctions(assembled, analysis, false),
      staged: () => solveFunctions(linked, analysis, true),
      linkedAnew: () => solveFunctions(instantiate(code), analysis, true),
    };
    return { name, title, fragments: linked.instances.length, tasks };
  });
});

// V8 sees every program and analysis before any is timed.
for (const { tasks } of subjects) measure(tasks, { rounds: 1, batchMilliseconds: 4 });

const cells = subjects.map(({ tasks, ...subject }) => ({ ...subject, ...measure(tasks, QUICK) }));

table(
  "Staged analysis: speed-up",
  codes.map(([program]) => {
    const row = cells.filter(({ name }) => name === program);
    const gains = row.map(({ title, plain, staged }) => [title, ratio(plain, staged)]);
    return { program, fragments: row[0]!.fragments, ...Object.fromEntries(gains) };
  }),
);

const GROUPS = {
  "Aktemur's programs": cells.filter(({ name }) => name in programs),
  "the examples": cells.filter(({ name }) => !(name in programs)),
  all: cells,
};
table(
  "Staged analysis: geometric means",
  Object.entries(GROUPS).map(([rows, group]) => {
    const mean = (side: "plain" | "staged" | "linkedAnew") =>
      meanByRound(group.map((cell) => cell[side]));
    return {
      rows,
      "speed-up": ratio(mean("plain"), mean("staged")),
      "if the staged side alone must resolve names": ratio(mean("plain"), mean("linkedAnew")),
    };
  }),
);
