// The back end that a test's child process was asked to use; see `runOn` in child.js.
import { run } from "staged-js";

const [mode] = process.argv.slice(2);
const { optimize = (code) => code } = mode === "optimized" ? await import("staged-js/flow") : {};

export const backend = mode === "closures" ? "closures" : "eval";
export const evaluate = (code) => run(optimize(code), { backend });
