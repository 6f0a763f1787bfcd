import { stripVTControlCharacters } from "node:util";
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";

const IMPORTS =
  'import { $, bracket, hoist, jit, lambda, letIn, letScope, lift, recursive, run, show, switchOn } from "staged-js";\n';

/** The build error's first paragraph, or "accepted". The source begins on line 2. */
function verdict(source, separability = "strict") {
  try {
    transformSync(IMPORTS + source, {
      filename: "generator.ts",
      configFile: false,
      code: false,
      parserOpts: { plugins: ["typescript"] },
      plugins: [[staged, { separability, backend: "eval" }]],
    });
    return "accepted";
  } catch (error) {
    return stripVTControlCharacters(error.message)
      .replace(/^.*?\[staged-js/, "[staged-js")
      .split(/\n[> ] +\d* \|/)[0];
  }
}

/** A module in which `statements` run in an escape, with `c` for the code of a bound variable. */
const inEscape = (before, statements) =>
  `${before}\nbracket((x) => $(((c) => { ${statements}; return c; })(bracket(x))));`;

const ASSIGNED = /\/inseparable][^]*code is assigned to/;
const STORED = /\/inseparable][^]*(stores (what may be )?code in|code is stored in)/;
const THROWN = /\/inseparable][^]*an exception with code/;
const PERSISTED = /\/inseparable][^]*a bracket persists/;
const RUN = /\/inseparable][^]*runs code/;
const PASSED = /\/inseparable][^]*code is passed to/;

describe("Mint's leaks (section 3.2)", () => {
  const assignment = "let x; bracket.block(() => { const y = 1; const z = $((x = bracket(y))); });";

  test("an assignment", () => expect(verdict(assignment)).toMatch(ASSIGNED));

  test("the check is off by default", () => expect(verdict(assignment, "off")).toBe("accepted"));

  test("an exception", () => {
    const source = `
      class Container extends Error { constructor(code) { super(); this.code = code; } }
      function meth(c) { throw new Container(c); }
      bracket.block(() => { let y; $(meth(bracket(y))); });`;
    expect(verdict(source)).toMatch(THROWN);
  });

  test("a persisted closure (figure 3)", () => {
    const source = `
      class Persister { static persist(f) { return bracket(f.call()); } }
      bracket({ call(y) { return $(Persister.persist({ call() { return bracket(y); } })); } }.call(1));`;
    expect(verdict(source)).toMatch(PERSISTED);
  });
});

describe("Mint's programs (section 4)", () => {
  test.each([
    [
      "persisted commands",
      `class Command { run() {} }
       const first = new Command();
       bracket((x) => $((() => { const second = new Command(); return bracket((first.run(), second.run())); })()));`,
    ],
    [
      "the interpreter",
      `class Int { constructor(v) { this.v = v; } eval() { const v = this.v; return bracket(v); } }
       class Var { constructor(s) { this.s = s; } eval(e) { return e.get(this.s); } }
       class Add {
         constructor(l, r) { this.l = l; this.r = r; }
         eval(e, f) { return bracket($(this.l.eval(e, f)) + $(this.r.eval(e, f))); }
       }
       class App {
         constructor(s, body) { this.s = s; this.body = body; }
         eval(e, f) { return bracket($(f.get(this.s))($(this.body.eval(e, f)))); }
       }
       const empty = { get(name) { throw new Error("unbound " + name); } };
       const ext = (env, x, v) => ({ get: (y) => (x === y ? v : env.get(y)) });
       const body = new Add(new Var("x"), new App("id", new Int(1)));
       run(bracket(function self(p) {
         return $(body.eval(ext(empty, "x", bracket(p)), ext(empty, "id", bracket(self))));
       }));`,
    ],
    [
      "loop unrolling",
      `function unroll(start, stop, step, iter) {
         let c = bracket.block(() => {});
         for (let x = start; x < stop; x += step) c = bracket.block(() => { $(c); $(iter.iteration(x)); });
         return c;
       }
       class Increment {
         constructor(cell) { this.cell = cell; }
         iteration(i) { return bracket.block(() => { $(this.cell).value += i; }); }
       }
       bracket((cell) => { $(unroll(0, 8, 2, new Increment(bracket(cell)))); });`,
    ],
    [
      "the serializer",
      `const write = (value) => console.log(value);
       function serialize(type, object) {
         if (type.name === "int") return bracket.block(() => { write($(object)); });
         let result = bracket.block(() => {});
         for (const field of type.fields)
           result = bracket.block(() => { $(result); $(serialize(field.type, bracket($(object)[field.name]))); });
         return result;
       }
       export const serializer = (type) => bracket((object) => { $(serialize(type, bracket(object))); });`,
    ],
  ])("%s", (_, source) => expect(verdict(source)).toBe("accepted"));
});

