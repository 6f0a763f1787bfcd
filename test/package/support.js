// Projects outside the checkout, with the packed package installed as a user would have it.
import assert from "node:assert/strict";
import { execFile, execFileSync, spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { promisify } from "node:util";

export const REPOSITORY = join(import.meta.dirname, "../..");

/** Where run.js has put the tarball, and installed it beside the tools. */
export const WORKSPACE = process.env.PACKAGE_WORKSPACE;

export const tool = (name, parent = "tools") => join(WORKSPACE, parent, "node_modules/.bin", name);

const INSTALL = [
  "install",
  "--prefer-offline",
  "--no-audit",
  "--no-fund",
  "--no-package-lock",
  "--loglevel=error",
];

/** Gives the folder in which to run npm. */
function prepareToolbox(name, packages) {
  const folder = join(WORKSPACE, name);
  rmSync(join(folder, "node_modules/staged-js"), { recursive: true, force: true });
  rmSync(join(folder, "node_modules/.package-lock.json"), { force: true });
  mkdirSync(folder, { recursive: true });
  const dependencies = { ...packages, "staged-js": "file:../staged-js.tgz" };
  writeFileSync(join(folder, "package.json"), JSON.stringify({ dependencies }));
  return folder;
}

/**
 * Installs packages beside the tarball, in a folder that can then be the parent of projects. That takes
 * seconds, so a tool that disturbs no other belongs in one of the sets of run.js.
 */
export function toolbox(name, packages) {
  const cwd = prepareToolbox(name, packages);
  execFileSync("npm", INSTALL, { cwd, stdio: ["ignore", "ignore", "inherit"] });
  return name;
}

export const toolboxAsync = (name, packages) =>
  promisify(execFile)("npm", INSTALL, { cwd: prepareToolbox(name, packages) });

/** A program from conda-forge, such as `nodejs=24`. Two checks may ask for it at once. */
function fromCondaForge(spec, program) {
  const prefix = join(WORKSPACE, spec.replace("=", "-"));
  const script = '[ -x "$1/bin/$3" ] || micromamba create -yq -p "$1" -c conda-forge "$2"';
  execFileSync("flock", [`${prefix}.lock`, "sh", "-c", script, "sh", prefix, spec, program], {
    stdio: ["ignore", "ignore", "inherit"],
  });
  return join(prefix, "bin", program);
}

export const nodeOf = (major) => fromCondaForge(`nodejs=${major}`, "node");
export const quickJs = () => fromCondaForge("quickjs", "qjs");

/** None of the tools may report to its makers. */
export const NO_TELEMETRY = {
  DO_NOT_TRACK: "1",
  NEXT_TELEMETRY_DISABLED: "1",
  WRANGLER_SEND_METRICS: "false",
};

const PACKAGE_MANAGER = /\b(p?npm|yarn)$/;

/** A folder with the given files. By default it finds the installed tools in its parent. */
export function project(files, parent = "tools") {
  const root = mkdtempSync(join(WORKSPACE, parent, "project-"));
  const path = (name) => join(root, name);

  function write(name, text) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(
      path(name),
      typeof text === "object" && !Buffer.isBuffer(text) ? JSON.stringify(text) : text,
    );
  }

  const optionsFor = (command, env) => ({
    cwd: root,
    env: {
      ...process.env,
      NODE_TEST_CONTEXT: undefined,
      NO_COLOR: "1",
      // Node 20 reads them at each start, which takes longer than the rest of it.
      ...(!PACKAGE_MANAGER.test(command) && { NODE_EXTRA_CA_CERTS: undefined }),
      ...NO_TELEMETRY,
      ...env,
    },
  });

  const attempt = (command, args, env) =>
    spawnSync(command, args, { ...optionsFor(command, env), encoding: "utf8", timeout: 600_000 });

  /** Runs a watcher or a server during `work`, which gets a function that gives its output so far. */
  async function whileRunning(command, args, work) {
    const child = spawn(command, args, { ...optionsFor(command), detached: true });
    const closed = once(child, "close");
    let log = "";
    for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
    try {
      await work(() => log);
    } finally {
      // The whole group: esbuild's own process can outlive its parent, and would hold the pipes open.
      if (child.exitCode === null) process.kill(-child.pid, "SIGKILL");
      await closed;
    }
  }

  /** The output of a command that must succeed. */
  function execute(command, args, env) {
    const { status, stdout, stderr, error } = attempt(command, args, env);
    assert.equal(status, 0, `${command} ${args.join(" ")}\n${stdout}\n${stderr}\n${error ?? ""}`);
    return stdout.trim();
  }

  for (const [name, text] of Object.entries({ "package.json": { type: "module" }, ...files }))
    write(name, text);
  const node = (...args) => execute(process.execPath, args);
  return {
    root,
    path,
    write,
    attempt,
    execute,
    whileRunning,
    node,
    read: (name) => readFileSync(path(name), "utf8"),
  };
}

/** Waits until `read` gives text that has `expected` in it. */
export async function eventually(read, expected) {
  let last;
  for (const deadline = Date.now() + 60_000; Date.now() < deadline; await sleep(100)) {
    try {
      last = await read();
    } catch (error) {
      last = String(error);
    }
    if (last.includes(expected)) return;
  }
  assert.fail(`Expected ${expected} in ${last}`);
}

/** A generator two files away from the data that it reads. `fail(null)` throws at generate.ts:7. */
export const SOURCES = {
  "src/greeting.txt": "hello",
  "src/read.mjs": `import { readFileSync } from "node:fs";
export const read = () => readFileSync(new URL("./greeting.txt", import.meta.url), "utf8");`,
  "src/generate.ts": `import { $, bracket, type Code } from "staged-js";
import { read } from "./read.mjs";

export function greeter(): Code<(name: { text: string }) => string> {
  const greeting = read();
  const textOf = (name: Code<{ text: string }>) =>
    bracket($(name).text);
  return bracket((name: { text: string }) => greeting + " " + $(textOf(bracket(name))));
}`,
  "src/main.ts": `import { run } from "staged-js";
import { greeter } from "./generate.ts";

const greet: (name: any) => string = run.atBuild(greeter());
console.log(greet(process.argv[2] ? null : { text: "world" }));`,
};
