// Generators unfold, and behave as the original's do, also once they have got out.
import { shareUnfolded } from "./compare-random.js";
import { compareEveryWay } from "./compare-ticks.js";
import { programWithGenerators } from "./random-pauses.js";
import { specializeSource } from "./support.js";

const INPUTS = () => [2, 0, 1, 3, "a", null].map((x) => [x, 7]);

const GUARDED = `function* guarded(x) { try { log(yield 1); log(yield x); } catch (e) { yield ["caught", e]; } finally { log("left"); if (x) yield "last"; } return "end"; }`;

const UNFOLDED = {
  "what is sent, and steps past the end": `function* g(a) { const b = yield a; return (yield a + b) + b; }
    function main(x, y) { const it = g(x); return [it.next(1), it.next(y), it.next(3), it.next(4), it.return(5)]; }`,
  "parameters, which run before the first step": `function* g(a = log("default"), { length } = a) { log("body"); yield [length, arguments.length, this]; }
    function main(x) { const it = g.call(5, x || undefined, x); log("made"); return it.next(); }`,
  "throw and return before the start": `${GUARDED}
    function main(x) { const [a, b] = [guarded(x), guarded(x)]; try { a.throw(x); } catch (e) { log(e); } return [a.next(), b.return(x), b.next()]; }`,
  "throw into a handler": `${GUARDED}
    function main(x) { const it = guarded(x); return [it.next(), it.throw(x), it.next(), it.next(), it.next()]; }`,
  "return through a finally that yields": `${GUARDED}
    function main(x) { const it = guarded(x); return [it.next(), it.return(x), x === 1 ? it.return(9) : it.next(), it.next()]; }`,
  "an error, which ends it": `function* g(x) { yield x.length; yield 2; }
    function main(x) { const it = g(x); try { it.next(); } catch (e) { log(e.name); } return it.next(); }`,
  "for…of that is left early": `${GUARDED}
    function main(x) { for (const item of guarded(x)) { if (item === 2) break; if (item === 3) throw item; if (!item) return item; } return "all"; }`,
  "spread and patterns": `${GUARDED}
    function main(x) { const [a] = guarded(x), [, ...b] = guarded(x); return [a, b, ...guarded(0)]; }`,
  "yield* with all three methods": `${GUARDED} function* outer(x) { try { return log(yield* guarded(x)); } finally { log("outer"); } }
    function main(x) { const [a, b] = [outer(x), outer(x)]; return [a.next(), a.throw(1), a.next(), a.next(), b.next(), b.return(2), b.next()]; }`,
  "yield* to an iterator that lacks methods": `const bare = (x) => ({ [Symbol.iterator]: () => ({ next: (...sent) => ({ value: sent, more: 1 }), return: x ? () => log({}) : null }) });
    function* g(x) { try { yield* bare(x); } catch (e) { yield e.name; } }
    function main(x) { const [a, b] = [g(x), g(x)]; return [a.next(1), a.next(2), a.throw(3), b.next(), b.return(4)]; }`,
  "yield* to results whose `done` is a getter": `const odd = (ends) => { let n = 0; const step = (how) => (sent) => ({ get done() { log(how); if (ends === "a") throw n; return n++ >= ends; }, get value() { return log(sent); } });
      return { [Symbol.iterator]: () => ({ next: step("next"), throw: step("throw"), return: step("return") }) }; };
    function* g(x) { try { log(yield* odd(x)); yield* odd(1); } catch (e) { yield e; } finally { if (x === 1) yield "last"; if (x === 3) return "other"; } }
    function main(x) { const seen = []; for (const how of ["next", "throw", "return"]) { const it = log(g(x)); for (const method of ["next", how, how, how, "next"]) try { seen.push(it[method](how).value); } catch (e) { seen.push(e); } } return seen; }`,
  "recursion over an early tree": `const tree = { kids: [{ kids: [], n: 1 }, { kids: [{ kids: [], n: 2 }], n: 3 }], n: 4 };
    function* walk({ kids, n }, x) { for (const kid of kids) yield* walk(kid, x); yield n + x; }
    const main = (x) => [...walk(tree, x)];`,
  "two that take turns": `function* count(n) { for (;;) n += (yield n) ?? 1; }
    function main(x, y) { const [a, b] = [count(x), count(y)]; for (let i = 0; i < 3; i++) a.next(b.next(a.next().value).value); return [a.next(), b.next()]; }`,
  "closures over the variables of each pass": `function* g(x) { for (let i = 0; i < 2; i++) yield () => x++ + i; }
    function main(x) { const [a, b] = g(x); return [a(), b(), a()]; }`,
  "a method that iterates": `class Pair { constructor(a) { this.a = a; } *[Symbol.iterator]() { yield this.a; yield this.a; } }
    function main(x) { const pair = new Pair(x), seen = []; for (const item of pair) { seen.push(item); pair.a = 5; } return seen; }`,
};

