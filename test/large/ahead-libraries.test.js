// Published libraries, specialized by each bundler's build, and run where eval is forbidden.
import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { project } from "../support/project.js";

const SCHEMA = (z) =>
  `${z}.object({ name: ${z}.string().min(2), age: ${z}.number().int() }).refine((user) => user.age > 17)`;

const HEAD = `import { format } from "date-fns/format";
import logic from "json-logic-js";
import * as v from "valibot";
import * as z from "zod";
import * as z3 from "zod/v3";
import { evaluate, tree } from "./evaluate.js";
const User4 = ${SCHEMA("z")}, User3 = ${SCHEMA("z3")};
const User = v.pipe(v.object({ name: v.string(), age: v.pipe(v.number(), v.integer()) }), v.check((user) => user.age > 17));
const rule = { missing: { if: [{ var: "age" }, ["name"], ["age", "name"]] } };
const user = { name: "Sample Name", age: 40 };`;

const EVALUATE = `"use specialize";
export const evaluate = (e, row) => e.column ? row[e.column] : e.test ? evaluate(evaluate(e.test, row) ? e.then : e.else, row) : e.value;
export const tree = { test: { column: "age" }, then: { column: "name" }, else: { value: "nobody" } };`;

/** Each is a call, and its example. */
const CALLS = {
  zod4: ["User4.safeParse(x)", "user"],
  zod3: ["User3.safeParse(x)", "user"],
  valibot: ["v.safeParse(User, x)", "user"],
  logic: ["logic.apply(rule, x)", "user"],
  evaluate: ["evaluate(tree, x)", "user"],
  dateFns: ['format(x, "EEEE, d MMMM yyyy HH:mm")', "new Date(2020, 5, 5)"],
};

/** A getter of the input sees who reads it. Minifiers rename classes, so errors show only their issues. */
const REPORT = `
const users = [{ name: "Ada", age: 36 }, { name: "A", age: 36.5 }, { name: "Bob", age: 0 }, { age: 3 }, {}, "x", null];
const dates = [new Date(2001, 1, 3, 4, 5), new Date(1999, 11, 31), 86_400_000, new Date(NaN), "x"];
const outcomeOf = (call, x) => {
  try {
    return JSON.stringify(call(x), (key, value) => (key === "error" ? value.issues : value));
  } catch (error) {
    return error.name;
  }
};
function readerOf(call, isDate) {
  let frames;
  const note = (value) => ((frames ??= new Error().stack.split("\\n")), value);
  class Spy extends Date { getMinutes() { return note(5); } }
  call(isDate ? new Spy(2001, 1, 3) : { name: "Ada Lovelace", get age() { return note(36); } });
  return { depth: frames.length, line: /[\\w.]+:\\d+(?=:\\d+\\)?$)/.exec(frames.find((frame) => /node_modules|evaluate\\.js/.test(frame)))?.[0] };
}
Error.stackTraceLimit = 50;
const report = {};
for (const [name, call] of Object.entries(calls)) {
  const inputs = name === "dateFns" ? dates : users;
  const outcomes = [0, 1].flatMap(() => inputs.map((x) => outcomeOf(call, x)));
  report[name] = { outcomes, ...readerOf(call, name === "dateFns") };
}
console.log(JSON.stringify(report));`;

const mainWith = (imports, write) => `${imports}${HEAD}
const calls = { ${Object.entries(CALLS).map(([name, parts]) => `${name}: ${write(...parts)}`)} };${REPORT}`;

const PLAIN = mainWith("", (call) => `(x) => ${call}`);
const STAGED = mainWith(
  'import { bracket, run } from "staged-js"; import { specialize } from "staged-js/specialize";',
  (call, example) =>
    `run.atBuild(specialize(bracket((x) => ${call}), { examples: [[${example}]], strict: true }))`,
);

const PACKAGES = ["date-fns", "json-logic-js", "valibot", "zod"];

function bundle(tool, main, specialize) {
  const { path } = project({ "main.js": main, "evaluate.js": EVALUATE });
  const input = JSON.stringify([{ tool, root: path("."), options: { specialize } }]);
  execFileSync(process.execPath, ["test/tools/bundle-with.js"], { input, stdio: "pipe" });
  const command = [
    "--disallow-code-generation-from-strings",
    "--enable-source-maps",
    path("out/main.js"),
  ];
  return {
    text: readFileSync(path("out/main.js"), "utf8"),
    run: (TZ) => JSON.parse(execFileSync(process.execPath, command, { env: { TZ } })),
  };
}

describe.each(["esbuild", "vite", "webpack"])("%s", (tool) => {
  let plain, staged, text;

  beforeAll(() => {
    const bundles = [bundle(tool, PLAIN, []), bundle(tool, STAGED, PACKAGES)];
    [plain, staged] = bundles.map(({ run }) => run("Asia/Kathmandu"));
    text = bundles[1].text;
  });

  test.each(Object.keys(CALLS))("%s gives the plain results, from unfolded code", (name) => {
    expect(staged[name].outcomes).toEqual(plain[name].outcomes);
    // The gate is one frame more, and the library's frames are gone.
    expect(staged[name].depth).toBeLessThan(plain[name].depth);
  });

  test.each(Object.keys(CALLS))("%s reads its input on the library's own line", (name) => {
    expect(plain[name].line).toMatch(/js:\d+$/);
    expect(staged[name].line).toBe(plain[name].line);
  });

  test("the bundle has no example, no specializer and no tree", () => {
    expect(text).not.toMatch(/Sample Name|maxSteps|\(#\(\$/);
  });
});

test("a package that the option does not name fails a strict build, with the cure", () => {
  expect(() => bundle("esbuild", STAGED, PACKAGES.slice(1))).toThrow(
    /`format`: it is not marked\s+List its package/,
  );
});

test("a build that gains nothing still drops its marks", () => {
  const main = `${STAGED.split("\n")[0]}
    const call = run.atBuild(specialize(bracket((f) => f(0, "yyyy"))));
    console.log(call(format));`;
  const { text, run } = bundle("esbuild", main, PACKAGES);
  expect([run("UTC"), text.includes("__stagedMark(")]).toEqual([1970, false]);
});
