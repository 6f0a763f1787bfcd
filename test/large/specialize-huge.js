// node --import staged-js/register specialize-huge.js
// Specializes rules of 100,000 nodes, which are far past the default budget.
import { isDeepStrictEqual } from "node:util";
import { run, show } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import { decisionTree, LARGE_RULES, TREE_INPUTS } from "../../bench/interpreters/large-programs.ts";
import { loadJsonLogic } from "../../bench/interpreters/libraries.ts";

const RULES = { wide: LARGE_RULES["a long list"], branching: decisionTree };

const library = await loadJsonLogic();
const results = {};
for (const [name, ruleOf] of Object.entries(RULES)) {
  const rule = ruleOf(100_000);
  const code = specialize(library.quote(rule));
  const [specialized, original] = [run(code), library.original(rule)];
  results[name] = {
    agrees: TREE_INPUTS.slice(0, 3).every((data) =>
      isDeepStrictEqual(specialized(data), original(data)),
    ),
    explanation: String(explain(code)),
    size: show(code).length,
  };
}
console.log(JSON.stringify(results));
