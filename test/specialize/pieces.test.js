// A large function is split into pieces, and its exits share one call. Each must still be the right one.
import { compare } from "./support.js";

/** So much work with no exit in it that the split falls between two exits which share their call. */
const STEPS = `const steps = Object.freeze(Array.from({ length: 1500 }, (_, at) => at));
  function mix(n) { for (const step of steps) n = (n * 3 + step) | 0; return n; }`;

test.each([
  [
    "a guard fails",
    `const box = { a: 1, b: 2 };
    function main(x, y) { const n = x | 0, { a } = box, m = mix(n); y(box); return a + mix(m + box.b); }`,
    () => [() => {}, (box) => box.b++].map((change) => [1, change]),
  ],
  [
    "an error is caught",
    `function main(x, y) { const n = x | 0; let m; try { y.a.b; m = mix(n); y.c.d; return mix(m); } catch { return [m]; } }`,
    () => [{ a: 1, c: 1 }, { a: 1 }, {}].map((record) => [1, record]),
  ],
])("when %s in a piece", async (_name, source, inputs) => {
  const { text } = await compare(STEPS + source, inputs, { maxSteps: 1e7 });
  expect(text).toMatch(/piece/);
});
