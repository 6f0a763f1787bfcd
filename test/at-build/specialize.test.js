// What the build sees of specialized code's data is only an assumption, and holds nothing of the machine.
import { execFileSync } from "node:child_process";
import { existsSync } from "node:fs";
import { createServer } from "node:net";
import { SourceMap } from "node:module";
import { IMPORTS, project } from "../support/project.js";

const HEAD = `${IMPORTS.trim()} import { specialize } from "staged-js/specialize";\n`;
const SECRET = "hunter2-hunter2";

const LIBRARY = `"use specialize";
  export const evaluate = (rule, x) => (rule.add ? evaluate(rule.to, x) + rule.add : x);
  export const isKey = (config, x) => x === config.apiKey;`;
const RULE = `import { evaluate } from "./library.js"; const rule = { add: 2, to: { add: 1, to: {} } };`;

const built = (body, options = "") =>
  `run.atBuild(specialize(bracket((x) => ${body}), ${options}))`;

/** Compiles each script, with a secret in the environment. `run` is on a host without eval. */
function build(main, others = {}, options = {}, directive = "") {
  const files = { "main.js": directive + HEAD + main, "library.js": LIBRARY, ...others };
  const { compile, write, path } = project(files);
  process.env.API_KEY = SECRET;
  const results = Object.entries(files).map(([file, text]) => {
    const result = file.endsWith(".js") ? compile({ file, options }) : { code: text };
    write(`out/${file}`, result.code);
    return result;
  });
  delete process.env.API_KEY;
  const { code, metadata } = results[0];
  const { warnings = [], dependencies } = metadata.stagedJs;

  function run(expression, env = {}, before = "") {
    const script = `${before}; const m = await import("./main.js"); console.log(JSON.stringify(${expression}));`;
    write("out/run.js", script);
    const command = ["--disallow-code-generation-from-strings", path("out/run.js")];
    return JSON.parse(
      execFileSync(process.execPath, command, { env, encoding: "utf8", stdio: "pipe" }),
    );
  }
  return { code, warnings, dependencies, path, run };
}

beforeEach(() => jest.spyOn(console, "warn").mockImplementation(() => {}));
afterEach(() => jest.restoreAllMocks());

describe("the output", () => {
  test("has neither the specializer nor the examples, and follows a change of the data", () => {
    const { code, run } = build(`${RULE} const examples = [[12345]];
      export const f = ${built("evaluate(rule, x)", "{ examples }")}, edit = () => rule.to.add++;`);
    expect(code).not.toMatch(/staged-js\/specialize|examples|12345/);
    expect(run("[m.f(1), m.edit(), m.f(1)]")).toEqual([4, 1, 5]);
  });

  test("is right if the data is not what the build saw", () => {
    const { run } = build(`${RULE} if (process.env.MORE === "yes") rule.to.add = 10;
      export const f = ${built("evaluate(rule, x)")};`);
    expect([run("m.f(1)"), run("m.f(1)", { MORE: "yes" })]).toEqual([4, 13]);
  });

  test("is right where the module hides standard globals", () => {
    const { run } =
      build(`${RULE} export const f = ${built("evaluate(rule, x)", "{ examples: [[1]] }")};
      export const [Object, Array, Map, Symbol, Reflect, undefined, globalThis] = "abcdefg";
      export const edit = () => (rule.to = { add: 5, to: {} });`);
    expect(run("[m.f(1), m.edit() && m.f(1)]")).toEqual([4, 8]);
  });

  test("is right for a call in a function, and for one in an imported generator", () => {
    const { run } = build(
      `import { code } from "./generator.js"; ${RULE}
       export const f = run.atBuild(code), g = (n) => ${built("evaluate(rule, x) * n")};`,
      {
        "generator.js": `${HEAD}${RULE} export { rule };
          export const code = specialize(bracket((x) => evaluate(rule, x)));`,
      },
    );
    expect(run("[m.f(1), m.g(2)(1), m.g(3)(1)]")).toEqual([4, 8, 12]);
  });

  test("finds an object in a marked module's private Set", () => {
    const { run } = build(
      `import { has, ADMIN } from "./roles.js"; export { ADMIN };
      export const f = ${built("[has(ADMIN), has(x)]")};`,
      {
        "roles.js": `"use specialize"; export const ADMIN = {}; const known = new Set([ADMIN]);
        export const has = (role) => known.has(role);`,
      },
    );
    expect(run("[m.f(m.ADMIN), m.f({})]")).toEqual([
      [true, true],
      [true, false],
    ]);
  });

  test("depends on the files that only the rehearsal has loaded", () => {
    const { dependencies, path } = build(
      `import { twice } from "calc"; export const f = ${built("twice(x)")};`,
      { "node_modules/calc/index.js": "exports.twice = (x) => 2 * x;" },
      { specialize: ["calc"] },
    );
    expect(dependencies).toContain(path("node_modules/calc/index.js"));
  });
});

