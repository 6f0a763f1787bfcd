// The programs that try the back ends on the corners of the language, marked and specialized.
import { bracket, run } from "staged-js";

import { programFiles, programsIn, trace } from "../runtime/plain-programs.js";
import { explain, load, specialize } from "./support.js";

/** Gives how many calls were unfolded. */
async function compareProgram(source) {
  let unfolded = 0;
  function runSpecialized(code) {
    const specialized = specialize(code, { keepsInstancesVirtual: true });
    unfolded += explain(specialized).unfolded;
    return run(specialized);
  }

  const create = (directive) =>
    load(`"use strict"; module.exports = () => { ${directive} ${source} };`)();
  const expected = await trace(create(""));
  const program = create('"use specialize";');
  expect(await trace(program)).toEqual(expected);
  expect(await trace(runSpecialized(bracket((log, attempt) => program(log, attempt))))).toEqual(
    expected,
  );
  // Each callback of `attempt` by itself, with what it closes over as its early data.
  const piecewise = (log, attempt) =>
    program(log, (compute) => attempt(runSpecialized(bracket(() => compute()))));
  expect(await trace(piecewise)).toEqual(expected);
  return unfolded;
}

const PROGRAMS = programFiles.flatMap(programsIn);

test.each(PROGRAMS)("%s", async (_name, source) => {
  await compareProgram(source);
});

test("many of their calls are unfolded", async () => {
  const MANY = 100;
  let unfolded = 0;
  for (const [, source] of PROGRAMS) if (unfolded <= MANY) unfolded += await compareProgram(source);
  expect(unfolded).toBeGreaterThan(MANY);
});
