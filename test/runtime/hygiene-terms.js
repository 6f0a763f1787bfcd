// Random terms, and an interpreter for them that has no names at all.
import { deepStrictEqual } from "node:assert";
import fc from "fast-check";
import { BINDERS, GLOBALS, LEAVES, lookUp, OPERATORS } from "./hygiene-fragments.js";

const pick = (list) => fc.nat(list.length - 1);

const { term } = fc.letrec((tie) => ({
  term: fc.oneof(
    { maxDepth: 7, depthSize: "large" },
    fc.record({ leaf: pick(LEAVES) }),
    { weight: 2, arbitrary: fc.record({ read: fc.nat(4) }) },
    fc.record({ write: fc.nat(4), value: tie("term") }),
    {
      weight: 3,
      arbitrary: fc.record({ operator: pick(OPERATORS), left: tie("term"), right: tie("term") }),
    },
    {
      weight: 3,
      arbitrary: fc.record({ binder: pick(BINDERS), init: tie("term"), body: tie("term") }),
    },
  ),
}));

function interpret(node, scope) {
  const later = (child) => () => interpret(child, scope);
  if ("leaf" in node) return LEAVES[node.leaf][0];
  if ("read" in node) return lookUp(scope, node.read).value;
  if ("write" in node) return (lookUp(scope, node.write).value += interpret(node.value, scope));
  if ("operator" in node) return OPERATORS[node.operator][0](later(node.left), later(node.right));
  return interpret(node.body, [{ value: interpret(node.init, scope) }, ...scope]);
}

/** Throws unless `compile` gives each term the interpreter's meaning. Gives the number of terms. */
export function checkTerms(compile) {
  Object.assign(globalThis, GLOBALS);
  let runs = 0;
  fc.assert(
    fc.property(term, (node) => {
      const outermost = { value: 3 };
      const expected = [interpret(node, [outermost]), outermost.value];
      deepStrictEqual(compile(node)(3), expected);
      runs++;
    }),
    { seed: 2009, numRuns: 1500 },
  );
  return runs;
}