describe("the code is specialized", () => {
  // The library's frame is on the stack only if the original runs.
  const TRACED = `"use specialize";
    export const apply = (steps, x, then) => then(steps.reduce((value, step) => step.run(value), x));`;
  const IS_UNFOLDED = '!m.f(1, () => new Error().stack).includes("traced.js")';
  const call =
    "run.atBuild(specialize(bracket((x, then) => apply(steps, x, then)), { strict: true }))";

  test.each([
    ["in the calling file", "const steps = [{ run: (x) => x + 1 }];"],
    [
      "beside the environment",
      "const steps = [{ run: (x) => x + 1, key: String(process.env.KEY) }];",
    ],
    ["beside the clock", "const at = Date.now(), steps = [{ run: (x) => x + (at > 0) }];"],
    [
      "that a statement adds to",
      "const one = { n: 1 }, steps = []; steps.push({ run: (x) => x + one.n });",
    ],
    ["in another module", 'import { steps } from "./steps.js";'],
  ])("for data %s", (_, setup) => {
    const { code, run, warnings } = build(
      `import { apply } from "./traced.js"; ${setup} export const f = ${call};`,
      {
        "traced.js": TRACED,
        "steps.js": '"use specialize"; export const steps = [{ run: (x) => x + 1 }];',
      },
      {},
      '"use specialize";',
    );
    expect([warnings, run(`[m.f(1, String), ${IS_UNFOLDED}]`)]).toEqual([[], ["2", true]]);
    // The step is unfolded too, so the specialized code at the top of the file has its sum.
    expect(code.slice(0, code.indexOf('traced.js";'))).toMatch(/\bx \+ /);
  });

  test("as `explain` says, also for a generator that acts on that", () => {
    const { run, warnings } = build(
      `import { pick } from "./generator.js"; ${RULE} export const f = run.atBuild(pick(bracket((x) => evaluate(rule, x))));`,
      {
        "generator.js": `${HEAD} import { explain } from "staged-js/specialize";
          export function pick(code) {
            const { unfolded } = explain(specialize(code));
            return specialize(bracket((x) => [$(code)(x), $(unfolded > 0 ? bracket("unfolded") : bracket("left"))]));
          }`,
      },
    );
    expect([warnings, run("m.f(1)")]).toEqual([[], [4, "unfolded"]]);
  });

  test("and maps to the library's lines", () => {
    const { compile } = project({
      "main.js": `${HEAD}${RULE} export const f = ${built("evaluate(rule, x)")};`,
      "library.js": LIBRARY,
    });
    const { code, map } = compile({ sourceMaps: true });
    const origins = code
      .split("\n")
      .flatMap((text, line) =>
        text.includes(" + ") ? new SourceMap(map).findEntry(line, text.indexOf(" + ")) : [],
      );
    expect(origins).toContainEqual(
      expect.objectContaining({ originalSource: "library.js", originalLine: 1 }),
    );
  });
});