describe("in an escape", () => {
  test.each([
    ["let o;", "o = c", ASSIGNED],
    ["let o;", "o ??= c", ASSIGNED],
    ["let o;", "o = bracket(1)", ASSIGNED],
    ["let o;", "o = { deep: [new Set([c])] }", ASSIGNED],
    ["let o;", "o = () => c", ASSIGNED],
    ["let o;", "o = String.bind(null, c)", ASSIGNED],
    ["let o;", "o = () => bracket(x)", ASSIGNED],
    ["let o;", "[o] = [c]", ASSIGNED],
    ["let o;", "({ a: { b: o = 1 } } = { a: { b: c } })", ASSIGNED],
    ["let o;", "({ ...o } = { c })", ASSIGNED],
    ["let o;", "for (o of [c]);", ASSIGNED],
    ["let o;", "const l = []; o = l; l.push(c)", ASSIGNED],
    ["let o;", "o = hoist(c)", ASSIGNED],
    ["let o;", "o = [1].map(() => c)", ASSIGNED],
    ["let o;", "o = [1, c].reverse()[0]", ASSIGNED],
    ["let o;", "o = Object.fromEntries(Object.entries({ c })).c", ASSIGNED],
    ["let o;", "for (const [, v] of new Map([[1, c]])) o = v", ASSIGNED],
    ["let o;", "try { throw c; } catch (e) { o = e; }", ASSIGNED],
    ["let o; function* g(v) { yield v; }", "for (const v of g(c)) o = v", ASSIGNED],
    ["let o; const f = async (v) => v;", "f(c).then((v) => (o = v))", ASSIGNED],
    ["let o; function f() { o = arguments[1]; }", "f(1, c)", ASSIGNED],
    ["let o; const f = (...a) => (o = a);", "f(...[1, c])", ASSIGNED],
    ["let o; const f = (_, v) => (o = v);", "f`${c}`", ASSIGNED],
    ["let o; function f(v) { o = v; }", "f.call(null, c)", ASSIGNED],
    ["let o; function f(v) { o = v; }", "f.apply(null, [c])", ASSIGNED],
    ["let o; function f(a, v) { o = v; }", "f.bind(null, 1)(c)", ASSIGNED],
    ["let o; const t = { set v(v) { o = v; } };", "t.v = c", /inseparable/],
    ["let o;", "o = { get v() { return c; } }.v", ASSIGNED],
    ["let o; const t = { a: (v) => (o = v) };", "t[String(1)](c)", ASSIGNED],
    ["let o; namespace N { export function f(v) { o = v; } }", "N.f(c)", ASSIGNED],
    ["let o;", "'a,b'.split(',').forEach(() => (o = c))", ASSIGNED],
    ["let o;", "'a'.replace(/a/, () => (o = c))", ASSIGNED],
    ["let o;", "[o] = { *[Symbol.iterator]() { yield c; } }", ASSIGNED],
    ["", "undeclared = c", ASSIGNED],
    ["", "globalThis.o = c", STORED],
    ["const o = [];", "o.push(c)", STORED],
    ["const o = [];", "o?.unshift(c)", STORED],
    ["const o = [];", "o.splice(0, 0, c)", STORED],
    ["const o = [];", "o[o.length] = c", STORED],
    ["const o = [];", "const alias = { o }; alias.o.push(c)", STORED],
    ["const o = [];", "Array.prototype.push.call(o, c)", STORED],
    ["const o = [];", "o.push.apply(o, [c])", STORED],
    ["const o = [];", "[c].reduce((all, v) => (all.push(v), all), o)", STORED],
    ["const o = { l: [] };", "({ ...o }).l.push(c)", STORED],
    ["const o = new Map();", "o.set('k', c)", STORED],
    ["const o = new WeakMap();", "o.set(c, 1)", STORED],
    ["const o = new Map([[1, []]]);", "o.get(1).push(c)", STORED],
    ["const o = new Set();", "o.add(c)", STORED],
    ["const o = new Set(), add = o.add.bind(o);", "add(c)", STORED],
    ["const o = Object.create(null);", "o.k = c", STORED],
    ["const o = {};", "[o.k] = [c]", STORED],
    ["const o = {};", "Object.assign(o, { c })", STORED],
    ["const o = {};", "Object.defineProperty(o, 'k', { value: c })", STORED],
    ["const o = {};", "Reflect.set(o, 'k', c)", STORED],
    ["const o = JSON.parse('{}');", "o.a.push(c)", STORED],
    ["function f() {}", "f.cache = c", STORED],
    ["class B { #l = []; add(v) { this.#l.push(v); } } const b = new B();", "b.add(c)", STORED],
    ["class B { static l = []; constructor(v) { B.l.push(v); } }", "new B(c)", STORED],
    [
      "class B { constructor(private l) {} f(v) { this.l.push(v); } } const l = [];",
      "new B(l).f(c)",
      STORED,
    ],
    [
      "class A { f(v) { this.v = v; } } class B extends A { f(v) { super.f(v); } } const b = new B();",
      "b.f(c)",
      STORED,
    ],
    ["class E extends Map {} const e = new E();", "e.set(1, c)", STORED],
    [
      "function B() {} B.prototype.f = function (v) { this.v = v; }; const b = new B();",
      "b.f(c)",
      STORED,
    ],
    [
      "const memo = (f) => { const m = new Map(); return (k) => m.set(k, f(k)).get(k); }; const g = memo((k) => bracket(k));",
      "g(1)",
      STORED,
    ],
    ["", "throw c", THROWN],
    ["", "throw new Error('no', { cause: c })", THROWN],
    ["", "throw Object.assign(new Error('no'), { c })", THROWN],
    ["", "try { throw c; } finally {}", THROWN],
    ["", "try { throw c; } catch (e) { throw e; }", THROWN],
    ["", "const f = () => c; bracket(f())", PERSISTED],
    ["", "const o = { c }; bracket(o)", PERSISTED],
    ["", "bracket(run(c))", PERSISTED],
    ["", "run(c)", RUN],
    ["const f = () => run(bracket(1));", "f()", RUN],
    ["const go = run;", "[c].map(go)", RUN],
    ["const f = jit({ key: () => 1, generate: () => bracket(() => 1) });", "f()", RUN],
    ["", "setTimeout(() => c)", PASSED],
  ])("%s %s is refused", (before, statements, expected) =>
    expect(verdict(inEscape(before, statements))).toMatch(expected),
  );

  test.each([
    ["let n = 0;", "n++; n += 2; n = n * 2"],
    ["const o = [];", "o.push(show(c), `${c}`, typeof c, [c].length, { n: 1 }, () => 1)"],
    ["const o = [];", "for (const [k] of Object.entries({ c })) o.push(k)"],
    ["const o = [];", "for (const [k, v] of [['a', c]]) o.push(k)"],
    ["const o = [];", "o.push(...new Map([['a', c]]).keys())"],
    ["const o = [];", "const { name } = { name: 'a', c }; o.push(name)"],
    ["const o = [];", "[c].forEach((v, index) => o.push(index))"],
    ["const o = [];", "o.push(c && 1)"],
    ["const o = [bracket(1)];", "o.slice().push(c); [...o].push(c); o.concat(c); o.includes(c)"],
    ["const o = new Map();", "new Map(o).set('a', c); o.has(c); o.get(c); o.delete(c)"],
    ["const o = { l: [] };", "({ ...o, l: [] }).l.push(c); Object.create(o).v = c"],
    ["const o = {};", "Object.assign({}, o, { c })"],
    ["", "let all = c; all = bracket($(all) + 1); const l = []; l.push(c); l[1] = c"],
    ["", "const l = []; [1, 2].forEach(() => l.push(c))"],
    ["class B { l = []; add(v) { this.l.push(v); return this; } }", "new B().add(c).add(c)"],
    ["class A { f(v) { A.v = v; } } class B extends A { f() {} }", "new B().f(c)"],
    ["const make = () => ({ l: [] }); const outer = make();", "make().l.push(c); outer.l.push(1)"],
    ["", "try { throw c; } catch {}"],
    ["", "if (!c) throw new TypeError(`bad ${show(c)}`)"],
    ["", "console.log(c); JSON.stringify(c); Array.isArray(c)"],
    ["", "const o = { c, n: 1 }; bracket(o.n)"],
    ["const zero = bracket(0); const f = () => [zero].at(0);", "bracket(f())"],
    ["", "const n = 1; const f = () => n; bracket(f())"],
    ["", "bracket(run(bracket(1)))"],
    ["", "switchOn(c, [[1, lift(2)]])"],
    ["let f = () => 1;", "for (;;) f = f.bind(null); f(c)"],
  ])("%s %s is accepted", (before, statements) =>
    expect(verdict(inEscape(before, statements))).toBe("accepted"),
  );
});

