// Async calls unfold, and every effect keeps its microtask tick.
import { shareUnfolded } from "./compare-random.js";
import { compareEveryWay } from "./compare-ticks.js";
import { programWithAwaits } from "./random-pauses.js";

const thenable = (settle) => ({ then: (...both) => settle(...both) });

/** A promise that is rejected must count as handled, even in a call that never looks at it. */
const rejected = (reason) => {
  const promise = Promise.reject(reason);
  promise.catch(() => {});
  return promise;
};

const INPUTS = () =>
  [
    1,
    Promise.resolve(2),
    rejected(3),
    0,
    null,
    { a: 4 },
    thenable((resolve) => resolve(Promise.resolve(5))),
    thenable((_, reject) => reject(6)),
    thenable(() => {
      throw 7;
    }),
    new (class extends Promise {})((resolve) => resolve(8)),
  ].map((x) => [x, 9]);

const UNFOLDED = {
  "a result that is returned": `async function f(x) { return x; } async function main(x) { log(await f(1)); log(await f(x)); return x; }`,
  "a result that is awaited": `async function f(x) { return log(await x); } async function g(x) { return await f(x); } async function main(x) { return [await g(x), await g(2)]; }`,
  "an error before and after an await": `async function f(x, waits) { if (waits) await 0; throw x; }
    async function main(x) { for (const waits of [false, true]) try { await f(1, waits); } catch (e) { log(e); } await f(typeof x); }`,
  "an error in a parameter": `async function f({ a }, b = log(a)) { return b; }
    async function main(x) { try { return await f(x); } catch (e) { return log(e.name); } }`,
  "finally that awaits and overrides": `async function f(x) { try { return await x; } finally { log(await 1); if (!x) return "other"; } }
    async function main(x) { try { log(await f(x)); } finally { await f(2); log("left"); } }`,
  "a returned promise, which its own handler misses": `async function f(x) { try { return x; } catch { log("never"); } finally { log("left"); } }
    async function main(x) { try { log(await f(x)); } catch (e) { log(["caught", e]); } }`,
  "objects that the call makes": `async function f(x) { const made = { x }; await made; return made; }
    async function main(x) { const made = await f(x); log(1); return (await made) === made; }`,
  "a loop over an early list": `const steps = [async (x) => x, async (x) => [await x], (x) => x];
    async function main(x) { for (const step of steps) x = log(await step(x)); return x; }`,
  "early data that changes during an await": `const box = { n: 0 }; async function f(x) { const before = box.n; await x; return [before, box.n]; }
    const bump = () => box.n++;
    async function main(x) { if (!x) late(Promise.resolve()).then(bump); return log(await f(x)); }`,
  "methods and arrows": `const o = { n: 1, async m(x) { return await (async () => [this.n, arguments.length, await x])(); } }; async function main(x) { return log(await o.m(x, 2)); }`,
};

const OTHERS = {
  "calls that run side by side": `async function f(name, x) { log(name); await x; log(name); return name; }
    async function main(x) { const a = f("a", 1), b = f("b", x); b.catch(log); log(await a); return await Promise.all([b, f("c", 0)]); }`,
  "a call that is returned": `async function f(x) { return await x; } async function g(x) { return f(x); } const h = (x) => g(x); async function main(x) { log(await h(x)); return g(x); }`,
  "a call from plain code": `async function f(x) { log(x.a); return log(await x); } function main(x) { const promise = f(x); log("after"); return promise; }`,
  "a thenable that the call makes": `async function f(x) { return { then(resolve) { log("then"); resolve(x); } }; } async function main(x) { log(await f(x)); }`,
  "a getter for then": `async function f(x) { return { get then() { log("read"); if (!x) throw 1; } }; } async function main(x) { try { await f(x); } finally { log("left"); } }`,
  "a then that appears between two ticks": `async function f(x) { const made = {}; Promise.resolve().then(() => (made.then = (resolve) => resolve(log("then")))); return made; }
    async function main(x) { log(await f(x)); }`,
  "a then that is inherited later": `class Box {} async function f() { return new Box(); }
    async function main(x) { if (x === 0) Box.prototype.then = (resolve) => resolve(5); if (x === null) delete Box.prototype.then; log(await f()); log(await new Box()); }`,
  "a promise with a getter for constructor": `async function f(x) { return x; }
    async function main(x) { const promise = Object.defineProperty(Promise.resolve(1), "constructor", { get: () => (log("read"), Promise) }); log(await promise); log(await f(promise)); }`,
  "late recursion": `async function down(n, x) { return n > 0 ? log(await down(n - 1, x)) : x; } async function main(x, y) { return await down(y - 6, x); }`,
  "a late loop": `async function f(x, i) { if (i === 2) await x; return i; } async function main(x, y) { let sum = 0; for (let i = 6; i < y; i++) sum += log(await f(x, i - 6)); return sum; }`,
  callbacks: `const list = [1, 2]; async function main(x) { return await Promise.all(list.map(async (n) => log([n, await x]))); }`,
  "call, apply and bind": `async function f(x) { return log(await x); } async function main(x) { await f.call(null, 1); await f.apply(null, [2]); await Reflect.apply(f, null, [3]); return await f.bind(null, x)(); }`,
  "a getter that is an async function": `const o = Object.defineProperty({}, "p", { get: async function () { await 0; return 1; } }); async function main() { log(await o.p); log(await o.p); }`,
  "a generator that lives across awaits": `function* g(x) { try { yield x; yield 2; } finally { log("left"); } } async function main(x) { for (const item of g(x)) log(await item); }`,
  "an async generator": `async function* g(x) { yield x; } async function f(x) { for await (const item of g(x)) log(item); } async function main(x) { log(await g(1).next()); await f(x); }`,
  "a closure that gets out": `let last; async function main(x) { const old = last; let n = 0; last = async () => log([await x, n++]); await last(); return await old?.(); }`,
  new: `async function f() {} async function main(x) { return x ? await f() : await new f(); }`,
};

/** This takes in the awaits of `main`. The plain root of the other tests calls an async variant. */
const root = "async (x, y) => await entry.main(x, y)";

test.each(Object.entries(UNFOLDED))("unfolds %s", async (_name, source) => {
  const { left, unfolded } = await compareEveryWay(source, INPUTS, { root });
  expect(left).toEqual([]);
  expect(unfolded).toBeGreaterThan(1);
});

test.each(Object.entries(OTHERS))("is right for %s", async (_name, source) => {
  expect((await compareEveryWay(source, INPUTS)).unfolded).toBeGreaterThan(0);
});

test.each([
  ["while their early data is changed", "1-4", { meddling: 0.2 }],
  ["while they learn", "5-6", { pace: 1000, calls: 20 }],
])("random programs, %s", async (_name, range, options) => {
  const program = programWithAwaits;
  expect(await shareUnfolded(range, { program, ...options })).toBeGreaterThan(0.7);
});
