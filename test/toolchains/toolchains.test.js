// Source → plugin → minifier or preset-env → eval and closures: each program must do what it does
// without the tool, or what the tool makes of the same program without brackets.
import { describeDifference, isAsPlainCode, isExcused } from "./compare.js";
import { exceptionFor, EXCEPTIONS } from "./exceptions.js";
import { BACK_ENDS, isNamedBy, layoutsOf, TOOLS } from "./matrix.js";
import { NEEDS } from "./needs.js";
import { runMatrix } from "./run-matrix.js";

/** A few programs cannot be bundled; see build.js. */
const LEAST_SHARE_RUN = { modules: 1, bundles: 0.95 };

let programs, results;

beforeAll(async () => {
  ({ programs, results } = await runMatrix());
}, 900_000);

const runsOf = (tool, layout, backend) =>
  programs
    .map(({ name, expected }) => ({
      name,
      expected: expected ?? results.none.plain[name],
      twin: results[tool].plain[name],
      actual: results[tool][layout][backend][name],
    }))
    .filter(({ actual }) => actual);

test("the plain twins run to their end without a tool", () => {
  const twins = Object.entries(results.none.plain);
  expect(twins.length).toBeGreaterThan(0);
  expect(twins.filter(([, [first]]) => /^(crashed|does not build)/.test(first))).toEqual([]);
});

describe.each(TOOLS)("after %s", (tool) => {
  describe.each(layoutsOf(tool))("as %s", (layout) => {
    test.each(BACK_ENDS)("the programs do the same on %s", (backend) => {
      const runs = runsOf(tool, layout, backend);
      const differences = runs
        .filter((run) => !isAsPlainCode(run, backend))
        .filter((run) => !isExcused(run, backend, exceptionFor(tool, run.name)))
        .map((run) => [run.name, describeDifference(run)]);
      expect(Object.fromEntries(differences)).toEqual({});
      expect(runs.length / programs.length).toBeGreaterThanOrEqual(LEAST_SHARE_RUN[layout]);
    });
  });
});

describe.each(EXCEPTIONS)("$program", ({ program, tools, reason }) => {
  test.each(tools)(`still differs after %s: ${reason}`, (tool) => {
    const runs = runsOf(tool, "modules", "closures").filter(({ name }) => isNamedBy(program, name));
    expect(runs).not.toEqual([]);
    expect(runs.filter((run) => isAsPlainCode(run, "closures"))).toEqual([]);
  });
});

test("each program that is listed with a need exists", () => {
  const exists = (listed) => programs.some(({ name }) => isNamedBy(listed, name));
  expect(
    Object.values(NEEDS)
      .flat()
      .filter((listed) => !exists(listed)),
  ).toEqual([]);
});