describe("what counts as under a binder", () => {
  test.each([
    "bracket.block(() => { $((o = bracket(1))); let y; })",
    "bracket(function () { return $((o = bracket(this))); })",
    "bracket.block(() => { for (;;) $((o = bracket.break())); })",
    "bracket(() => { try {} catch (e) { $((o = bracket(e))); } })",
    "letIn(bracket(1), (v) => (o = v))",
    "lambda(2, ([a]) => (o = a))",
    "letScope((bind) => (o = bind(bracket(1))))",
    "recursive((key, self) => (o = self(key)))",
    "bracket.open(({ y }) => $((o = bracket(y))))",
    "bracket.block(() => { let { n } = $.declare(d); $((o = bracket(n))); })",
    "bracket.declare(() => { let n = $((o = bracket(1))); return { n }; })",
    "bracket((y) => $((o = bracket(y)), { y }))",
    "bracket(() => { let p; return bracket((y) => $((p = bracket(y)))); })",
    "export default () => bracket((y) => $((o = bracket(y))))",
    "class G { f() { return bracket((y) => $((o = bracket(y)))); } }",
    "test('', () => bracket((y) => $((o = bracket(y)))))",
  ])("%s", (source) => expect(verdict(`let o;\n${source}`)).toMatch(ASSIGNED));

  test.each([
    "o = bracket((y) => y); run(o)",
    "bracket(1 + $((o = bracket(2))))",
    "bracket(() => $(lift(run(bracket(1)))))",
    "bracket([$((o = bracket(2))), (y) => y])",
    "letIn((o = bracket(1)), (v) => v)",
    "letScope((bind) => bind(bind(bracket(1))))",
    "lambda(2, (parameters) => (parameters.push(bracket(1)), parameters[0]))",
    "bracket((y) => { const l = []; l.push(y); })",
  ])("not %s", (source) => expect(verdict(`let o;\n${source}`)).toBe("accepted"));

  test("an escape's locals are outer to a binder inside it", () => {
    const statements = "const l = []; bracket((y) => $((l.push(bracket(y)), c)))";
    expect(verdict(inEscape("", statements))).toMatch(/`y` is bound[^]*`l.push` stores/);
  });

  test("`bind` cannot take code out from under a further binder", () =>
    expect(verdict("letScope((bind) => bracket((y) => $(bind(bracket(y)))))")).toMatch(STORED));

  test("recursion does not make an older list the escape's own", () => {
    const source = `function nest(n, older) {
      const mine = [];
      return bracket((x) => $((older?.push(bracket(x)), n ? nest(n - 1, mine) : bracket(x))));
    }
    nest(2);`;
    expect(verdict(source)).toMatch(STORED);
  });

  test("a yield leaves the escape", () =>
    expect(
      verdict("function* g() { return bracket(function* (x) { $(yield bracket(x)); }); }"),
    ).toMatch(/code is yielded/));
});

