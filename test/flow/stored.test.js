import { ANALYSES } from "../../src/flow/analyses/all.ts";
import { Solution } from "../../src/flow/analyze.ts";
import { describeTree } from "../../src/flow/framework/describe.ts";
import { soleProgram } from "../../src/flow/framework/program.ts";
import { Reader, Writer } from "../../src/tree/packing.ts";
import { readStored } from "../../src/tree/stored.ts";
import { quoteOpen } from "./quote-open.js";

const LINES =
  "x = w = z = 1; y = x + 2; while (a) { z = y * x; w = w + 1; if (b) break; } c = z - 1;";

test.each(ANALYSES.filter(({ codec }) => codec).map((analysis) => [analysis.id, analysis]))(
  "analysis %i takes a long part's result from the stored summary alone",
  (_id, analysis) => {
    const { tree, summaries } = readStored(quoteOpen(LINES.repeat(20)).template.data.flow);
    tree.variables.forEach((variable) => (variable.kind = "let"));
    const solve = (definition, isStaged) =>
      new Solution(soleProgram(describeTree(tree, [], summaries)), definition, isStaged).root;
    const visit = () => {
      throw new Error("A summarized step was visited");
    };
    const blind = { ...analysis, read: visit, compute: visit, assign: visit };
    expect(solve(blind, true)).toEqual(solve(analysis, false));
  },
);

test("packed values come back as they were", () => {
  const values = [
    0,
    -0,
    56,
    57,
    2 ** 32,
    -1.5,
    Infinity,
    10n,
    "",
    '"\\\n\ud800',
    "0",
    null,
    undefined,
    true,
  ];
  const out = new Writer();
  out.list([...values, ...values], (value) => out.literal(value));
  const input = new Reader(out.text);
  expect(input.list(() => input.literal())).toEqual([...values, ...values]);
});
