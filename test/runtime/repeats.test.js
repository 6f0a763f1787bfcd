// Programs of one text share compiled code once there are many, and none of that may show.
import { bracket, hoist, $, run } from "staged-js";

const COUNT = 30;
const onEval = (code) => run(code, { backend: "eval" });
const repeat = (generate) => Array.from({ length: COUNT }, (_, index) => onEval(generate(index)));

function compilationsIn(task) {
  const original = globalThis.Function;
  const texts = [];
  globalThis.Function = (...args) => (texts.push(args.at(-1)), original(...args));
  try {
    task();
  } finally {
    globalThis.Function = original;
  }
  return texts;
}

test("the first eight repeats have texts of their own, and the rest are compiled once", () => {
  const texts = compilationsIn(() => repeat((index) => ((box) => bracket(box.first))({ index })));
  expect([texts.length, new Set(texts).size]).toEqual([9, 9]);
});

test("each program has its own persisted objects and its own definitions", () => {
  const programs = repeat((index) => {
    const box = { index };
    return bracket(() => $(hoist(bracket([]))).push(box.index) * 100 + box.index);
  });
  expect(programs.map((program) => program())).toEqual(programs.map((_, index) => 100 + index));
});

test("texts of one length are told apart", () => {
  const box = { base: 1000 };
  const results = repeat((index) => {
    const digit = index % 3;
    return bracket(box.base + digit);
  });
  expect(results).toEqual(results.map((_, index) => 1000 + (index % 3)));
});

test("each program has its own strings for a tagged template", () => {
  const tag = (strings) => strings;
  expect(new Set(repeat(() => bracket(tag`same`))).size).toBe(COUNT);
});
