/**
 * Aktemur's table 4.1: a staged analysis against the same analysis of the assembled program.
 *
 * The baseline starts from a tree whose names are already resolved. Both sides end with the dataflow
 * value, and neither turns it into names. Templates are decoded once, before the timing.
 */
import assert from "node:assert/strict";
import { parse } from "acorn";
import { show } from "staged-js";
import { constants, primitiveTypes, reachingDefinitions } from "../../src/flow/index.ts";
import type { Definition } from "../../src/flow/framework/analysis.ts";
import { describeTree } from "../../src/flow/framework/describe.ts";
import { Legend } from "../../src/flow/framework/legend.ts";
import { instantiate, soleProgram, type Program } from "../../src/flow/framework/program.ts";
import { observeAll, solveRoot } from "../../src/flow/framework/solve.ts";
import { Op } from "../../src/flow/framework/steps.ts";
import { expand } from "../../src/flow/optimizer/expand.ts";
import { programs } from "../flow/table-programs.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";

type Analysis = Definition<unknown, unknown>;

const ANALYSES = { "reaching definitions": reachingDefinitions, constants, types: primitiveTypes };
const QUICK = { rounds: 15, batchMilliseconds: 12 };

/** The results, without the places that the assembled program has lost. */
function results(program: Program, analysis: Analysis, isStaged: boolean): string {
  const presented = solveRoot(program, analysis, isStaged).map(([, state]) =>
    analysis.present(state.entries(), new Legend(program)),
  );
  return JSON.stringify(presented, (key, value) => (key === "statement" ? undefined : value));
}

function atEveryStatement(program: Program, analysis: Analysis): unknown[] {
  const states: unknown[] = [];
  observeAll(
    program,
    analysis,
    ({ op }, _, state) => op === Op.END_STATEMENT && states.push(state?.fork()),
  );
  return states;
}

const rows = Object.entries(programs).flatMap(([name, code]) => {
  const tree = expand(instantiate(code))!;
  const text = show(code);
  const assembled = (): Program => soleProgram(describeTree(tree));
  const { parsing } = measure({ parsing: () => parse(text, { ecmaVersion: "latest" }) }, QUICK);

  return Object.entries(ANALYSES as Record<string, Analysis>).map(([title, analysis]) => {
    assert.equal(results(instantiate(code), analysis, true), results(assembled(), analysis, false));
    const times = measure(
      {
        staged: () => solveRoot(instantiate(code), analysis),
        plain: () => solveRoot(assembled(), analysis, false),
        stagedAll: () => atEveryStatement(instantiate(code), analysis),
        plainAll: () => atEveryStatement(assembled(), analysis),
      },
      QUICK,
    );
    return { name, title, parsing, gain: times.plain / times.staged, ...times };
  });
});

for (const title of Object.keys(ANALYSES)) {
  table(
    `Staged analysis: ${title}`,
    rows
      .filter((row) => row.title === title)
      .map(({ name, staged, plain, gain, parsing, stagedAll, plainAll }) => ({
        program: name,
        staged: duration(staged),
        plain: duration(plain),
        "speed-up": ratio(gain),
        "with parsing": ratio((plain + parsing) / staged),
        "at every statement": ratio(plainAll / stagedAll),
      })),
  );
}

const least = (chosen: typeof rows): number => Math.min(...chosen.map(({ gain }) => gain));
for (const name of ["big plug", "marshalling 1"]) {
  const gain = least(rows.filter((row) => row.name === name));
  target(`at least 5 times as fast on ${name}`, ratio(gain), gain >= 5);
}
const mean = Math.exp(rows.reduce((sum, { gain }) => sum + Math.log(gain), 0) / rows.length);
target("a geometric mean of at least 3", ratio(mean), mean >= 3);
target("no row below 1", ratio(least(rows)), least(rows) >= 1);
