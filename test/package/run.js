// npm run test:package [-- NAME…]
// Packs the package, installs it beside the tools that users have, and runs this folder's checks.
// With PACKAGE_WORKSPACE set to a folder, the tools stay there for the next run.
// Other versions of Node, and QuickJS, come from conda-forge, so those checks need micromamba.
import { execFileSync, spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

const LOCKED =
  "@babel/core @babel/preset-env @babel/preset-typescript @rspack/core @types/node babel-loader esbuild jest rolldown rollup typescript vite vitest webpack";

const lock = JSON.parse(readFileSync(new URL("../../package-lock.json", import.meta.url), "utf8"));
const locked = (name) => [name, lock.packages[`node_modules/${name}`].version];

/** The folders that checks share, and what each has beside the package. */
const SETS = {
  tools: {
    ...Object.fromEntries(LOCKED.split(" ").map(locked)),
    "@sveltejs/vite-plugin-svelte": "7.4.0",
    "@vitejs/plugin-vue": "6.1.2",
    svelte: "5.63.0",
    "ts-loader": "9.6.2",
    tsdown: "0.23.9",
    vue: "3.5.48",
  },
  // No Jest or Vite, whose dependencies could stand in for one that the package forgets to declare.
  engines: { esbuild: "0.28.2", tsx: "4.23.16", workerd: "1.20261211.1" },
  // No esbuild either.
  binaries: { bun: "1.5.0", pnpm: "12.30.1" },
};

const kept = process.env.PACKAGE_WORKSPACE;
if (kept) mkdirSync(kept, { recursive: true });
const workspace = realpathSync(kept ?? mkdtempSync(join(tmpdir(), "staged-js-")));
process.env.PACKAGE_WORKSPACE = workspace;
const { REPOSITORY, toolboxAsync } = await import("./support.js");

async function install() {
  const pack = ["pack", "--silent", "--pack-destination", workspace];
  const packed = execFileSync("npm", pack, { cwd: REPOSITORY, encoding: "utf8" }).trim();
  renameSync(join(workspace, packed), join(workspace, "staged-js.tgz"));
  // All must end before the workspace is removed.
  const results = await Promise.allSettled(Object.entries(SETS).map((set) => toolboxAsync(...set)));
  for (const { reason } of results) if (reason) throw reason;
}

try {
  await install();
  const wanted = process.argv.slice(2);
  const checks = readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith(".check.js"))
    .filter((file) => !wanted.length || wanted.includes(file.split(".")[0]))
    .map((file) => join(import.meta.dirname, file));
  // A file that never ends would hold back the reports of all the files after it.
  const flags = ["--test-reporter=spec", "--test-concurrency=2", "--test-timeout=900000"];
  const command = ["--test", ...flags, ...checks];
  process.exitCode = spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1;
} finally {
  if (!kept) rmSync(workspace, { recursive: true });
}
