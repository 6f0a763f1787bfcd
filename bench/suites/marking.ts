/** What marking costs a library that is never specialized, and what large programs cost to specialize. */
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { gzipSync } from "node:zlib";
import type * as Acorn from "acorn";
import { build } from "esbuild";
import staged from "staged-js/esbuild";
import { specialize } from "staged-js/specialize";
import { LARGE_RULES } from "../interpreters/large-programs.ts";
import { loadJsonLogic } from "../interpreters/libraries.ts";
import { load } from "../interpreters/load.ts";
import { measure, timeCalls, warmUp } from "../measure.ts";
import { duration, factor, ratio, table } from "../report.ts";
import { times } from "../times.ts";

type Lodash = Record<string, (...args: unknown[]) => unknown>;

const acorn = await load<typeof Acorn>("acorn");
const lodash = await load<Lodash>("lodash");
const source = readFileSync(fileURLToPath(import.meta.resolve("json-logic-js")), "utf8");
const people = times(50, (id) => ({ id, name: `name ${id % 7}`, at: { x: id % 3 } }));

const both = <Library>(
  { original, marked }: { original: Library; marked: Library },
  use: (library: Library) => unknown,
) => ({
  original: () => use(original),
  marked: () => use(marked),
});

const workloads = {
  "acorn, parsing a file": both(acorn, ({ parse }) => parse(source, { ecmaVersion: "latest" })),
  "lodash, queries": both(lodash, (_) => [
    _.groupBy!(people, "at.x"),
    _.orderBy!(people, ["name", "id"]),
    _.filter!(people, { at: { x: 1 } }),
  ]),
  "lodash, a deep copy": both(lodash, (_) => _.cloneDeep!(people)),
  "lodash, only making closures": both(lodash, (_) => [
    _.negate!(Boolean),
    _.constant!(1),
    _.propertyOf!(people),
  ]),
};
table(
  "Marked code that is never specialized",
  Object.entries(workloads).map(([workload, tasks]) => {
    warmUp(() => [tasks.original(), tasks.marked()], 1500);
    const { original, marked } = measure(tasks);
    return { workload, unmarked: duration(original), "marked ÷ unmarked": ratio(marked, original) };
  }),
);

const SCHEMAS = {
  valibot: "z.object({ a: z.pipe(z.string(), z.minLength(1)), b: z.number() })",
  "zod/mini": "z.object({ a: z.string().check(z.minLength(1)), b: z.number() })",
};

async function bundledSize(entry: string, schema: string, marked: string[]): Promise<number> {
  const contents = `import * as z from "${entry}"; const schema = ${schema}; export default (x) => z.safeParse(schema, x);`;
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: "." },
    ...{ bundle: true, minify: true, write: false, format: "esm", tsconfigRaw: {} },
    plugins: [staged({ specialize: marked })],
  });
  return gzipSync(outputFiles![0]!.contents, { level: 9 }).length;
}

const sizes = [];
for (const [entry, schema] of Object.entries(SCHEMAS)) {
  const plain = await bundledSize(entry, schema, []);
  const marked = await bundledSize(entry, schema, [entry.split("/")[0]!]);
  sizes.push({
    library: entry,
    "plain, bytes": plain,
    "marked, bytes": marked,
    "marked ÷ plain": factor(marked / plain),
  });
}
table("A bundle of one small schema, minified and gzipped", sizes);

const LOAD_ZOD =
  'await import("zod"); const { user, system } = process.cpuUsage(); console.log((user + system) * 1000);';

/** In nanoseconds, of all threads. */
function processorTime(marked: string[], cache: string): number {
  const env = {
    ...process.env,
    STAGED_JS_CACHE: cache,
    STAGED_JS_OPTIONS: JSON.stringify({ specialize: marked }),
  };
  const command = ["--import", "staged-js/register", "--input-type=module", "-e", LOAD_ZOD];
  return parseFloat(
    execFileSync(process.execPath, command, { env: { ...env, NO_COLOR: "1" }, encoding: "utf8" }),
  );
}

mkdirSync("tmp", { recursive: true });
const caches = times(5, () => mkdtempSync(resolve("tmp/bench-")));
table("Processor time of a program that imports zod under `register`", [
  {
    unmarked: duration(caches.map((cache) => processorTime([], cache))),
    "marked, cold": duration(caches.map((cache) => processorTime(["zod"], cache))),
    "marked, cached": duration(caches.map((cache) => processorTime(["zod"], cache))),
  },
]);
for (const cache of caches) rmSync(cache, { recursive: true });

const logic = await loadJsonLogic();
const timeRule = (rule: object): string =>
  duration([timeCalls(() => specialize(logic.quote(rule)))]);
table(
  "specialize: large JSON Logic rules, by their nodes",
  Object.entries(LARGE_RULES).map(([rule, ruleOf]) => ({
    rule,
    "1,000": timeRule(ruleOf(1e3)),
    "10,000": timeRule(ruleOf(1e4)),
  })),
);
