// node --import staged-js/register specialize-scale.js
// Specializes rules of 2,500 and 10,000 nodes. The budget is in proportion, so more than linear work would exceed it.
import { isDeepStrictEqual } from "node:util";
import { run, show } from "staged-js";
import { explain, specialize } from "staged-js/specialize";
import { LARGE_DATA, LARGE_RULES } from "../../bench/interpreters/large-programs.ts";
import { loadJsonLogic } from "../../bench/interpreters/libraries.ts";

const library = await loadJsonLogic();
const results = {};
for (const [name, ruleOf] of Object.entries(LARGE_RULES)) {
  const [small, large] = [2500, 10_000].map((nodes) =>
    specialize(library.quote(ruleOf(nodes)), { maxSteps: 500 * nodes }),
  );
  const size = (code) => show(code).replace(/[\s\d]/g, "").length;
  results[name] = {
    agrees: isDeepStrictEqual(run(large)(LARGE_DATA), library.original(ruleOf(10_000))(LARGE_DATA)),
    isWhole: !String(explain(large)).includes("budget"),
    growth: size(large) / size(small),
  };
}
console.log(JSON.stringify(results));
