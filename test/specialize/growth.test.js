// Specializing always ends, and its code is no more than linear in the early data.
import { compare, specializeSource } from "./support.js";

const SMALL = () => [0, 1, 2, 5].map((x) => [x, 1]);
const lines = (count, line) => Array.from({ length: count }, (_, at) => line(at)).join("\n");

describe("what would never end", () => {
  test.each([
    ["an empty loop", `for (;;);`],
    ["a loop that counts", `for (let i = 0; ; i++) log(i);`],
    ["a loop that fills an array", `const all = []; while (true) all.push(all.length);`],
    ["a loop that doubles a string", `let s = "ab"; for (;;) s += s;`],
    ["a loop that squares a number", `let n = 3n; for (;;) n *= n;`],
    ["a loop over a list that grows", `const l = [{}]; for (const item of l) l.push({ item });`],
    ["a recursion that stands still", `const f = (v) => f(v); return f(1);`],
    ["a recursion that counts", `const f = (n) => f(n + 1) + f(n + 2); return f(0);`],
    ["a recursion that builds a list", `const f = (l) => f({ l }); return f(null);`],
    [
      "a recursion that wraps a closure",
      `const f = (k) => f((v) => k(v + 1)); return f((v) => v);`,
    ],
    ["a constructor that calls itself", `return new Node(0);`],
    ["a pattern that backtracks", `return new RegExp("^(a+)+$").test("a".repeat(60) + "!");`],
    ["a huge power", `return 7n ** 4000000000n;`],
    [
      "a huge string",
      `return "ab".repeat(2 ** 27).replaceAll("a", "$'").length + "a".padEnd(2 ** 29).length;`,
    ],
    ["a huge array", `return new Array(2 ** 31).fill(0).concat(Array.from({ length: 2 ** 30 }));`],
  ])("%s, on a path that is not taken", async (_name, body) => {
    const source = `function Node(n) { this.next = new Node(n + 1); } function main(x) { if (x === "never") { ${body} } return x + (2 + 3); }`;
    const { text } = await compare(source, SMALL, { maxSteps: 200_000 });
    expect(text).toContain("x + 5");
  });

  test("a recursion that no variant can serve ends with the budget", async () => {
    const source = `const f = (...a) => f(...a, 1); const main = (x) => (x === "never" ? f() : x + (2 + 3));`;
    const { explanation } = await compare(source, SMALL, { maxSteps: 200_000 });
    expect(String(explanation)).toContain("the budget has run out");
  });

  test.each([
    ["a counter", `const f = (n, i) => (n > 0 ? f(n - 1, i + 1) : i);`, "0"],
    ["a path", `const f = (n, path) => (n > 0 ? f(n - 1, path + "/a") : path);`, '""'],
    ["a list", `const f = (n, list) => (n > 0 ? f(n - 1, { n, list }) : list);`, "null"],
    [
      "a continuation",
      `const f = (n, k) => (n > 0 ? f(n - 1, (v) => k(v * n)) : k(1));`,
      "(v) => v",
    ],
  ])("%s that grows under a late test becomes late", async (_name, f, start) => {
    const { text } = await compare(`${f} const main = (x) => f(x, ${start});`, SMALL);
    expect(text).toMatch(/const f = /);
    expect(text.length).toBeLessThan(900);
  });
});

