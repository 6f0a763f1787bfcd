// The two forms between the passes: they can be printed, and the verifier finds what is ill-made.
import { bracket } from "staged-js";
import { dumpProgram, dumpRoutine } from "../../src/specialize/inspect/dump.ts";
import { verifyProgram, verifyRoutine } from "../../src/specialize/inspect/verify.ts";
import { specializeFragment } from "../../src/specialize/specialize.ts";

const limits = { least: 18 };

/** Calls `look` with the program, its names, and the procedure of the function. */
function inspectSample(look) {
  const code = bracket((age) => [age < limits.least ? 0 : age]);
  specializeFragment(
    code,
    {},
    { onProgram: (program, names) => look(program, names, [...program.procedures.keys()][1]) },
  );
}

test("a routine and a program as text", () => {
  expect.assertions(2);
  inspectSample((program, names, { routine }) => {
    expect(dumpRoutine(routine).split("\n").slice(0, 3)).toEqual([
      '  0 r3 = get object "least"',
      "  1 r4 = binary < r1:age r3",
      "  2 branch r4 →3 →5",
    ]);
    expect(dumpProgram(program, names).replace(/_\d+/g, "")).toContain(`
  b0:
    if the gate is closed: exit (age) at 0
    if (seen = $limits.least) !== 18: exit (age) after 0
    value = age < 18  [effect]
    branch value b1 b2
  b1:
    jump b3 value←0`);
  });
});

test.each([
  [
    "a variable is set on every path",
    (blocks) => (blocks.find(({ end }) => end.moves?.length).end.moves = []),
  ],
  ["an exit is passed each variable", ([{ steps }]) => (steps[1].exit.args = [])],
  ["no two operations set one variable", ([{ steps }]) => steps.push(steps.at(-1))],
])("the verifier demands that %s", (rule, damage) => {
  expect(() =>
    inspectSample((program, _names, procedure) => {
      verifyProgram(program);
      damage(program.procedures.get(procedure));
      verifyProgram(program);
    }),
  ).toThrow(rule);
});

test("and that a register is set before it is read", () => {
  expect(() =>
    inspectSample((_program, _names, { routine }) =>
      verifyRoutine({ ...routine, inputs: { parameters: [] } }),
    ),
  ).toThrow("a register is set before it is read");
});
