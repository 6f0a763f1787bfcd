import { execFileSync } from "node:child_process";

export const MODES = ["eval", "closures", "optimized"];

/** For a script that has brackets of its own. */
export const REGISTER = ["--import", "staged-js/register"];

/** Runs a script in a process of its own, with eval forbidden for closures, and gives the JSON that it prints. */
export function runOn(mode, script, flags = []) {
  const noEval = mode === "closures" ? ["--disallow-code-generation-from-strings"] : [];
  const command = [...noEval, ...flags, script, mode];
  return JSON.parse(
    execFileSync(process.execPath, command, { encoding: "utf8", maxBuffer: Infinity }),
  );
}