describe("an exported generator's parameters", () => {
  const exported = (expression) => `export const f = (p) => bracket((x) => $(${expression}));`;

  test.each([
    "p.push(bracket(x))",
    "p.seen.add(bracket(x))",
    "(p.last = bracket(x))",
    "p.out.push(p.make(bracket(x)))",
  ])("%s is refused", (expression) => expect(verdict(exported(expression))).toMatch(STORED));

  test.each([
    "p(bracket(x))",
    "p.add(bracket(x), bracket(1))",
    "p.fields.map((field) => (p.seen.add(field), bracket(x[field.name])))",
    "p.fields.map(() => bracket(x)).push(bracket(x))",
  ])("%s is accepted", (expression) => expect(verdict(exported(expression))).toBe("accepted"));

  test("may be scopes that make children", () => {
    const source = `class Scope {
      names = new Map();
      child() { return new Scope(); }
      define(c) { this.names.set("x", c); }
    }`;
    expect(verdict(source + exported("p.child().define(bracket(x))"))).toBe("accepted");
    expect(verdict(source + exported("p.define(bracket(x))"))).toMatch(STORED);
  });

  test("may be instances of the module's classes", () => {
    const source = `let o; export class Var { compile(c) { return (o = c); } }`;
    expect(verdict(source + exported("p.compile(bracket(x))"))).toMatch(ASSIGNED);
  });
});