describe("a secret stays out of the output", () => {
  test.each([
    "const config = { apiKey: process.env.API_KEY }",
    "const { env } = process, config = { apiKey: env.API_KEY }",
    'import { env } from "node:process"; const config = { apiKey: `${env.API_KEY}` }',
    "const config = { get apiKey() { return (this.key ??= process.env.API_KEY); } }",
    'import { read } from "settings"; const config = { apiKey: read("API_KEY") }',
    'import { KEY } from "settings"; const config = { apiKey: KEY }',
  ])("by way of %s", (setup) => {
    const { code, run } = build(
      `import { isKey } from "./library.js"; import { config } from "./config.js";
       export const f = ${built("isKey(config, x)", '{ examples: [["a"]] }')};`,
      {
        "config.js": `"use specialize"; ${setup}; export { config };`,
        "node_modules/settings/index.js":
          "exports.read = (name) => process.env[name]; exports.KEY = process.env.API_KEY;",
      },
      { specialize: ["settings"], buildMayUse: ["process.env.API_KEY"] },
    );
    expect(code).not.toContain(SECRET);
    expect(run(`[m.f("other"), m.f("${SECRET}")]`, { API_KEY: "other" })).toEqual([true, false]);
  });

  test.each([
    ["nothing else", "", ""],
    ["the examples", "{ examples: [[config.title]] }", ""],
    ["another call", "", "export const title = run.atBuild(lift(config.title));"],
  ])("if it is in a file that is also read by %s", (_, options, more) => {
    const { code, run } = build(
      `import { readFileSync } from "node:fs"; import { isKey } from "./library.js";
       const config = JSON.parse(readFileSync(new URL("./config.json", import.meta.url), "utf8"));
       ${more} export const f = ${built("isKey(config, x)", options)};`,
      { "config.json": JSON.stringify({ title: "Shop", apiKey: SECRET }) },
    );
    expect(code).not.toContain(SECRET);
    expect(run(`m.f("${SECRET}")`)).toBe(true);
  });
});

describe.each(["./loaded.js", "loaded"])("what %s reads as it loads stays late", (specifier) => {
  test.each([
    ["Date.now()", "Date.now = () => 7", 7],
    ["Math.random()", "Math.random = () => 0.5", 0.5],
    ["typeof window", "globalThis.window = {}", "object"],
    ["new Date(2020, 0, 1).getTime()", 'process.env.TZ = "Asia/Tokyo"', Date.UTC(2019, 11, 31, 15)],
    ["crypto.randomUUID()", 'crypto.randomUUID = () => "id"', "id"],
    ['import.meta.url.includes("/out/")', "", true],
  ])("%s", (reading, before, expected) => {
    const source = `"use specialize"; const value = ${reading}; export const get = () => value;`;
    const { run } = build(
      `import { get } from "${specifier}"; export const f = ${built("get()")};`,
      {
        "loaded.js": source,
        "node_modules/loaded/index.js": source,
        "node_modules/loaded/package.json": '{ "type": "module", "main": "index.js" }',
      },
    );
    expect(run("m.f()", {}, before)).toBe(expected);
  });
});

describe("a rule can stand beside", () => {
  const beside = (setup) =>
    build(
      `import { evaluate } from "./library.js"; import { rule } from "./rule.js";
      export const f = ${built("evaluate(rule, x)")};`,
      {
        "rule.js": `export const rule = { add: 2, to: {} }; ${setup};`,
      },
    );

  test.each([
    'import { env } from "cloudflare:workers"; rule.store = env.STORE',
    'import { Base } from "cloudflare:workers"; class Store extends Base {} rule.store = new Store()',
    'if (!process.env.REQUIRED) throw new Error("unset " + rule.add)',
    "if (rule.add) process.exit(1)",
    'import { queue } from "cloudflare:workers"; await new Promise((done) => queue.on(rule, done))',
  ])("%s", (setup) => {
    const { code, warnings } = beside(setup);
    expect(code).toContain("evaluate(rule, x)");
    expect(warnings.join()).not.toMatch(/does not know|has failed/);
  });

  test("a database client, which sends no query and writes no file", async () => {
    let connections = 0;
    const server = createServer((socket) => void (connections++, socket.destroy()));
    await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
    const log = project({}).path("log");
    const { warnings } = beside(`import { connect } from "node:net"; import fs from "node:fs";
      rule.client = connect(${server.address().port}, "127.0.0.1"); rule.client.end("select 1");
      fs.writeFileSync(${JSON.stringify(log)}, String(rule.add))`);
    await new Promise((resolve) => setTimeout(resolve, 100));
    server.close();
    expect([connections, existsSync(log)]).toEqual([0, false]);
    expect(warnings.join()).not.toMatch(/does not know|has failed/);
  });
});

