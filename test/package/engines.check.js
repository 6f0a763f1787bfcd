// Output that was built on Node, run where there is no Node.
import assert from "node:assert/strict";
import { test } from "node:test";
import { project, quickJs, tool } from "./support.js";

const PARENT = "engines";

const FILES = {
  "power.ts": `import { $, bracket, type Code } from "staged-js";
    export const power = (x: Code<number>, n: number): Code<number> =>
      n === 0 ? bracket(1) : bracket($(x) * $(power(x, n - 1)));`,
  "results.ts": `import { $, bracket, run } from "staged-js";
    import { power } from "./power.ts";
    const built = run.atBuild(bracket((x: number) => $(power(bracket(x), 3))));
    const later = (n: number, options?: object) => run(bracket((x: number) => $(power(bracket(x), n))), options);
    export const results = () => [built(2), later(4, { backend: "closures" })(2), later(5)(2)].join();`,
  "build.js": `import { build } from "esbuild";
    import staged from "staged-js/esbuild";
    await build({ entryPoints: ["main.js"], outfile: "out.js", bundle: true, format: "esm", plugins: [staged()] });`,
};

function assertRuns(files, command, args) {
  const { execute, node, read, write } = project({ ...FILES, ...files }, PARENT);
  node("build.js");
  assert.equal(execute(command, args), "8,16,32");
  write("power.ts", read("power.ts").replace("bracket(1)", "bracket(10)"));
  node("build.js");
  assert.equal(execute(command, args), "80,160,320");
}

test("workerd, which forbids eval", () => {
  const files = {
    "main.js": `import { results } from "./results.ts";
      export default { test() { console.log(results()); } };`,
    // `workerd test` opens no socket.
    "config.capnp": `using Workerd = import "/workerd/workerd.capnp";
      const config :Workerd.Config = (services = [(name = "main", worker = (
        modules = [(name = "out.js", esModule = embed "out.js")], compatibilityDate = "2026-01-01"))]);`,
  };
  assertRuns(files, tool("workerd", PARENT), ["test", "config.capnp"]);
});

test("QuickJS", () => {
  const files = { "main.js": 'import { results } from "./results.ts"; console.log(results());' };
  assertRuns(files, quickJs(), ["--module", "out.js"]);
});
