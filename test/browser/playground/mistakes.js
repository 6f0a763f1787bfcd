import assert from "node:assert/strict";
import { test } from "node:test";
import { IMPORTS } from "./visitor.js";

/** Each source has `«»` around what is to be marked. */
const REFUSED = [
  ["bracket((count) => $(«count»));", /variable-before-stage/],
  ["const a = 1;\nconst b = 1 +«*» 2;", /^Line 4: Unexpected token$/],
  ["let twice; let «twice»;", /already been declared/],
  ["«export = 1;»", /only supported when compiling modules to/],
  ["const f = «run.atBuild(bracket(1))»;", /needs a build/],
];

const THROWN = [
  ["const n: number = 1;\nif (n) «missing»();", /^Line 4: ReferenceError: missing/],
  ["console.log(«misspelt»(2));", /misspelt is not defined/],
  ["const never = () => nothing;\nconsole.log(1, [«nothing»]);", /nothing is not defined/],
  ["const f = run(bracket((count) =>\n1 + «cuont»));\nf(1);", /cuont is not defined/],
  ["const f = run(bracket((row) => {\n«throw» row;\n}));\nf(7);", /Uncaught 7/],
  ["const f = run(bracket((n) => {\nif (n) throw n;\nthrow «new» Error();\n}));\nf(0);", /Error/],
  ['try { throw "other"; } catch {}\n«throw» "text";', /Uncaught 'text'/],
  ["const o = { throw: 1 }; o.throw; if (!o) throw 1; «new» Array(-1);", /RangeError/],
  ["const n = 1;\n«bracket»($(n));", /StagingError not-code/],
  ["const c = bracket(1);\nbracket(2 +\n«c»);", /missing-escape: `c` is code/],
  ['«import» "node:fs";', /is not here. You can import staged-js/],
];

/** Engines differ in the column, so these have only their line, which is the last. */
const ON_LAST_LINE = [
  ["const c = bracket(1);\nconsole.log(c * 2);", /missing-escape: Code is used as a number/],
  ["const f = run(bracket((row) => {\nconst a = 1;\nreturn row.a.b; })); f({});", /TypeError/],
];

export default function mistakes(visit) {
  async function check(visitor, status, [marked, message]) {
    assert.equal(await visitor.type(IMPORTS + marked.replace(/[«»]/g, "")), status, marked);
    assert.match(await visitor.text("#problems"), message);
    const lines = marked.split("\n").filter((line) => line.includes("«"));
    assert.deepEqual(await visitor.mistakes(), lines);
  }

  test("one that stops the build is marked at its place, until it is mended", async (t) => {
    const visitor = await visit(t, "#sample=power");
    for (const mistake of REFUSED) await check(visitor, "Not built", mistake);
    await check(visitor, "Done", [
      "bracket(() => { const c = 1; «c» = 2; });",
      /constant-assigned/,
    ]);
    assert.equal(await visitor.type("console.log(await Promise.resolve(1));"), "Done");
    assert.deepEqual(await visitor.texts(".cm-lintRange, #problems p"), []);
  });

  for (const backend of ["eval", "closures"])
    test(`so is one that is thrown on ${backend}`, async (t) => {
      const visitor = await visit(t, `#backend=${backend}&sample=power`);
      for (const mistake of THROWN) await check(visitor, "Failed", mistake);
      for (const [source, message] of ON_LAST_LINE) {
        await visitor.type(IMPORTS + source);
        assert.match(await visitor.text("#problems"), message);
        const lines = (await visitor.mistakes()).map((line) => line.replace(/[«»]/g, ""));
        assert.deepEqual(lines, source.split("\n").slice(-1));
      }
    });

  test("so are those of specialized code", async (t) => {
    const visitor = await visit(t, "#sample=power");
    const marked = (body) => `function f(x) {\n"use specialize";\n${body}\n}
      run(specialize(bracket((x) => f(x))))(1);`;
    await check(visitor, "Failed", [marked("«return» early(x);"), /not-early/]);
    await check(visitor, "Failed", [marked("if (!x) return;\n«throw» x;"), /Uncaught 1/]);
  });
}
