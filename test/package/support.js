// Projects outside the checkout, with the packed package installed as a user would have it.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

export const REPOSITORY = join(import.meta.dirname, "../..");

/** Where run.js has put the tarball, and installed it beside the tools. */
export const WORKSPACE = process.env.PACKAGE_WORKSPACE;

export const tool = (name) => join(WORKSPACE, "tools/node_modules/.bin", name);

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

  function attempt(command, args, env) {
    const environment = { ...process.env, NODE_TEST_CONTEXT: undefined, NO_COLOR: "1", ...env };
    return spawnSync(command, args, {
      cwd: root,
      encoding: "utf8",
      env: environment,
      timeout: 900_000,
    });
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
