import jsonLogic, { type RulesLogic } from "json-logic-js";
import { bracket, run } from "staged-js";
import { specialize } from "staged-js/specialize";

// json-logic-js is as it was published. The build only names it,
// in the plugin option `specialize: ["json-logic-js"]`.
// The rule is frozen, and needs no guard. The guards that are left watch
// the library's own methods and operations, which can be replaced.
const rule = freeze<RulesLogic>({
  and: [
    { ">=": [{ var: "age" }, 18] },
    { in: [{ var: "country" }, ["NO", "SE", "DK"]] },
  ],
});

export const plain = (user: object) => jsonLogic.apply(rule, user);
export const staged = run(
  specialize(bracket((user: object) => jsonLogic.apply(rule, user))),
);

export const inputs = Array.from({ length: 100 }, (_, age) => ({
  age,
  country: age % 3 ? "SE" : "FI",
}));
console.log(
  staged({ age: 30, country: "SE" }),
  staged({ age: 30, country: "FI" }),
);

function freeze<T>(data: T): T {
  if (typeof data === "object") Object.values(data!).forEach(freeze);
  return Object.freeze(data);
}
