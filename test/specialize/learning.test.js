// A function learns from its own calls, at the real pace.
import { bracket, escape, run, show } from "staged-js";
import { explain, load, specialize } from "./support.js";
import { advanceClock } from "../support/still-clock.js";

function specialized(source, options) {
  const exported = load(`"use specialize"; "use strict"; ${source}`);
  const { f } = exported;
  const code = specialize(
    bracket((x) => f(x)),
    options,
  );
  return { ...exported, code, call: run(code) };
}

const repeat = (count, action) => Array.from({ length: count }, (_, index) => action(index));
const exitsOf = (code) => explain(code).exits.reduce((sum, { count }) => sum + count, 0);
const reasonsOf = (code) => explain(code).map(({ reason }) => reason);

/** The exits that some more calls take. */
function exitsIn(code, action) {
  const before = exitsOf(code);
  repeat(500, action);
  return exitsOf(code) - before;
}

test("a cold cache needs no warming", () => {
  const { code, call } = specialized(`
    const shape = { a: (v) => v > 0, b: (v) => v < 9 }, record = { keys: null };
    exports.f = (x) => (record.keys ??= Object.keys(shape)).every((key) => shape[key](x[key]));`);
  expect(String(reasonsOf(code))).toContain("it is written");
  const results = repeat(2500, (n) => call({ a: n % 3, b: n % 11 }));
  expect(results).toEqual(repeat(2500, (n) => n % 3 > 0 && n % 11 < 9));
  expect(reasonsOf(code)).toEqual([]);
  expect(explain(code).unfolded).toBeGreaterThan(4);
});

test("nor does a method that is made on first use", () => {
  const { schema } = load(`"use specialize"; const limit = 9;
    exports.schema = { get check() { return Object.defineProperty(this, "check", { value: (x) => x < limit }).check; } };`);
  const code = specialize(bracket((x) => schema.check(x)));
  const call = run(code);
  expect(explain(code).unfolded).toBe(0);
  expect(repeat(2500, call)).toEqual(repeat(2500, (n) => n < 9));
  expect([explain(code).unfolded, reasonsOf(code)]).toEqual([1, []]);
});

test("a rule that is edited gets fast again, more than once", () => {
  const { code, call, rule } = specialized(
    `const rule = (exports.rule = { a: 1, b: 1, c: 1 }); exports.f = (x) => x * rule.a * rule.b * rule.c;`,
  );
  let product = 1;
  for (const key of ["a", "b", "c"]) {
    product *= rule[key] = 3;
    expect(new Set(repeat(3000, () => call(1)))).toEqual(new Set([product]));
    expect(exitsIn(code, () => call(1))).toBe(0);
  }
  expect(
    explain(code)
      .exits.map(({ reason }) => reason)
      .sort(),
  ).toEqual(["a", "b", "c"].map((key) => `\`${key}\` has changed`));
  expect(reasonsOf(code)).toEqual([]);
});

test("what other code keeps changing is read late", () => {
  const { code, call, state } = specialized(
    `const state = (exports.state = { n: 0 }); exports.f = (x) => x + state.n;`,
  );
  const step = () => call(-++state.n);
  expect(new Set(repeat(3000, step))).toEqual(new Set([0]));
  expect(exitsIn(code, step)).toBe(0);
  expect(reasonsOf(code)).toEqual(["it keeps changing"]);
});

test("it is specialized again only so often", () => {
  let programs = 0;
  const { call, cells } = specialized(
    `const cells = (exports.cells = Array.from({ length: 40 }, () => ({ n: 0 })));
     exports.f = () => cells.reduce((sum, { n }) => sum + n, 0);`,
    { pace: 32, onProgram: () => programs++ },
  );
  const results = repeat(12_000, (n) => (cells[n % 40].n++, call()));
  expect(results).toEqual(repeat(12_000, (n) => n + 1));
  expect(programs).toBeGreaterThan(2);
  expect(programs).toBeLessThanOrEqual(13);
});

test("inputs that were rare are compiled once they are common", () => {
  const { code, call } = specialized(
    `const twice = (x) => x + x; exports.f = (x) => (typeof x === "string" ? twice(x) : -x);`,
    { examples: [[1]] },
  );
  expect(repeat(1000, () => call("a")).at(-1)).toBe("aa");
  expect(exitsIn(code, (n) => call(n % 2 ? "a" : 1))).toBe(0);
});

const LARGE = `const report = (k, x) => { let text = ""; for (let i = 0; i < 200; i++) text += k + i + x; return text; };
  const limits = Array.from({ length: 40 }, (_, k) => k + 100);`;

test("code that is too large to unfold blindly waits for its calls", () => {
  const { code, call } = specialized(
    `${LARGE} exports.f = (x) => { for (const k of limits) if (x === k) return report(k, x); return x; };`,
  );
  expect(show(code).length).toBeLessThan(200);
  expect(String(explain(code))).toMatch(/^All the work is left for now/);
  expect(repeat(1200, (n) => call(n % 7))).toEqual(repeat(1200, (n) => n % 7));
  expect(explain(code).left).toBeLessThan(0.5);
  expect(call(100)).toHaveLength(600);
});

test("it waits for fewer calls if they are long", () => {
  function leftAfterCallsOf(milliseconds) {
    const { code, call } = specialized(
      `${LARGE} exports.f = ({ x }) => { for (const k of limits) if (x === k) return report(k, x); return x; };`,
    );
    const input = Object.defineProperty({}, "x", { get: () => (advanceClock(milliseconds), 1) });
    repeat(300, () => call(input));
    return explain(code).left;
  }
  expect(leftAfterCallsOf(0)).toBe(1);
  expect(leftAfterCallsOf(10)).toBeLessThan(0.5);
});

