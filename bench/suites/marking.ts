/** What marking costs a library that is never specialized, and what large programs cost to specialize. */
import { readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import type * as Acorn from "acorn";
import { specialize } from "staged-js/specialize";
import { LARGE_RULES } from "../interpreters/large-programs.ts";
import { loadJsonLogic } from "../interpreters/libraries.ts";
import { load } from "../interpreters/load.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table, target } from "../report.ts";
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
const costs = Object.entries(workloads).map(([workload, tasks]) => {
  for (const end = performance.now() + 1500; performance.now() < end;)
    Object.values(tasks).forEach((task) => task());
  const { original, marked } = measure(tasks);
  return { workload, original, cost: marked / original };
});
table(
  "Marked code that is never specialized",
  costs.map(({ workload, original, cost }) => ({
    workload,
    unmarked: duration(original),
    "marked ÷ unmarked": ratio(cost),
  })),
);
for (const { workload, cost } of costs) target(`${workload}: within 10%`, ratio(cost), cost <= 1.1);

const logic = await loadJsonLogic();
function timeRule(rule: object): string {
  const start = performance.now();
  specialize(logic.quote(rule));
  return duration((performance.now() - start) * 1e6);
}
table(
  "specialize: large JSON Logic rules, by their nodes",
  Object.entries(LARGE_RULES).map(([rule, ruleOf]) => ({
    rule,
    "1,000": timeRule(ruleOf(1e3)),
    "10,000": timeRule(ruleOf(1e4)),
  })),
);
