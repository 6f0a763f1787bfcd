import { execFileSync } from "node:child_process";

export const MODES = ["eval", "closures", "optimized"];

/** For a script that has brackets of its own. */
export const REGISTER = ["--import", "staged-js/register"];

/** Eval is forbidden for closures. */
export const flagsFor = (mode) =>
  mode === "closures" ? ["--disallow-code-generation-from-strings"] : [];

/** Runs a script in a process of its own, and gives the JSON that it prints. */
export function runOn(mode, script, flags = []) {
  const command = [...flagsFor(mode), ...flags, script, mode];
  return JSON.parse(
    execFileSync(process.execPath, command, { encoding: "utf8", maxBuffer: Infinity }),
  );
}
