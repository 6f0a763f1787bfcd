/**
 * `specialize` with examples on zod, zod/mini and valibot. zod has its own JIT on, as by default.
 *
 * `compileAnew` is not used: both that JIT and the marks on it would see its `Function`.
 */
import assert from "node:assert/strict";
import { run } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import type { Evaluate } from "../interpreters/libraries.ts";
import { mapValues } from "../map-values.ts";
import { measure, timeCalls, warmUp } from "../measure.ts";
import { passOver } from "../pass-over.ts";
import { duration, ratio, table } from "../report.ts";
import type { Samples } from "../samples.ts";
import { BOOKS, TRIPS, type Inputs } from "../schemas/data.ts";
import { VALIDATORS, type Shape } from "../schemas/libraries.ts";
import { times } from "../times.ts";

const INPUTS: Record<Shape, Inputs> = { flat: BOOKS, nested: TRIPS, bare: BOOKS };

type Contenders = Record<"original" | "marked" | "specialized", Evaluate>;

interface Result {
  readonly success: boolean;
  readonly error?: { readonly issues: unknown };
}

/** Each copy has classes and functions of its own, so results are compared as JSON. */
function comparable(result: unknown): Result {
  const { error, ...rest } = result as Result;
  return JSON.parse(JSON.stringify({ ...rest, error: error && { issues: error.issues } }));
}

function compare(contenders: Contenders, inputs: readonly object[], isValid: boolean): void {
  for (const data of inputs) {
    const { original, marked, specialized } = mapValues(contenders, (parse) =>
      comparable(parse(data)),
    );
    assert.equal(original.success, isValid);
    assert.deepEqual([marked, specialized], [original, original]);
  }
}

function time(
  contenders: Contenders,
  inputs: readonly object[],
): Record<keyof Contenders, Samples> {
  const tasks = mapValues(contenders, (parse) => {
    const calls = inputs.map(() => parse);
    return (): unknown => passOver(calls, inputs);
  });
  for (const task of Object.values(tasks)) warmUp(task, 400);
  return measure(tasks, { operations: inputs.length });
}

const rows: Record<string, string>[] = [];
for (const [name, load] of Object.entries(VALIDATORS)) {
  const parsers = await load();
  for (const [shape, { usual, invalid }] of Object.entries(INPUTS) as [Shape, Inputs][]) {
    const [original, marked] = [parsers.original[shape].plain, parsers.marked[shape].plain];
    // The libraries fill caches on first use, and an example has no effect.
    for (const data of usual) marked(data);
    const prepare = () =>
      specialize(parsers.marked[shape].code, { examples: usual.map((data) => [data]) });
    const costs = times(5, () => timeCalls(() => run(prepare())));
    const code = prepare();
    assert(explain(code).unfolded, `${name}, ${shape}: ${explain(code)}`);

    const contenders = { original, marked, specialized: run(code) };
    compare(contenders, usual, true);
    const onUsual = time(contenders, usual);
    // Only now, so that V8 has optimized for the usual inputs, as it would in service.
    compare(contenders, invalid, false);
    const onInvalid = time(contenders, invalid);
    rows.push({
      schema: `${name}, ${shape}`,
      original: duration(onUsual.original),
      specialized: duration(onUsual.specialized),
      "speed-up": ratio(onUsual.original, onUsual.specialized),
      "on invalid inputs": ratio(onInvalid.original, onInvalid.specialized),
      "marked ÷ original": ratio(onUsual.marked, onUsual.original),
      "specialize and run": duration(costs),
      "the first time": duration(costs.slice(0, 1)),
    });
  }
}
table("specialize with examples: validators", rows);