describe("the examples", () => {
  test.each([
    ["", "{ examples: [[new Date(2020, 0, 1), Math.random()]] }"],
    ["const examples = [[Date.now()]];", "{ examples }"],
  ])("may read the clock: %s %s", (setup, options) => {
    const { code, warnings } = build(
      `${RULE} ${setup} export const f = ${built("evaluate(rule, +x)", options)};`,
    );
    expect(code).not.toMatch(/Date\.now|new Date/);
    expect(warnings.join()).not.toMatch(/does not know/);
  });

  test("do not open the build for the generator", () => {
    const source = `const now = Date.now(); ${built("x + $(lift(now))", "{ examples: [[now]] }")};`;
    expect(project({ "main.js": HEAD + source }).fail().message).toMatch(/reads the clock/);
  });
});

describe("a build that gains nothing", () => {
  const HOSTED = 'import { check } from "cloudflare:workers";\n';

  test("says so at the call, with the cause", () => {
    const { warnings } = build(`${HOSTED}export const f = ${built("check(x)")};`);
    expect(warnings).toEqual([
      expect.stringMatching(
        /main\.js:3:18: \[staged-js\/not-specialized\].*`check`: Cannot find module "cloudflare:workers"/s,
      ),
    ]);
  });

  test("asks for examples where a cache is still empty", () => {
    const source = (options) => `import { cached } from "./cached.js";
      export const f = ${built("cached(x)", options)};`;
    const files = {
      "cached.js": `"use specialize"; import { evaluate } from "./library.js"; const cache = {};
        export const cached = (x) => evaluate((cache.rule ??= structuredClone({ add: 1, to: {} })), x);`,
    };
    expect(build(source(""), files).warnings).toEqual([expect.stringContaining("Give `examples`")]);
    expect(build(source("{ examples: [[1]] }"), files).warnings).toEqual([]);
  });

  test("fails under `strict`", () => {
    const source = `${HEAD}${HOSTED}${built("check(x)", "{ strict: true }")};`;
    expect(project({ "main.js": source }).fail().message).toMatch(/not-unfolded.*`check`/s);
  });

  test("is what `explain` describes", () => {
    const { run } =
      build(`import { explain } from "staged-js/specialize"; const check = process.env.CHECK;
      export const left = run.atBuild(lift(explain(specialize(bracket((x) => check(x)))).left));`);
    expect(run("m.left")).toBe(1);
  });

  test("still succeeds if the data never finishes loading", () => {
    const { warnings } = build(
      `${RULE} while (rule.add); export const f = ${built("evaluate(rule, x)")};`,
      {},
      { buildTimeout: 3000 },
    );
    expect(warnings).toEqual([expect.stringMatching(/did not finish within 3000 ms/)]);
  });
});

test.each(['new Function("")', '(0, eval)("1")', '(async () => {}).constructor("")'])(
  "%s fails in a rehearsal, and only there",
  (probe) => {
    const { code, warnings } = build(
      `import { probe } from "prober"; const check = probe();
       export const f = ${built("check(x)")}, works = run.atBuild(lift(!!probe()));`,
      { "node_modules/prober/index.js": `exports.probe = () => ${probe};` },
    );
    expect(warnings.join()).toMatch(/`check`: Code generation from strings disallowed/);
    expect(code).toContain("works = true");
  },
);
