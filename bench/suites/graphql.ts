/** `specialize` in one line on graphql's `executeSync`, beside graphql-jit. */
import assert from "node:assert/strict";
import type * as GraphQL from "graphql";
import { bracket, run, type Code } from "staged-js";
import { specialize } from "staged-js/specialize";
import { QUERIES, ROOTS, schemaIn } from "../graphql/catalogue.ts";
import type { Evaluate } from "../interpreters/libraries.ts";
import { load } from "../interpreters/load.ts";
import { race, WARM_UP_CALLS } from "../race.ts";
import { duration, ratio, table } from "../report.ts";

// graphql reads this as it loads, and graphql-jit uses the copy that Node loads.
process.env.NODE_ENV = "production";
const installed = await import("graphql");
const { compileQuery, isCompiledQuery } = await import("graphql-jit");
const { original, marked } = await load<typeof GraphQL>("graphql");

function bind(graphql: typeof GraphQL, query: string): { plain: Evaluate; code: Code<Evaluate> } {
  const { executeSync } = graphql;
  const schema = schemaIn(graphql);
  const document = graphql.parse(query);
  return {
    plain: (rootValue) => executeSync({ schema, document, rootValue }),
    code: bracket((rootValue: unknown) => executeSync({ schema, document, rootValue })),
  };
}

function compileByJit(query: string): Evaluate {
  const compiled = compileQuery(schemaIn(installed), installed.parse(query));
  assert(isCompiledQuery(compiled), JSON.stringify(compiled));
  return (rootValue) => compiled.query(rootValue, undefined, undefined);
}

/** As JSON, since only graphql's objects have no prototype. */
function comparable(result: unknown): string {
  assert.equal((result as GraphQL.ExecutionResult).errors, undefined);
  return JSON.stringify(result);
}

const rows = Object.entries(QUERIES).map(([name, query]) => {
  const { code } = bind(marked, query);
  const start = performance.now();
  const oneLine = run(specialize(code));
  const startCost = (performance.now() - start) * 1e6;

  const contenders = { original: bind(original, query).plain, oneLine, jit: compileByJit(query) };
  const times = race(contenders, ROOTS, comparable);
  return {
    query: name,
    original: duration(times.original.hot),
    specialized: duration(times.oneLine.hot),
    "speed-up": ratio(times.original.hot, times.oneLine.hot),
    "specialize and run": duration([startCost]),
    [`the first ${WARM_UP_CALLS.toLocaleString("en")} calls`]: duration(times.oneLine.first),
    "the longest of them": duration(times.oneLine.pause),
    "graphql-jit": duration(times.jit.hot),
    "time ÷ graphql-jit's": ratio(times.oneLine.hot, times.jit.hot),
  };
});
table("specialize in one line: graphql", rows);
