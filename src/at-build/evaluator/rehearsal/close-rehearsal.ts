/** What a rehearsal is closed to, besides all that the build is. */
import fs from "node:fs";
import { resolve } from "node:path";
import { installedPath } from "../../../host/packages.ts";
import { intercept, keysOf, makesData, type Method } from "../closed/guard.ts";
import { running } from "../running.ts";
import { callingFiles, isOwnFile } from "../stack.ts";
import { isOwnWork, unwatched } from "../watch-reads.ts";
import { unknown } from "./unknown.ts";

const READERS = /^(access|createRead|exists|glob|l?stat|open|read|realpath|watch)/;

/** As on a host without eval, so that a library which probes for it takes the paths that it takes there. */
function refuseEval(_args: unknown[], _receiver: unknown, wrapper: Method): void {
  if (running.getStore() && !isOwnWork() && !isOwnFile(callingFiles(wrapper, 1)[0] ?? ""))
    throw new EvalError("Code generation from strings disallowed for this context");
}

/** A package's own files are the same wherever the program runs. */
function refuseFile([target]: unknown[]): void {
  if (!makesData() || unwatched(() => installedPath(resolve(String(target))))) return;
  unknown("it depends on a file");
  throw new Error("it depends on a file");
}

export function closeRehearsal(): void {
  for (const name of ["Function", "eval"]) intercept(globalThis, name, refuseEval);
  for (const sample of [async () => {}, function* () {}, async function* () {}])
    intercept(Object.getPrototypeOf(sample), "constructor", refuseEval);
  for (const owner of [fs, fs.promises])
    for (const key of keysOf(owner, READERS)) intercept(owner, key, refuseFile);
  intercept(process, "cwd", () => makesData() && unknown("it depends on `process.cwd`"));
  // Newer versions of Node describe the machine in these.
  for (const name of ["navigator", "localStorage"]) Reflect.deleteProperty(globalThis, name);
}
