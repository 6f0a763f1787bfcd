// node --import staged-js/register specialize-zod.js
// Random zod schemas give the same results specialized, and call back in the same order.
import { bracket } from "staged-js";
import { loadApart } from "../../bench/schemas/load-apart.ts";
import { compareSeeds } from "./differential/compare-seeds.js";
import { unmarked } from "./differential/observe.js";
import * as callbacks from "./differential/zod-callbacks.js";
import { randomSchema } from "./differential/zod-schemas.js";

function recursive(define) {
  const schema = define(() => schema);
  return schema;
}

function build(text, z) {
  const scope = { z, unmarked, recursive, ...callbacks };
  return new Function(...Object.keys(scope), `return ${text}`)(...Object.values(scope));
}

function generate(choices, { isAsync }) {
  const { text, sample } = randomSchema(choices, { isAsync });
  const method = (choices.chance(0.85) ? "safeParse" : "parse") + (isAsync ? "Async" : "");
  const isSafe = method.startsWith("safe");
  return {
    text: `${text}.${method}(input)`,
    input: (source, share) => sample({ ...source, isFaulty: () => source.chance(share), depth: 0 }),
    bind(z) {
      const schema = build(text, z);
      return {
        plain: (input) => schema[method](input),
        code: bracket((input) => schema[method](input)),
      };
    },
    summarize(result) {
      if (!isSafe) return { isClean: true, result };
      const { error } = result;
      return {
        isClean: result.success,
        ...result,
        ...(error && { error: [error.name, error.issues] }),
      };
    },
  };
}

const copies = await loadApart("zod");
console.log(JSON.stringify(await compareSeeds({ seeds: "1-12", calls: 3000, copies, generate })));
