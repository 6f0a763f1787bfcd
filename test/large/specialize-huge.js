// node --import staged-js/register specialize-huge.js
// Specializes rules of 100,000 nodes, which are far past the default budget, and lets them learn.
import { isDeepStrictEqual } from "node:util";
import { run } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import { decisionTree, LARGE_RULES, TREE_INPUTS } from "../../bench/interpreters/large-programs.ts";
import { loadJsonLogic } from "../../bench/interpreters/libraries.ts";

const RULES = { wide: LARGE_RULES["a long list"], branching: decisionTree };

/** Time counts toward learning. A call of the wide rule takes so long that it has learned after 20. */
const CALLS = { wide: 150, branching: 1300 };

const library = await loadJsonLogic();
const results = {};
for (const [name, ruleOf] of Object.entries(RULES)) {
  const rule = ruleOf(100_000);
  const code = specialize(library.quote(rule));
  const [specialized, original] = [run(code), library.original(rule)];
  const inputs = TREE_INPUTS.slice(0, 3);
  const expected = inputs.map((data) => original(data));
  const calls = Array.from({ length: CALLS[name] }, (_, at) => at % inputs.length);
  results[name] = {
    agrees: calls.every((at) => isDeepStrictEqual(specialized(inputs[at]), expected[at])),
    explanation: String(explain(code)),
    unfolded: explain(code).unfolded,
  };
}
console.log(JSON.stringify(results));
