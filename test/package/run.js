// npm run test:package [-- NAME…]
// Packs the package, installs it beside the tools that users have, and runs this folder's checks.
// With PACKAGE_WORKSPACE set to a folder, the tools stay there for the next run.
import { execFileSync, spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { REPOSITORY } from "./support.js";

const TOOLS =
  "@babel/core @babel/preset-env @babel/preset-typescript @rspack/core babel-loader esbuild jest rollup typescript vite vitest webpack";

const kept = process.env.PACKAGE_WORKSPACE;
if (kept) mkdirSync(kept, { recursive: true });
const workspace = realpathSync(kept ?? mkdtempSync(join(tmpdir(), "staged-js-")));
const npm = (cwd, ...args) =>
  execFileSync("npm", args, { cwd, encoding: "utf8", stdio: ["ignore", "pipe", "inherit"] });

function install() {
  const packed = npm(REPOSITORY, "pack", "--silent", "--pack-destination", workspace).trim();
  renameSync(join(workspace, packed), join(workspace, "staged-js.tgz"));
  const { packages } = JSON.parse(readFileSync(join(REPOSITORY, "package-lock.json"), "utf8"));
  const versions = TOOLS.split(" ").map((name) => [name, packages[`node_modules/${name}`].version]);
  const dependencies = { ...Object.fromEntries(versions), "staged-js": "file:../staged-js.tgz" };
  const tools = join(workspace, "tools");
  rmSync(join(tools, "node_modules/staged-js"), { recursive: true, force: true });
  mkdirSync(tools, { recursive: true });
  writeFileSync(join(tools, "package.json"), JSON.stringify({ dependencies }));
  npm(tools, "install", "--prefer-offline", "--no-audit", "--no-fund", "--no-package-lock");
}

try {
  install();
  const wanted = process.argv.slice(2);
  const checks = readdirSync(import.meta.dirname)
    .filter((file) => file.endsWith(".check.js"))
    .filter((file) => !wanted.length || wanted.includes(file.split(".")[0]))
    .map((file) => join(import.meta.dirname, file));
  const env = { ...process.env, PACKAGE_WORKSPACE: workspace };
  const command = ["--test", "--test-reporter=spec", "--test-concurrency=2", ...checks];
  process.exitCode = spawnSync(process.execPath, command, { env, stdio: "inherit" }).status ?? 1;
} finally {
  if (!kept) rmSync(workspace, { recursive: true });
}