test("a factory does not wait, as it is called only once", () => {
  const { code, call } = specialized(
    `${LARGE} exports.f = (y) => (x) => { for (const k of limits) if (x === k) return report(k, x); return y; };`,
  );
  expect([call(7)(1), explain(code).unfolded > 1]).toEqual([7, true]);
});

test("a function learns that calls another of the same code", () => {
  const { rule, scale } = load(
    `"use specialize"; const rule = (exports.rule = { k: 1 }); exports.scale = (x) => x * rule.k;`,
  );
  const code = specialize(
    bracket(
      (() => {
        let total = 0;
        const add = (x) => (total += x);
        return (x) => add(scale(x));
      })(),
    ),
    { pace: 8 },
  );
  const call = run(code);
  rule.k = 2;
  expect(repeat(200, () => call(1))).toEqual(repeat(200, (n) => 2 * (n + 1)));
  expect(exitsIn(code, () => call(1))).toBe(0);
});

test("it sees what an unmarked callback gives, and calls that once", () => {
  const { f } = load(
    `"use specialize"; const slow = (x) => [...x].join(); exports.f = (x, test) => (test(x) ? x : slow(x));`,
  );
  const code = specialize(
    bracket((x, test) => f(x, test)),
    { examples: [[1, Boolean]], pace: 100 },
  );
  let calls = 0;
  const [call, passes] = [run(code), () => ++calls];
  expect(repeat(100, (n) => call(n, passes))).toEqual(repeat(100, (n) => n));
  expect(calls).toBe(100);
  expect(reasonsOf(code)).toEqual([]);
});

test("an async function learns too, and takes as many ticks", async () => {
  const { f, rule } = load(
    `"use specialize"; const rule = (exports.rule = { k: 1 }); exports.f = async (x) => (await x) + rule.k;`,
  );
  const quoted = bracket(async (x) => 2 * (await f(x)));
  const code = specialize(quoted, { pace: 8 });
  async function ticksOf(call) {
    let [ticks, result] = [0, undefined];
    call(1).then((value) => (result = value));
    while (result === undefined) await ticks++;
    return `${result} after ${ticks}`;
  }
  rule.k = 2;
  const [call, expected] = [run(code), await ticksOf(run(quoted))];
  for (let n = 0; n < 100; n++) expect(await ticksOf(call)).toBe(expected);
  const before = exitsOf(code);
  await call(1);
  expect([before > 0, exitsOf(code)]).toEqual([true, before]);
});

test("each function that the code gives learns, and keeps the variables that it shares", () => {
  const { rule, scale } = load(
    `"use specialize"; const rule = (exports.rule = { k: 1 }); exports.scale = (x) => x * rule.k;`,
  );
  const code = specialize(
    bracket(() => {
      let total = 0;
      return { add: (x, ...more) => (total += scale(x) + more.length), get: () => scale(total) };
    }),
    { pace: 8 },
  );
  const counter = run(code)();
  rule.k = 2;
  expect(repeat(200, () => (counter.add(1, 0), counter.get()))).toEqual(
    repeat(200, (n) => 6 * (n + 1)),
  );
});

test("open code learns, and sees the variables around it", () => {
  const { rule, scale } = load(
    `"use specialize"; const rule = (exports.rule = { k: 1 }); exports.scale = (x) => x * rule.k;`,
  );
  let code;
  const call = run(
    bracket(
      (() => {
        let total = 0;
        return escape(
          (code = specialize(
            bracket((x) => (total += scale(x))),
            { pace: 8 },
          )),
        );
      })(),
    ),
  );
  rule.k = 2;
  expect(repeat(200, () => call(1))).toEqual(repeat(200, (n) => 2 * (n + 1)));
  expect(exitsIn(code, () => call(1))).toBe(0);
});

test("a recorded call that is very long is finished without the recorder", () => {
  const { call, rule } = specialized(
    `const rule = (exports.rule = { k: 1 });
     exports.f = (n) => { let sum = 0, left = 0; try { while (n--) if ((sum += rule.k) > 8e5) throw sum; } catch (e) { sum = -e; } finally { left++; } return [sum, left]; };`,
    { pace: 32 },
  );
  rule.k = 2;
  expect(repeat(8, () => call(5e5))).toEqual(repeat(8, () => [-800_002, 1]));
});

test("learning leaves the last match of a pattern as it was", () => {
  const { call, rule } = specialized(
    `const rule = (exports.rule = { k: 1 }); exports.f = (x) => x + rule.k;`,
    { pace: 8 },
  );
  rule.k = 2;
  const groups = repeat(100, (n) => (/(\d+)/.test(`a${n}`), call(n), Number(RegExp.$1)));
  expect(groups).toEqual(repeat(100, (n) => n));
});

test("if learning fails, the calls go on, and explain says so", () => {
  let programs = 0;
  const onProgram = () => {
    if (programs++) throw new Error("broken");
  };
  const { code, call, rule } = specialized(
    `const rule = (exports.rule = { k: 1 }); exports.f = (x) => x + rule.k;`,
    { pace: 8, onProgram },
  );
  rule.k = 2;
  expect(repeat(300, call)).toEqual(repeat(300, (n) => n + 2));
  expect([programs, reasonsOf(code)]).toEqual([2, ["specializing has failed: broken"]]);
});
