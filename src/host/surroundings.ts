/** The files around a source file that decide how it is compiled, for the caches. */
import { existsSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { load } from "./load.ts";
import { stampOf } from "./stamp.ts";

/** What may decide how the files below it are compiled. Where React is installed, JSX is React's. */
const LANDMARKS = ["package.json", "tsconfig.json", "jsconfig.json", "node_modules/react"];

const surroundings = new Map<string, string>();

/** Changes when a landmark changes or appears, in the folder or above it. */
export function surroundingsOf(folder: string): string {
  if (!surroundings.has(folder)) {
    const here = LANDMARKS.map((name) => stampOf(join(folder, name)));
    const above = dirname(folder) === folder ? "" : surroundingsOf(dirname(folder));
    surroundings.set(folder, [above, ...here].join());
  }
  return surroundings.get(folder)!;
}

/** A config may name one that a framework has yet to write, and that is then in no list of dependencies. */
export function isUnfinishedConfig(path: string): boolean {
  if (!/[jt]sconfig[^/\\]*\.json$/.test(path)) return false;
  const configs: typeof import("get-tsconfig") = load("get-tsconfig");
  try {
    const { references = [] } = configs.parseTsconfig(path);
    return references.some((reference) => !existsSync(resolve(dirname(path), reference.path)));
  } catch {
    return true;
  }
}
