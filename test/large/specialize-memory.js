// node --import staged-js/register --expose-gc --no-concurrent-recompilation specialize-memory.js
// Looks for arguments that learning keeps alive, and for memory that rules leave behind.
import { setImmediate } from "node:timers/promises";
import { bracket, run } from "staged-js";
import { explain, specialize } from "staged-js/specialize";

async function collect() {
  // A `WeakRef` holds its target until the task ends.
  await setImmediate();
  globalThis.gc();
  return process.memoryUsage().heapUsed;
}

function createVisitor() {
  "use specialize";
  const [state, memo] = [{ current: null, scale: 1 }, new WeakMap()];
  function visit(input) {
    state.current = input.part;
    if (!memo.has(input)) memo.set(input, { input });
    const total = memo.get(input).input.callback(state.current.items.length) * state.scale;
    state.current = null;
    return total;
  }
  return { state, visit };
}

function createInput() {
  "use specialize";
  return { part: { items: [1, 2] }, callback: (n) => n + 1 };
}

/** The same input again and again looks the most like early data. */
function callWithOne(call, count) {
  const input = createInput();
  for (let done = 0; done < count; done++) call(input);
  const parts = { input, ...input, items: input.part.items };
  return Object.entries(parts).map(([name, part]) => [`${name} of ${count}`, new WeakRef(part)]);
}

async function findKept() {
  const { state, visit } = createVisitor();
  const call = run(specialize(bracket((input) => visit(input))));
  state.scale = 2;
  const kept = [];
  // The first calls end in the middle of a recording.
  for (const count of [40, 5000]) {
    const references = callWithOne(call, count);
    await collect();
    kept.push(...references.filter(([, reference]) => reference.deref()).map(([name]) => name));
  }
  return kept;
}

function evaluate(rule, data) {
  "use specialize";
  if (!Array.isArray(rule)) return rule.key ? data[rule.key] : rule;
  return evaluate(rule[0], data) > evaluate(rule[1], data);
}

let learned = 0;

function useRules(from, to) {
  for (let number = from; number < to; number++) {
    const rule = [{ key: `key${number}` }, number];
    const code = specialize(bracket((data) => evaluate(rule, data)));
    const call = run(code);
    call({});
    if (number % 20) continue;
    rule[1] = -1;
    for (let count = 0; count < 150; count++) call({});
    const [{ count: exits }] = explain(code).exits;
    if (exits < 50) learned++;
  }
}

const kept = await findKept();
useRules(0, 4000);
const before = await collect();
useRules(4000, 10_000);
console.log(JSON.stringify({ kept, learned, growth: (await collect()) - before }));
