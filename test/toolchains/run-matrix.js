// Runs the steps, each in a process of its own, and gathers their results.
import { execFile } from "node:child_process";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { flagsFor } from "../support/child.js";
import { readJson } from "./folder.js";
import { BACK_ENDS, layoutsOf, TOOLS } from "./matrix.js";

/** A miscompiled loop may never end. */
const STEP_TIMEOUT = 240_000;

async function step(script, args = [], flags = []) {
  const command = [...flags, `test/toolchains/${script}`, ...args];
  const options = { maxBuffer: Infinity, timeout: STEP_TIMEOUT, env: process.env };
  return (await promisify(execFile)(process.execPath, command, options)).stdout;
}

async function tryTool(tool) {
  const runBuild = async (args, flags) =>
    JSON.parse(await step("run-build.js", [tool, ...args], flags));
  await step("build.js", [tool]);
  const results = { plain: await runBuild(["plain"]) };
  for (const layout of layoutsOf(tool)) {
    results[layout] = {};
    for (const backend of BACK_ENDS)
      results[layout][backend] = await runBuild([layout, backend], flagsFor(backend));
  }
  return results;
}

/** Results are at `[tool].plain[name]` and at `[tool][layout][backend][name]`. */
export async function runMatrix() {
  await step("compile.js");
  const results = {};
  const waiting = [...TOOLS];
  async function work() {
    for (let tool; (tool = waiting.shift());) results[tool] = await tryTool(tool);
  }
  await Promise.all(Array.from({ length: availableParallelism() }, work));
  return { programs: readJson("programs.json"), results };
}
