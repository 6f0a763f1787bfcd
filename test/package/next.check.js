import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { before, test } from "node:test";
import { project, SOURCES, tool, toolbox, WORKSPACE } from "./support.js";

before(() =>
  toolbox("next", {
    next: "16.5.3",
    react: "19.3.1",
    "react-dom": "19.3.1",
    typescript: "~6.0",
    "@types/react": "19",
    "@types/node": "20",
  }),
);

const APP = {
  ...SOURCES,
  "tsconfig.json": {
    compilerOptions: {
      jsx: "react-jsx",
      allowImportingTsExtensions: true,
      paths: { "@/*": ["./src/*"] },
    },
  },
  ".env": "NEXT_PUBLIC_MARK=!",
  "src/names/a": "",
  "src/side.js": `import { readdirSync } from "node:fs"; import { side } from "sided";
    export const describe = () => side + readdirSync(process.cwd() + "/src/names").length;`,
  "node_modules/sided/package.json": {
    exports: { browser: "./client.js", default: "./server.js" },
  },
  "node_modules/sided/client.js": 'exports.side = "client";',
  "node_modules/sided/server.js": 'exports.side = "server";',
  "app/layout.tsx": "export default ({ children }) => <html><body>{children}</body></html>;",
  "app/page.tsx": `import { lift, run } from "staged-js"; import { describe } from "@/side"; import { greeter } from "@/generate"; import { Client } from "./client";
    const described = run.atBuild(lift(describe())), greet = run.atBuild(greeter());
    export default () => <><p>{greet({ text: described })}</p><Client /></>;`,
  "app/client.tsx": `"use client";
    import { bracket, lift, run } from "staged-js"; import { describe } from "@/side"; import { greeter } from "@/generate";
    const described = run.atBuild(lift(describe() + process.env.NEXT_PUBLIC_MARK)), greet = run.atBuild(greeter());
    export const Client = () => <p>{greet({ text: described + run(bracket(1 as number)) })}</p>;`,
};

/** The root is where the tools are installed. Turbopack keeps its cache between builds only if asked. */
const config = (rules, rest = "") => `export default {
  turbopack: { root: ${JSON.stringify(`${WORKSPACE}/next`)}, rules: ${rules} }, ${rest}
  typescript: { ignoreBuildErrors: true }, experimental: { turbopackFileSystemCacheForBuild: true, cpus: 1 } };`;

const BOTH = `import staged from "staged-js/webpack"; const options = { buildMayUse: process.env.MAY_USE?.split() ?? [] }; ${config(
  '{ "*.{js,jsx,mjs,ts,tsx}": { loaders: [{ loader: "staged-js/loader", options }], condition: { content: /staged-js/ } } }',
  "webpack: (config) => (config.plugins.push(staged(options)), config),",
)}`;

for (const flag of ["--turbopack", "--webpack"]) {
  test(`next build ${flag} sees each edit, with its cache warm`, () => {
    const { execute, path, read, write } = project({ ...APP, "next.config.js": BOTH }, "next");
    function build(env) {
      execute(tool("next", "next"), ["build", flag], env);
      return read(".next/server/app/index.html").match(/(?<=<p>)[^<]*/g);
    }
    assert.deepEqual(build(), ["hello server1", "hello server1!1"]);
    write("src/greeting.txt", "ahoy");
    assert.deepEqual(build(), ["ahoy server1", "ahoy server1!1"]);
    write("src/read.mjs", 'export const read = () => "edited";');
    assert.deepEqual(build(), ["edited server1", "edited server1!1"]);
    write("src/names/b", "");
    assert.deepEqual(build(), ["edited server2", "edited server2!1"]);
    // The page above was rendered on the server. The browser's bundle has the package's other file.
    const chunks = readdirSync(path(".next/static/chunks"), { recursive: true }).filter((name) =>
      name.endsWith(".js"),
    );
    assert.ok(chunks.some((name) => read(`.next/static/chunks/${name}`).includes("client2!")));
    write("src/read.mjs", "export const read = () => process.env.WORD;");
    for (const WORD of ["one", "two"])
      assert.equal(build({ WORD, MAY_USE: "process.env.WORD" })[0], `${WORD} server2`);
  });
}

test("through .babelrc, a call with dependencies is refused", () => {
  const babelrc = { presets: ["next/babel"], plugins: ["staged-js/babel"] };
  const { attempt } = project(
    {
      ...APP,
      "app/client.tsx": "export const Client = () => null;",
      "next.config.js": config("{}"),
      ".babelrc": babelrc,
    },
    "next",
  );
  const { status, stdout, stderr } = attempt(tool("next", "next"), ["build", "--turbopack"]);
  assert.equal(status, 1, stdout + stderr);
  assert.match(stdout + stderr, /untracked-dependency.*Use staged-js\/loader/);
});
