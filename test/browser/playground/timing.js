import assert from "node:assert/strict";
import { test } from "node:test";

const sides = (inputs, plain, staged = plain) =>
  `export const inputs = ${inputs}, plain = ${plain}, staged = ${staged};`;

const PRIVATE = "class Box { #n; constructor(n) { this.#n = n; } }";
const LONG = "Array.from({ length: 5000 }, (_, at) => at)";

const REFUSED = [
  ["export const plain = () => 1;", /exports two functions/],
  [
    sides("[0, 2]", "(x) => [x]", "(x) => [x * x]"),
    /inputs\[1\], result\[0\] is 2 after plain, but 4 /,
  ],
  [
    sides("[[2, 1]]", "(a) => a.sort((x, y) => x - y)", "(a) => a"),
    /^Mismatch.*\[0\] is 1 .* but 2 /,
  ],
  [
    sides("[[2, 1]]", "(a) => a", "(a) => a.sort((x, y) => x - y)"),
    /^Mismatch.*\[0\] is 2 .* but 1 /,
  ],
  [sides("[{}]", "(o) => void (o.n = 1)", "() => {}"), /input\.n is 1 after plain, but nothing /],
  [sides("[{}]", "() => ({})", "() => ({ n: 1 })"), /result\.n is nothing after plain, but 1 /],
  [
    "const out = [];" + sides("[1]", "() => ((out[0] = 1), out)", "() => ((out[0] = 2), out)"),
    /^Mismatch/,
  ],
  [sides("[1]", '() => new Error("a")', '() => new Error("b")'), /result\.message is 'a' /],
  [sides("[1]", "() => new Map([[1, 2]])", "() => new Map([[1, 3]])"), /^Mismatch/],
  [sides("[1]", "() => 0", "() => -0"), /is 0 after plain, but -0 /],
  [sides("[1]", "async () => 1", "async () => 2"), /^Cannot compare.* Promise/],
  [
    sides("[1]", "function* () { yield 1; }", "function* () { yield 2; }"),
    /^Cannot compare.* Generator/,
  ],
  [sides("[1]", "() => [1].values()", "() => [2].values()"), /^Cannot compare.* Iterator/],
  [sides("[1]", "() => ({ f: () => 1 })", "() => ({ f: () => 2 })"), /result\.f is a function/],
  [
    PRIVATE + sides("[1]", "() => new Box(1)", "() => new Box(2)"),
    /^Cannot compare.* private fields/,
  ],
  [
    sides("[1]", `() => ${LONG}`, `() => ${LONG}.with(-1, 0)`),
    /^Mismatch: for inputs\[0\], result\[4999\] is 4999 after plain, but 0 after staged\.$/,
  ],
  [
    sides("[1]", '() => "x".repeat(5000) + "a"', '() => "x".repeat(5000) + "b"'),
    /slice\(5000\) is 'a' /,
  ],
];

const WAIT =
  "function wait(ms) { for (const end = performance.now() + ms; performance.now() < end; ); }";

export default function timing(visit) {
  async function timed(visitor, source) {
    await visitor.paste(source);
    return visitor.click("#time");
  }

  test("the slower side has the longer bar", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await timed(visitor, WAIT + sides("[1]", "(x) => x", "(x) => (wait(2), x)"));
    assert.equal(await visitor.page.$eval(".bar.staged", ({ style }) => style.width), "100%");
  });

  test("sides that disagree, or cannot be compared, get no chart", async (t) => {
    const visitor = await visit(t, "#sample=power");
    for (const [source, message] of REFUSED) {
      assert.equal(await timed(visitor, source), "Failed", source);
      assert.match(await visitor.text("#problems"), message);
      assert.equal(await visitor.text("#chart"), "");
    }
  });

  test("equal sides get one, even if they change their input", async (t) => {
    const visitor = await visit(t, "#sample=power");
    // It throws unless each call has an input of its own.
    const take = WAIT + sides("[[{ n: 1 }]]", "(list) => (wait(2), list.pop().n)");
    const cycle =
      "() => { const o = { at: new Date(0), set: new Set([/a/]) }; return (o.self = o); }";
    for (const source of [take, sides("[1]", '() => new Error("a")'), sides("[1]", cycle)]) {
      assert.equal(await timed(visitor, source), "Done", await visitor.text("#problems"));
      assert.match(await visitor.text("#chart"), /Speed-up: [\d.]+×/);
    }
  });

  test("the chart comes into sight", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.type(`for (let n = 0; n < 99; n++) console.log(n); ${sides("[1]", "(x) => x")}`);
    assert.ok(
      await visitor.page.$eval("#result", (pane) => (pane.scrollTo(0, 999), pane.scrollTop)),
    );
    await visitor.click("#time");
    assert.ok(await (await visitor.page.$("#chart")).isIntersectingViewport({ threshold: 0.99 }));
  });

  test("times that scatter are said to be unreliable", async (t) => {
    const visitor = await visit(t, "#sample=power");
    const erratic = "() => wait([9, 30, 90][calls++ % 3])";
    await timed(visitor, `${WAIT} let calls = 0; ${sides("[1]", "() => wait(9)", erratic)}`);
    assert.match(await visitor.text("#chart"), /Speed-up.*Unreliable/);
  });
}