describe("a helper is judged for each call", () => {
  const helpers = `const log = [];
const append = (list, value) => { list.push(value); return value; };
const note = (value) => append(log, value);
const id = (value) => value, same = (value) => id(value);`;

  test.each([
    "note(1); append([], c)",
    "note(same(1)); same(c)",
    "note(same({ n: 1 })); same({ c })",
    "const each = (l, f) => l.forEach(f); each([1], note); each([c], id)",
  ])("%s is accepted", (statements) =>
    expect(verdict(inEscape(`${helpers} note(bracket(1));`, statements))).toBe("accepted"),
  );

  test("the error shows the binder, the calls and the leak", () => {
    const source = `${helpers}
bracket((x) => $(lift(note(1))) + $(note(bracket(x))));`;
    expect(verdict(source)).toBe(
      `[staged-js/inseparable] Code could leave the scope of its variables.
  generator.ts:6:10: \`x\` is bound here
  generator.ts:6:37: \`note\` is called
  generator.ts:4:25: \`append\` is called
  generator.ts:3:35: \`list.push\` stores code in an object from outside
Return the code instead, or keep it in a variable that the escape declares.`,
    );
  });
});

describe("a @separable declaration", () => {
  const marked = (declaration) => `const log = [];\n/** @separable */\n${declaration}`;

  test.each([
    "export function f(c) { log.push(c); }",
    "export const f = (c: Code<number>) => { throw c; };",
    "export default function (c, list) { list.push(c); }",
    "export const f = (c) => run(c);",
    "export const f = (thunk) => bracket(thunk());",
    "export const f = () => (c) => log.push(c);",
    "export const f = () => { const l = []; return { add: (c) => l.push(c) }; };",
    "export const f = { a: { b(c) { log.push(c); } } };",
    "export class F { add(c) { this.c = c; } }",
    "export const f = [wrap((c) => c), wrap(run)]; function wrap(g) { return (c) => g(c); }",
    "export function f(c: Code): void; export function f(c) { log.push(c); }",
    "export function f<T>(c: T) { log.push(c); }",
    "export function f(c: Box) { log.push(c); } interface Box { items: Code[] }",
    "exports.f = (c) => log.push(c);",
  ])("%s is refused", (declaration) =>
    expect(verdict(marked(declaration))).toMatch(
      /^\[staged-js\/not-separable] `(\w|\.)+` is marked/,
    ),
  );

  test.each([
    "export const f = (x, k) => bracket($(x) * k);",
    "export const f = (c, k) => { const l = [c]; l.push(k(c)); return l; };",
    "export function f(c, n: number) { log.push(n); }",
    "/** @param {string[]} names */ export function f(c, names) { log.push(names[0]); }",
    "export function f(s: Schema) { log.push(s); } interface Schema { items?: Schema[]; type: 'a' | 'b' }",
    "export function f(c, name) { log.push(String(name), name.length, name as string); throw new Error(name); }",
    "export const f = (g: (n: number) => number, c) => bracket(g($(c)));",
    "export class F { constructor(c) { this.c = c; } get() { return new F(this.c); } #own(c) { this.c = c; } }",
    "export const f = (c) => ({ next: () => f(c) });",
  ])("%s is accepted", (declaration) => expect(verdict(marked(declaration))).toBe("accepted"));

  test("can be a method", () => {
    const source = "export class F { /** @separable */ add(c) { this.c = c; } }";
    expect(verdict(source)).toMatch(/`add` is marked @separable/);
  });
});

describe("large modules", () => {
  const lines = (count, line) =>
    Array.from({ length: count }, (_, index) => line(index)).join("\n");

  test("calls that double at each of 200 levels", () => {
    const helpers = `const log = []; const f0 = (v) => v;
      ${lines(200, (n) => `const f${n + 1} = (v) => f${n}(f${n}(v));`)}`;
    expect(verdict(inEscape(helpers, "log.push(f200(1)); f200(c)"))).toBe("accepted");
    expect(verdict(inEscape(helpers, "log.push(f200(c))"))).toMatch(STORED);
  });

  test("a table of 100 handlers that call each other", () => {
    const handler = (n) =>
      `h${n}: (node, env) => letIn(go(node.a, env), (v) => go(node.b, new Map(env).set(node.name, v))),`;
    const module = (
      last,
    ) => `const seen = [], table = { ${lines(100, handler)} last: (node, env) => ${last} };
      export const go = (node, env) => table[node.type](node, env);`;
    expect(verdict(module("env.get(node.name)"))).toBe("accepted");
    expect(verdict(module("seen.push(env.get(node.name))"))).toMatch(STORED);
  });
});

test("the runtime's helpers are known even if the file uses their names", () => {
  const source = `const _supply = 0, _openFragment = 0;
    const open = bracket.open(({ y }) => y + 1);
    bracket((y) => $(open, { y }));`;
  expect(verdict(source)).toBe("accepted");
});
