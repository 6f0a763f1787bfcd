/** What marking costs a library that is never specialized, and what large programs cost to specialize. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type * as Acorn from "acorn";
import { specialize } from "staged-js/specialize";
import { LARGE_RULES } from "../interpreters/large-programs.ts";
import { loadJsonLogic } from "../interpreters/libraries.ts";
import { load } from "../interpreters/load.ts";
import { measure, timeCalls, warmUp } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";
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
