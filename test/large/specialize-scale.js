// node --import staged-js/register specialize-scale.js
// Specializes rules of 500 and 2,000 nodes. The budget is in proportion, so more than linear work would exceed it.
import { isDeepStrictEqual } from "node:util";
import { run, show } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import { LARGE_DATA, LARGE_RULES } from "../../bench/interpreters/large-programs.ts";
import { loadJsonLogic } from "../../bench/interpreters/libraries.ts";

const library = await loadJsonLogic();

function observe(ruleOf, nodes) {
  const code = specialize(library.quote(ruleOf(nodes)), {
    maxSteps: 1000 * nodes,
    maxSize: 40 * nodes,
  });
  const explanation = explain(code);
  return {
    agrees: isDeepStrictEqual(run(code)(LARGE_DATA), library.original(ruleOf(nodes))(LARGE_DATA)),
    isWhole: explanation.unfolded > nodes && !String(explanation).includes("budget"),
    size: show(code).replace(/[\s\d]/g, "").length,
  };
}

const results = {};
for (const [name, ruleOf] of Object.entries(LARGE_RULES)) {
  const [small, { size, ...large }] = [500, 2000].map((nodes) => observe(ruleOf, nodes));
  results[name] = { ...large, growth: size / small.size };
}
console.log(JSON.stringify(results));
