// The build fails at the moment at which needed code uses what differs from the run, or reaches outside.
import { existsSync } from "node:fs";
import { IMPORTS, program } from "../support/project.js";

const PACKAGES = {
  "node_modules/tools/index.js": `exports.loadedAt = Date.now() + Math.random() + process.pid;
    exports.id = () => Math.random();
    exports.later = async () => { await null; return Date.now(); };
    exports.get = (name) => process.env[name];
    exports.pick = (from, name) => from[name];
    exports.env = process.env;
    exports.isPosix = () => process.platform !== "win32";`,
};

/** A project whose generator, in another module, evaluates the expression. */
const evaluating = (expression, setup = "") =>
  program('import { gen } from "./g.js"; export const value = run.atBuild(await gen());', {
    "g.js": `${IMPORTS}import tools from "tools"; ${setup}\nexport const gen = async () => lift(${expression});`,
    ...PACKAGES,
  });

beforeAll(() => void (process.env.STAGED_SECRET = "hunter2"));
afterAll(() => void delete process.env.STAGED_SECRET);

describe("a reading is refused", () => {
  test.each([
    ["process.env.STAGED_SECRET", "process.env.STAGED_SECRET"],
    ["process.env.UNSET", "process.env.UNSET"],
    ['"A" in process.env', "process.env.A"],
    ['globalThis["pro" + "cess"].env.A', "process.env.A"],
    ["import.meta.env.A", "process.env.A"],
    ['(await import("node:process")).env.A', "process.env.A"],
    ['tools.pick(process.env, "A")', "process.env.A"],
    ["tools.env.A", "process.env.A"],
    ["run(bracket(process.env.A))", "process.env.A"],
    ["(() => { try { return process.env.A } catch { return 0 } })()", "process.env.A"],
    ["{ ...process.env }", "process.env.NAME"],
    ["Date.now()", "clock"],
    ["+new Date()", "clock"],
    ["+new (new Date(0).constructor)()", "clock"],
    ["performance.now()", "clock"],
    ["process.hrtime.bigint()", "clock"],
    ["await tools.later()", "clock"],
    ['new Intl.DateTimeFormat("en", { timeZone: "UTC" }).format()', "clock"],
    ["[0].map(Math.random)", "randomness"],
    ["tools.id()", "randomness"],
    ["crypto.randomUUID()", "randomness"],
    ['require("node:crypto").randomBytes(1)', "randomness"],
    ["+new Date(2020, 0, 1)", "time-zone"],
    ['Date.parse("2020-01-01T00:00")', "time-zone"],
    ["new Date(0).getHours()", "time-zone"],
    ["`${new Date(0)}`", "time-zone"],
    ['new Date(0).toLocaleDateString("en")', "time-zone"],
    ['"a".localeCompare("b")', "locale"],
    ["[1000].toLocaleString()", "locale"],
    ["new Intl.NumberFormat().format(1)", "locale"],
    ["process.platform", "machine"],
    ["process.argv.length", "machine"],
    ['require("node:os").hostname()', "machine"],
  ])("%s", (expression, resource) => {
    const { code, message } = evaluating(expression).fail();
    expect([code, message]).toEqual([
      "run-time-dependency",
      expect.stringContaining(`buildMayUse: ["${resource}"]`),
    ]);
    expect(message).not.toContain("hunter2");
  });

  test("in a module that the generator imports, with the way there", () => {
    const { message } = program(
      'import { gen } from "./g.js"; export default run.atBuild(gen());',
      {
        "g.js": `${IMPORTS}import { requireOtp } from "./env.js";\nexport const gen = () => lift(requireOtp);`,
        "env.js": "export const requireOtp = process.env.REQUIRE_OTP;",
      },
    ).fail();
    expect(message).toContain(`
  It needs \`gen\` (main.ts:2:58),
  which needs \`requireOtp\` (g.js:3:31),
  which comes from \`requireOtp = process.env.REQUIRE_OTP\` (env.js:1:14),
  which reads the environment: \`process.env.REQUIRE_OTP\`
    at env.js:1:39
Use run(…), or make the value a parameter of the residual function. To allow it during the build, set the option buildMayUse: ["process.env.REQUIRE_OTP"].`);
  });
});

