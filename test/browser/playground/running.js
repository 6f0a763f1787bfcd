import assert from "node:assert/strict";
import { test } from "node:test";
import { IMPORTS } from "./visitor.js";

const STOPPED = "The program was stopped after 5 seconds.";

export default function running(visit) {
  test("each method of the console shows", async (t) => {
    const visitor = await visit(t, "#sample=power");
    await visitor.type(`console.assert(true, "no"); console.assert(false, "n is %d", 1);
console.group("outer"); console.count(); console.count(); console.log("a\\nb"); console.groupEnd();
console.countReset(); console.count(); console.time("t"); console.timeEnd("t"); console.timeEnd("t");
console.trace("here");`);
    const printed = (await visitor.printed()).replace(/[\d.]+ms/, "…ms").replace(/:\d+$/, "");
    assert.deepEqual(printed.split("\n"), [
      ...["Assertion failed: n is 1", "outer", "  default: 1", "  default: 2", "  a", "  b"],
      ...["default: 1", "t: …ms", "No timer is called 't'", "Trace: here", "    at main.ts:4"],
    ]);
  });

  test("it is done when its timers are, and what they print or throw is shown", async (t) => {
    const visitor = await visit(t, "#sample=power");
    const source = `const id = setInterval(() => (console.log("once"), clearInterval(id)), 20);
      setTimeout((word) => { console.log(word); throw 7; }, 600, "later");`;
    assert.equal(await visitor.type(source), "Failed");
    assert.equal(await visitor.printed(), "once\nlater");
    assert.equal(await visitor.text("#problems"), "Line 2: Uncaught 7");
    await visitor.type("Promise.reject(8);");
    await visitor.sees("#problems", "Uncaught 8");
  });

  test("an endless program is stopped, and the next one runs", async (t) => {
    const visitor = await visit(t, "#sample=power");
    assert.equal(await visitor.type("for (let n = 0; ; n++) console.log(n);"), "Failed");
    assert.equal(await visitor.text("#problems"), STOPPED);
    assert.match(await visitor.printed(), /^0\n1\n[^]*\n499\n… \(the rest is left out\)$/);
    assert.equal(await visitor.type("Array.prototype.map = null; globalThis.left = 1;"), "Done");
    await visitor.type("console.log([typeof left].map(String));");
    assert.equal(await visitor.printed(), "[ 'undefined' ]");
  });

  test("an endless loop in a timer, or in any other callback, is said to be stopped", async (t) => {
    const visitor = await visit(t, "#sample=power");
    assert.equal(await visitor.type("setTimeout(() => { for (;;); }, 100);"), "Failed");
    assert.equal(await visitor.text("#problems"), STOPPED);
    const other = "(self.signal = AbortSignal.timeout(1000)).onabort = () => { for (;;); };";
    assert.equal(await visitor.type(other), "Done");
    await visitor.sees("#problems", STOPPED);
    assert.equal(await visitor.status(), "Failed");
  });

  test("whatever it prints stays text", async (t) => {
    const visitor = await visit(t, "#sample=power");
    const html = "<b id=made>bold</b>";
    await visitor.type(`${IMPORTS}const html = "${html}";
      console.log(html); run(bracket(html)); throw new Error(html);`);
    assert.equal(await visitor.printed(), html);
    assert.equal(await visitor.text("#problems"), `Line 4: Error: ${html}`);
    assert.equal(await visitor.hover(".cm-lintRange", ""), `Error: ${html}`);
    assert.deepEqual(await visitor.texts("#made"), []);
  });

  test("it cannot fetch, even from the page's own server", async (t) => {
    const visitor = await visit(t, "#sample=power");
    const origin = await visitor.page.evaluate("location.origin");
    await visitor.type(`console.log((await fetch("${origin}")).status);`);
    assert.match(await visitor.text("#problems"), /TypeError: (Failed to fetch|NetworkError)/);
  });
}