describe("the size of the code", () => {
  function growth(program, from) {
    const [small, large] = [from, 2 * from].map(
      (count) => specializeSource(program(count)).text.replace(/[\s\d]/g, "").length,
    );
    return large / small;
  }

  test.each([
    [
      "late tests in a row",
      (n) =>
        `function main(x) { let a = 0, o = { k: 0 }; ${lines(n, (i) => `if (x[${i}]) { a += ${i}; o.k++; } else a--;`)} return a + o.k; }`,
    ],
    [
      "late tests that fill an array",
      (n) =>
        `function main(x) { const l = []; ${lines(n, (i) => `if (x[${i}]) l.push(${i});`)} return l; }`,
    ],
    [
      "cases that fall through",
      (n) => `function main(x) { switch (x) { ${lines(n, (i) => `case ${i}: log(${i});`)} } }`,
    ],
    [
      "finalizers inside each other",
      (n) =>
        `function main(x) { ${lines(n, (i) => `try { if (x[${i}]) return ${i};`)} ${lines(n, (i) => `} finally { log(${i}); }`)} }`,
    ],
    [
      "functions that each call the next twice",
      (n) =>
        `${lines(n, (i) => `const f${i} = (x) => f${i + 1}(x.a) + f${i + 1}(x.b);`)} const f${n} = (x) => x; const main = f0;`,
    ],
    [
      "early data that shares its parts",
      (n) =>
        `let t = null; for (let i = 0; i < ${n}; i++) t = [t, t]; const f = (t, x) => (t ? f(t[0], x.a) + f(t[1], x.b) : x); const main = (x) => f(t, x);`,
    ],
  ])("forty %s give linear code", (_name, program) => {
    expect(growth(program, 40)).toBeLessThan(2.3);
  });

  test("an array that grows, with a late exit after each element", () => {
    const program = (n) => `const rules = Array.from({ length: ${n} }, (_, k) => ({ k }));
      function main(x) { const out = []; for (const { k } of rules) { out.push(x[k]); if (x[k] < 0) break; } return out; }`;
    expect(growth(program, 200)).toBeLessThan(2.3);
  });

  test("a long loop over numbers is kept, and a short one unrolled", async () => {
    const source = (n) =>
      `function main(x) { let s = 0; for (let i = 0; i < ${n}; i++) s += x * i; return s; }`;
    expect((await compare(source(8), SMALL)).text).not.toContain("while");
    expect((await compare(source(1e5), SMALL)).text).toContain("while (i < 100000)");
  });
});

test("a loop that pushes 50,000 numbers is kept", async () => {
  const source = `function main(x) { const all = []; for (let i = 0; i < 50000; i++) all.push(i * 3); return all[x]; }`;
  expect((await compare(source, SMALL)).text.length).toBeLessThan(400);
});

describe("the budget", () => {
  const source = `const rules = Array.from({ length: 300 }, (_, k) => ({ k })); const add = (x, rule) => x + rule.k;
    function main(x) { for (const rule of rules) x = add(x, rule); return x; }`;

  test.each([{ maxSteps: 500 }, { maxSize: 50 }])(
    "past %j the rest stays as it is",
    async (options) => {
      const { explanation } = await compare(source, SMALL, options);
      expect(explanation.map(({ reason }) => reason)).toContain("the budget has run out");
    },
  );

  test("within it nothing does", async () => {
    expect([...(await compare(source, SMALL)).explanation]).toEqual([]);
  });
});

test("early data that is deeper than the stack is unfolded in part", async () => {
  const source = `let list = null; for (let k = 0; k < 2000; k++) list = { k, list };
    const sum = (list, x) => (list ? sum(list.list, x) + x * list.k : 0); const main = (x) => sum(list, x);`;
  const { explanation } = await compare(source, SMALL, { maxSteps: 1e7 });
  expect(explanation.unfolded).toBeGreaterThan(200);
  expect(String(explanation)).toContain("call `sum`: it is too deep");
});

test("a large function is split, with its jumps and its variables", async () => {
  const source = `const rules = Array.from({ length: 1500 }, (_, k) => ({ k }));
    function main(x) { let s = 0; all: { for (const { k } of rules) { s += x * k; if (s === 4950) return "a"; if (s > 3e6) break all; } s = -s; } return s; }`;
  const { text } = await compare(source, SMALL, { maxSteps: 1e7 });
  expect(text.match(/const piece\d* = /g).length).toBeGreaterThan(2);
});

test("so is a long loop of bytecode", async () => {
  const source = `const code = Array.from({ length: 900 }, (_, k) => (k % 3 ? { add: k } : { skip: k % 7 }));
    function main(x) { let total = 0; for (let pc = 0; ; ) { const op = code[early(pc++)];
      if (!op) { if (x-- > 0) pc = 0; else return total; } else if (op.add) total += op.add * x; else if (total % 7 === op.skip) pc++; } }`;
  const { work } = await compare(source, SMALL);
  expect(work).toContain("piece");
  expect(work).not.toContain("code$");
});