const OTHERS = {
  "one that gets out half-run": `${GUARDED} let last;
    function main(x) { const old = last; last = guarded(x); last.next(); return old && [x ? old.throw(x) : old.return(x), old.next(), old.next()]; }`,
  "one that gets out before its start": `${GUARDED}
    function main(x) { const it = late(guarded(x)); return [it, Object.getPrototypeOf(it) === guarded.prototype, Reflect.ownKeys(it), x ? it.next() : it.return(1), ...it]; }`,
  "one that gets out of a yield*": `${GUARDED} function* outer(x) { return yield* guarded(x); }
    function main(x) { const it = outer(x); it.next(); log(it); return [it.throw(x), it.return(x), it.next()]; }`,
  "a late number of steps": `function* upTo(n) { try { for (let i = 0; i < n; i++) yield i; } finally { log(n); } }
    function main(x) { let sum = 0; for (const a of upTo(x)) for (const b of upTo(a + 1)) sum += b; const it = upTo(9); for (let i = 0; i < x; i++) it.next(); return [sum, it.next()]; }`,
  "late recursion": `function* down(n) { if (n > 0) { yield n; yield* down(n - 1); yield -n; } } const main = (x) => [...down(x)];`,
  "one that calls itself": `function* g(box) { try { box.it[box.method](); } catch (e) { yield e.name; } yield 2; }
    function main(x) { const box = { method: x ? "next" : "return" }; box.it = g(box); return [box.it.next(), box.it.next()]; }`,
  "one that is sent itself": `function* g() { const self = yield; try { self.next(); } catch (e) { yield e.name; } yield 2; }
    function main() { const it = g(); it.next(); return [it.next(it), it.next(), it.next()]; }`,
  "one that reaches itself through a variable": `function* g(f) { try { f(); } catch (e) { yield e.name; } yield 2; }
    function main(x) { let it; const f = () => it.next(); it = g(x ? late(f) : f); return [it.next(), it.next()]; }`,
  "one that reaches itself through another": `function* inner(box) { try { box.outer.next(); } catch (e) { yield e.name; } } function* outer(it) { yield* it; yield 2; }
    function main() { const box = {}; box.outer = outer(inner(box)); return [...box.outer]; }`,
  "a prototype that changes": `function* g() { yield 1; } const first = g.prototype;
    function main(x) { const result = g().next(); g.prototype = x === 1 ? null : x ? { next: () => "other" } : first; return result; }`,
  "a next that is replaced": `function* g() { yield 1; }
    function main(x) { const it = g(); if (x === 1) g.prototype.next = () => ({ done: true }); if (x === 3) delete g.prototype.next; if (!x) it.next = () => ({ done: 1 }); return [...it]; }`,
  "results that yield* passes on unread": `const items = { [Symbol.iterator]() { let n = 0; return { next: () => ({ done: n++ > 1, get value() { return log("value"); } }) }; } };
    function* g() { return yield* items; }
    function main(x) { const it = g(); log(it.next()); if (x) log(it); return [it.next(), it.next()]; }`,
  "yield* to what cannot be iterated": `function* g(x) { yield* x; } const main = (x) => [...g(x)];`,
  "a function that the call makes": `function main(x) { function* g() { yield x++; yield x; } return [...g(), g() instanceof g]; }`,
  "yield inside a pattern": `${GUARDED} function* g(x) { const [a = yield 1, b = yield 2] = guarded(undefined); const { c = yield 3 } = {}; return [a, b, c]; }
    function main(x) { const it = g(x); return [it.next(), x ? it.return(x) : it.next(x), it.next(4)]; }`,
  new: `function* g() {} function main(x) { return x ? g().next() : new g(); }`,
};

test.each(Object.entries(UNFOLDED))("unfolds %s", async (_name, source) => {
  const { left, unfolded } = await compareEveryWay(source, INPUTS);
  expect(left).toEqual([]);
  expect(unfolded).toBeGreaterThan(1);
});

test.each(Object.entries(OTHERS))("is right for %s", async (_name, source) => {
  expect((await compareEveryWay(source, INPUTS)).unfolded).toBeGreaterThan(0);
});

test("a recursion under a late test is seen as one, even after a yield", () => {
  const { text } = specializeSource(OTHERS["late recursion"], { maxSteps: 100_000 });
  expect(text.length).toBeLessThan(3000);
});

test.each([
  ["while their early data is changed", "1-4", { meddling: 0.2 }],
  ["while they learn", "5-6", { pace: 1000, calls: 20 }],
])("random programs, %s", async (_name, range, options) => {
  const program = programWithGenerators;
  expect(await shareUnfolded(range, { program, ...options })).toBeGreaterThan(0.7);
});
