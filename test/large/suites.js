// npm run test:suites
// Specializes three published interpreters for every case of their official suites, and compares each
// with the unmarked original: on its own data, and on the data of other cases.
import { join } from "node:path";
import { isDeepStrictEqual } from "node:util";
import { run } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import {
  loadJmespath,
  loadJsonLogic,
  loadJsonSchema,
  SUITES,
} from "../../bench/interpreters/libraries.ts";

const OTHER_INPUTS = 12;
/** The engine's own messages quote the source text, which differs. */
const QUOTES_SOURCE = /is not a function|is not iterable/;

function outcome(evaluate, data) {
  const input = structuredClone(data);
  try {
    return { result: evaluate(input), input };
  } catch ({ name, message }) {
    return { name, message: QUOTES_SOURCE.exec(message)?.[0] ?? message, input };
  }
}

const remotes = join(SUITES, "json-schema-test-suite/remotes");
for (const library of [
  await loadJsonLogic(),
  await loadJmespath(),
  await loadJsonSchema(remotes),
]) {
  const cases = library.readCases(join(SUITES, library.suite));
  const everyInput = cases.flatMap(({ inputs }) => inputs);
  const failures = [];
  let [agreed, whole] = [0, 0];
  for (const [index, { program, inputs }] of cases.entries()) {
    const code = specialize(library.quote(program));
    const [original, specialized] = [library.original(program), run(code)];
    const withoutEval = run(code, { backend: "closures" });
    const agrees = (data) =>
      [specialized, withoutEval].every((evaluate) =>
        isDeepStrictEqual(outcome(evaluate, data), outcome(original, data)),
      );
    const others = Array.from(
      { length: OTHER_INPUTS },
      (_, at) => everyInput[(index * 31 + at * 97) % everyInput.length],
    );
    agreed += inputs.filter(agrees).length;
    for (const data of [...inputs, ...others])
      if (!agrees(data)) failures.push(JSON.stringify({ program, data }));
    const { unfolded } = explain(code);
    if (unfolded) whole++;
    else failures.push(`${JSON.stringify(program)} is not specialized: ${explain(code)}`);
  }
  console.log(
    `${library.name}: ${agreed} of ${everyInput.length} cases agree; ${whole} of ${cases.length} programs are specialized`,
  );
  for (const failure of failures) console.log(`  ${failure}`);
  if (failures.length || !cases.length) process.exitCode = 1;
}
