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

const TOOLS =
  "@babel/core @babel/preset-env @babel/preset-typescript @rspack/core babel-loader esbuild jest rolldown rollup typescript vite vitest webpack";

const kept = process.env.PACKAGE_WORKSPACE;
if (kept) mkdirSync(kept, { recursive: true });
const workspace = realpathSync(kept ?? mkdtempSync(join(tmpdir(), "staged-js-")));
process.env.PACKAGE_WORKSPACE = workspace;
const { REPOSITORY, toolbox } = await import("./support.js");

function install() {
  const pack = ["pack", "--silent", "--pack-destination", workspace];
  const packed = execFileSync("npm", pack, { cwd: REPOSITORY, encoding: "utf8" }).trim();
  renameSync(join(workspace, packed), join(workspace, "staged-js.tgz"));
  const { packages } = JSON.parse(readFileSync(join(REPOSITORY, "package-lock.json"), "utf8"));
  const versions = TOOLS.split(" ").map((name) => [name, packages[`node_modules/${name}`].version]);
  toolbox("tools", Object.fromEntries(versions));
}

try {
  install();
  const wanted = process.argv.slice(2);
  const checks = readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith(".check.js"))
    .filter((file) => !wanted.length || wanted.includes(file.split(".")[0]))
    .map((file) => join(import.meta.dirname, file));
  const command = ["--test", "--test-reporter=spec", "--test-concurrency=2", ...checks];
  process.exitCode = spawnSync(process.execPath, command, { stdio: "inherit" }).status ?? 1;
} finally {
  if (!kept) rmSync(workspace, { recursive: true });
}
