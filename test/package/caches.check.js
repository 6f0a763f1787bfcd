// No host takes output from its cache once something that went into it has changed.
import assert from "node:assert/strict";
import { rmSync, symlinkSync, utimesSync } from "node:fs";
import { describe, test } from "node:test";
import { outputOf, script, SCRIPTS } from "./build-scripts.js";
import { eventually, project, tool } from "./support.js";

const MAY_USE = { buildMayUse: ["process.env.WORD"] };
const CALL =
  'import { lift, run } from "staged-js"; import { read } from "./read.js"; const seen = run.atBuild(lift(read()));';

const READS_WORD = { "src/read.js": "export const read = () => process.env.WORD;" };

/** Links to a file and to a folder, a file that is missing, a path below a file, and a folder's list. */
const READS_PATHS = {
  "src/read.js": `import fs from "node:fs";
    const text = (path) => fs.readFileSync(path, "utf8");
    export const read = () => [text("links/file"), ...fs.readdirSync("links/folder"), fs.existsSync("later/flag"),
      fs.existsSync("a/a/below"), ...fs.readdirSync("pages")].join("-");`,
  "a/a": "A",
  "b/b": "B",
  "links/keep": "",
  "later/keep": "",
  "pages/1": "",
};

/** The project, and each change with what the generator should then see. The first changes nothing. */
function withPaths(files) {
  const made = project({ ...READS_PATHS, ...files });
  function link(name, target) {
    rmSync(made.path(name), { force: true });
    symlinkSync(target, made.path(name));
  }
  // As after unpacking an archive, times tell nothing.
  for (const name of ["a/a", "b/b", "a", "b"]) utimesSync(made.path(name), 1000, 1000);
  link("links/file", "../a/a");
  link("links/folder", "../a");
  const changes = [
    [() => {}, "A-a-false-false-1"],
    [() => link("links/file", "../b/b"), "B-a-false-false-1"],
    [() => link("links/folder", "../b"), "B-b-false-false-1"],
    [() => made.write("later/flag", ""), "B-b-true-false-1"],
    [() => made.write("pages/2", ""), "B-b-true-false-1-2"],
  ];
  return { ...made, changes };
}

const PRINTS = { "src/main.js": `${CALL} console.log(seen);` };
const TESTS = {
  "src/main.test.js": `${CALL} test("writes", async () => (await import("node:fs")).writeFileSync("seen", seen));`,
};

const bundling = (bundler, settings, body) => ({
  files: () => ({ ...PRINTS, "build.js": script(bundler, body, settings) }),
  see({ execute, node }, env) {
    execute(process.execPath, ["build.js", "src/main.js"], env);
    return node("out.cjs");
  },
});

const jest = (more) => ({
  files: (options) => ({
    ...TESTS,
    ...more,
    "package.json": {
      type: "module",
      jest: {
        cacheDirectory: "<rootDir>/cache",
        transform: { "\\.js$": ["staged-js/jest", options] },
      },
    },
  }),
  see({ execute, read }, env) {
    execute(tool("jest"), [], { ...env, NODE_OPTIONS: "--experimental-vm-modules" });
    return read("seen");
  },
});

const HOSTS = {
  webpack: bundling(
    "webpack",
    '{ cache: { type: "filesystem", cacheDirectory: process.cwd() + "/cache" } }',
  ),
  Rspack: bundling(
    "rspack",
    '{ cache: true, experiments: { cache: { type: "persistent", storage: { type: "filesystem", directory: process.cwd() + "/cache" } } } }',
  ),
  // Another plugin loads the files, so it is `transform` that compiles them.
  Rollup: bundling(
    "rollup",
    "{}",
    `import fs from "node:fs"; import { rollup } from "rollup";
    const load = (id) => fs.readFileSync(id, "utf8");
    const cache = fs.existsSync("cache") ? JSON.parse(load("cache")) : undefined;
    const bundle = await rollup({ input: entry, cache, plugins: [{ load }, staged(options), installed] });
    await bundle.write({ file: "out.cjs", format: "cjs" });
    fs.writeFileSync("cache", JSON.stringify(bundle.cache));`,
  ),
  register: {
    files: () => PRINTS,
    see: ({ execute, path }, env) =>
      execute(process.execPath, ["--import", "staged-js/register", "src/main.js"], {
        ...env,
        STAGED_JS_OPTIONS: env.OPTIONS,
        STAGED_JS_CACHE: path("cache"),
      }),
  },
  Jest: jest(),
  "Jest with a Babel config": jest({ "babel.config.json": {} }),
  Vitest: {
    files: (options) => ({
      ...TESTS,
      "vitest.config.js": `import staged from "staged-js/vite"; export default { plugins: [staged(${JSON.stringify(options)})],
        test: { globals: true, experimental: { fsModuleCache: true, fsModuleCachePath: "cache" } } };`,
    }),
    see: ({ execute, read }, env) => (execute(tool("vitest"), ["run"], env), read("seen")),
  },
};

describe("a warm cache keeps nothing that was made of what buildMayUse lists", () => {
  for (const [name, { files, see }] of Object.entries(HOSTS)) {
    test(name, () => {
      const made = project({ ...READS_WORD, ...files(MAY_USE) });
      for (const WORD of ["one", "two"])
        assert.equal(see(made, { WORD, OPTIONS: JSON.stringify(MAY_USE) }), WORD);
    });
  }
});

describe("a warm cache sees links, missing files and folders", () => {
  // Jest has register's cache, and the other two keep no file with a call.
  for (const name of ["webpack", "Rspack", "register"]) {
    test(name, () => {
      const { files, see } = HOSTS[name];
      const made = withPaths(files({}));
      for (const [change, expected] of made.changes) {
        change();
        assert.equal(see(made, {}), expected);
      }
    });
  }
});

describe("a watcher sees links, missing files and folders", { concurrency: 3 }, () => {
  for (const bundler of Object.keys(SCRIPTS)) {
    test(bundler, async () => {
      const made = withPaths({ ...PRINTS, "build.js": script(bundler) });
      await made.whileRunning(process.execPath, ["build.js", "src/main.js", "watch"], async () => {
        for (const [change, expected] of made.changes) {
          // A watcher says nothing when it has begun to listen, so the change is made until it is seen.
          let tries = 0;
          await eventually(
            () => (tries++ % 30 || change(), made.read(outputOf(bundler))),
            expected,
          );
        }
      });
    });
  }
});

test("`staged-js build --watch` compiles a volatile file at each build", async () => {
  const made = project({
    "src/read.js": "export const read = () => Math.random();",
    "src/main.js": `${CALL} export { seen };`,
    "src/other.js": "// one",
  });
  const command = [
    tool("staged-js"),
    "build",
    "src",
    "-o",
    "lib",
    "--watch",
    "--build-may-use=randomness",
  ];
  await made.whileRunning(process.execPath, command, async () => {
    const output = () => made.read("lib/.staged-js-files") && made.read("lib/main.js");
    await eventually(output, "seen");
    const first = output();
    made.write("src/other.js", "// two");
    await eventually(() => String(output() !== first), "true");
  });
});
