/**
 * The compiler may itself need a package that is to be marked, such as semver, and cannot compile it
 * while it loads. So it gets an unmarked copy that the program never sees.
 */
import { createRequire } from "node:module";
import { isInPackages } from "../host/marked-packages.ts";
import { installedPath } from "../host/packages.ts";

const { cache } = createRequire(import.meta.url);

let marked: readonly string[] = [];
let isWorking = false;

export const keepApart = (packages: readonly string[]): void => void (marked = packages);

/** Whether the module that is being loaded is for our own use. */
export const isApart = (): boolean => isWorking;

const verdicts = new Map<string, boolean>();

/** Every loaded file is asked about before and after each file is compiled. */
function isMarked(path: string): boolean {
  if (!verdicts.has(path))
    verdicts.set(path, Boolean(installedPath(path)) && isInPackages(path, marked));
  return verdicts.get(path)!;
}

function takeMarked(): typeof cache {
  const paths = marked.length ? Object.keys(cache) : [];
  const entries = paths.filter(isMarked).map((path) => [path, cache[path]] as const);
  for (const [path] of entries) delete cache[path];
  return Object.fromEntries(entries);
}

export function apart<Result>(work: () => Result): Result {
  if (isWorking) return work();
  const loaded = takeMarked();
  isWorking = true;
  try {
    return work();
  } finally {
    isWorking = false;
    takeMarked();
    Object.assign(cache, loaded);
  }
}
