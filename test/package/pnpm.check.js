// pnpm lets a package see only what it declares, and may put the project's Babel in place of ours.
import assert from "node:assert/strict";
import { dirname, delimiter, join } from "node:path";
import { test } from "node:test";
import { nodeOf, project, SOURCES, tool, WORKSPACE } from "./support.js";

const pnpm = tool("pnpm", "binaries");

const FILES = {
  ...SOURCES,
  "pnpm-workspace.yaml": `updateNotifier: false\nstrictDepBuilds: false\nstoreDir: ${join(WORKSPACE, "pnpm-store")}\ncacheDir: ${join(WORKSPACE, "pnpm-cache")}`,
  "babel.config.json": { plugins: ["staged-js/babel"], presets: ["@babel/preset-typescript"] },
  "build.js": `import { writeFileSync } from "node:fs";
    import { transformFileSync, version } from "@babel/core";
    writeFileSync("src/out.js", transformFileSync("src/main.ts").code);
    console.log(version);`,
  "src/greet.ts": `import { greeter } from "./generate.ts"; export const greet = greeter();`,
  "use.js": 'import { greet } from "./greet.js"; console.log(greet({ text: "world" }));',
  "main.test.js": `import { jest } from "@jest/globals";
    test("greets", async () => {
      const log = jest.spyOn(console, "log").mockImplementation(() => {});
      await import("./src/main.ts");
      expect(log).toHaveBeenCalledWith(process.env.EXPECTED);
    });`,
};

for (const [core, preset] of [
  ["7.29.21", "7.29.17"],
  ["8.1.9", "8.1.8"],
]) {
  test(`pnpm, with Babel ${core}: the plugin, register, the command line and Jest`, () => {
    const dependencies = {
      "@babel/core": core,
      "@babel/preset-typescript": preset,
      jest: "30.5.2",
      "staged-js": "file:../staged-js.tgz",
    };
    const jest = {
      transform: { "\\.ts$": "staged-js/jest" },
      extensionsToTreatAsEsm: [".ts"],
      cacheDirectory: "<rootDir>/cache",
    };
    const { execute, read, write, path } = project(
      { ...FILES, "package.json": { type: "module", dependencies, jest } },
      ".",
    );
    const PATH = dirname(nodeOf(24)) + delimiter + process.env.PATH;
    const node = (...args) => execute(nodeOf(24), args);
    const installed = (name, args, env) =>
      execute(path(`node_modules/.bin/${name}`), args, { PATH, ...env });
    execute(pnpm, ["install", "--no-frozen-lockfile"], { PATH });

    function assertPrints(EXPECTED) {
      assert.equal(node("build.js"), core);
      assert.equal(node("src/out.js"), EXPECTED);
      assert.equal(node("--import", "staged-js/register", "src/main.ts"), EXPECTED);
      installed("staged-js", ["compile", "src/greet.ts", "-o", "greet.js"]);
      assert.equal(node("use.js"), EXPECTED);
      installed("jest", [], { EXPECTED, NODE_OPTIONS: "--experimental-vm-modules" });
    }
    assertPrints("hello world");
    write("src/generate.ts", read("src/generate.ts").replace("read();", '"edited";'));
    assertPrints("edited world");
  });
}