describe("the build allows", () => {
  test.each([
    [
      '[Date.UTC(2020, 0), +new Date("2020-01-01"), Date.parse("2020-01-01T01:00+01:00")]',
      Array(3).fill(1577836800000),
    ],
    [
      "[new Date(0).toISOString(), new Date(0) instanceof Date, new (class extends Date {})(5).getTime()]",
      ["1970-01-01T00:00:00.000Z", true, 5],
    ],
    ['new Date(0).toLocaleDateString("en-GB", { timeZone: "UTC" })', "01/01/1970"],
    ['["a".localeCompare("b", "en"), new Intl.NumberFormat("de").format(1.5)]', [-1, "1,5"]],
    [
      '[typeof tools.loadedAt, typeof tools.isPosix(), String(tools.get("STAGED_SECRET"))]',
      ["number", "boolean", "undefined"],
    ],
    ['(process.env.OWN = "1", [process.env.OWN, tools.get("OWN")])', ["1", "1"]],
  ])("%s", (expression, expected) => {
    const { code, metadata } = evaluating(`JSON.stringify(${expression})`).compile();
    expect(JSON.parse(Function(code.replace("export const value =", "return"))())).toEqual(
      expected,
    );
    expect(metadata.stagedJs.isVolatile).toBeUndefined();
  });

  test("what the bundler defines, to the project and to packages", () => {
    const options = { define: { "process.env.MODE": '"fast"' } };
    const { compile } = evaluating(
      '[env.MODE, tools.get("MODE")].join()',
      "const { env } = process;",
    );
    expect(compile({ options }).code).toContain('"fast,fast"');
  });

  test("what the option lists, and says that the output must not be cached", () => {
    const options = { buildMayUse: ["process.env.STAGED_SECRET", "clock"] };
    const { code, metadata } = evaluating('tools.get("STAGED_SECRET") + typeof Date.now()').compile(
      { options },
    );
    expect([code, metadata.stagedJs.isVolatile]).toEqual([
      expect.stringContaining("hunter2number"),
      true,
    ]);
    expect(evaluating("1").compile({ options }).metadata.stagedJs.isVolatile).toBeUndefined();
    expect(evaluating("process.env.HOME").fail({ options }).code).toBe("run-time-dependency");
  });
});

describe("an effect is refused", () => {
  const EFFECTS = [
    ['fs.writeFileSync(mark, "")', "writing"],
    ['try { fs.openSync(mark, "a") } catch {}', "writing"],
    ['fs.promises.writeFile(mark, "")', "writing"],
    ["(async () => { for (let i = 0; i < 50; i++) await 0; fs.mkdirSync(mark) })()", "writing"],
    ['require("child_process").execFileSync("touch", [mark])', "processes"],
    ['require("util").promisify(require("child_process").execFile)("touch", [mark])', "processes"],
    ['require("net").createServer().listen(mark)', "network"],
    ['require("http").get({ socketPath: mark })', "network"],
    ['fetch("data:,")', "network"],
  ];

  describe.each([
    ["in the project", "save.js", "./save.js", (effect) => `exports.save = () => { ${effect} };`],
    [
      "as a package loads",
      "node_modules/save/index.js",
      "save",
      (effect) => `${effect}; exports.save = () => {};`,
    ],
  ])("%s", (_title, file, specifier, wrap) => {
    test.each(EFFECTS)("%s", (effect, resource) => {
      const { fail, path } = program(
        `import { save } from "${specifier}"; const t = []; save(t); run.atBuild(lift(t));`,
        { [file]: `const fs = require("fs"), mark = __filename + ".ran"; ${wrap(effect)}` },
      );
      const { code, message } = fail();
      expect([code, message, existsSync(path(`${file}.ran`))]).toEqual([
        "build-effect",
        expect.stringContaining(`buildMayUse: ["${resource}"]`),
        false,
      ]);
    });
  });

  test("and a timer that a statement leaves does not go off in the next file's build", () => {
    program(
      "const t = []; setInterval(() => globalThis.go?.(t), 1); run.atBuild(lift(t)); globalThis.go = 0;",
    ).compile();
    const source = `const seen = []; globalThis.go = (t) => seen.push(t);
      export default run.atBuild(await new Promise((end) => setTimeout(() => end(lift(seen.length)), 30)));`;
    expect(program(source).compile().code).toContain("default 0");
  });
});
