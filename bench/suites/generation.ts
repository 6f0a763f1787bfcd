/** From the generator's call to the first result. */
import { equal } from "node:assert/strict";
import { run } from "staged-js";
import { mapValues } from "../map-values.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";
import { makeFields, validData, type Generator } from "../validator/fields.ts";
import { ajvCodeGen, babelTemplate, concatenation, generateFunction } from "../validator/peers.ts";
import { validatorCode, validatorFunction } from "../validator/staged.ts";

const GENERATORS = {
  strings: concatenation,
  eval: (fields) => run(validatorCode(fields), { backend: "eval" }),
  "eval, as a `function`": (fields) => run(validatorFunction(fields), { backend: "eval" }),
  closures: (fields) => run(validatorCode(fields), { backend: "closures" }),
  "generate-function": generateFunction,
  "Ajv's CodeGen": ajvCodeGen,
  "@babel/template": babelTemplate,
} satisfies Record<string, Generator>;

type Name = keyof typeof GENERATORS;
const names = Object.keys(GENERATORS) as Name[];

/** V8 caches compiled source, so each call has a limit that no earlier one had. */
let unique = 1e6;

const results = [20, 200, 2000].map((count) => {
  const fields = makeFields(count);
  const data = validData(fields);
  const tasks = mapValues(GENERATORS, (generate) => {
    equal(generate(fields)(data), null);
    equal(generate(fields)({ ...data, field19: Infinity }), "field19");
    return (): unknown => {
      fields[0]!.max = unique++;
      return generate(fields)(data);
    };
  });
  return {
    count,
    times: measure(tasks, { rounds: 41, batchMilliseconds: 15 }),
  };
});

table(
  "Generation: time to a validator's first result, and over that of strings",
  results.map(({ count, times }) => ({
    fields: count,
    strings: duration(times.strings),
    ...Object.fromEntries(names.slice(1).map((name) => [name, ratio(times[name], times.strings)])),
  })),
);
