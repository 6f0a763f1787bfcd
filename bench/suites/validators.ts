/**
 * `specialize` on zod, zod/mini and valibot, in one line and with examples, beside `z.compile`.
 * zod has its own JIT on, as by default.
 *
 * `compileAnew` is not used: both that JIT and the marks on it would see its `Function`.
 */
import assert from "node:assert/strict";
import { run } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import type { Evaluate } from "../interpreters/libraries.ts";
import { timeCalls } from "../measure.ts";
import { race, WARM_UP_CALLS } from "../race.ts";
import { duration, ratio, table } from "../report.ts";
import { BOOKS, TRIPS, type Inputs } from "../schemas/data.ts";
import { VALIDATORS, type Shape } from "../schemas/libraries.ts";
import { times } from "../times.ts";

const INPUTS: Record<Shape, Inputs> = { flat: BOOKS, nested: TRIPS, bare: BOOKS };

/** `compiled` is there only if the library has a compiler. */
type Contenders = Record<"original" | "marked" | "oneLine" | "steered" | "compiled", Evaluate>;

interface Result {
  readonly success: boolean;
  readonly error?: { readonly issues: unknown };
}

/** Each copy has classes and functions of its own, so results are compared as JSON. */
const comparable =
  (isValid: boolean) =>
  (result: unknown): Result => {
    const { error, ...rest } = result as Result;
    assert.equal(rest.success, isValid);
    return JSON.parse(JSON.stringify({ ...rest, error: error && { issues: error.issues } }));
  };

const inOneLine: Record<string, string>[] = [];
const withExamples: Record<string, string>[] = [];
for (const [name, load] of Object.entries(VALIDATORS)) {
  const parsers = await load();
  for (const [shape, { usual, invalid }] of Object.entries(INPUTS) as [Shape, Inputs][]) {
    const schema = `${name}, ${shape}`;
    const [original, marked] = [parsers.original[shape], parsers.marked[shape]];
    // First, so that nothing has called the schema for it.
    const start = performance.now();
    const oneLine = run(specialize(marked.code));
    const startCost = (performance.now() - start) * 1e6;

    // The libraries fill caches on first use, and an example has no effect.
    for (const data of usual) marked.plain(data);
    const prepare = () => specialize(marked.code, { examples: usual.map((data) => [data]) });
    const costs = times(5, () => timeCalls(() => run(prepare())));
    const code = prepare();
    assert(explain(code).unfolded, `${schema}: ${explain(code)}`);

    const contenders = {
      original: original.plain,
      marked: marked.plain,
      oneLine,
      steered: run(code),
      ...(original.compile && { compiled: original.compile() }),
    } as Contenders;
    const onUsual = race(contenders, usual, comparable(true));
    // Only now, so that V8 has optimized for the usual inputs, as it would in service.
    const onInvalid = race(contenders, invalid, comparable(false));
    inOneLine.push({
      schema,
      original: duration(onUsual.original.hot),
      specialized: duration(onUsual.oneLine.hot),
      "speed-up": ratio(onUsual.original.hot, onUsual.oneLine.hot),
      "on invalid inputs": ratio(onInvalid.original.hot, onInvalid.oneLine.hot),
      "specialize and run": duration([startCost]),
      [`the first ${WARM_UP_CALLS.toLocaleString("en")} calls`]: duration(onUsual.oneLine.first),
      "the longest of them": duration(onUsual.oneLine.pause),
      ...(original.compile && {
        "z.compile": duration(onUsual.compiled.hot),
        "time ÷ z.compile's": ratio(onUsual.oneLine.hot, onUsual.compiled.hot),
        "the same, on invalid inputs": ratio(onInvalid.oneLine.hot, onInvalid.compiled.hot),
      }),
    });
    withExamples.push({
      schema,
      original: duration(onUsual.original.hot),
      specialized: duration(onUsual.steered.hot),
      "speed-up": ratio(onUsual.original.hot, onUsual.steered.hot),
      "on invalid inputs": ratio(onInvalid.original.hot, onInvalid.steered.hot),
      "marked ÷ original": ratio(onUsual.marked.hot, onUsual.original.hot),
      "specialize and run": duration(costs),
      "the first time": duration(costs.slice(0, 1)),
    });
  }
}
table("specialize in one line: validators", inOneLine);
table("specialize with examples: validators", withExamples);
