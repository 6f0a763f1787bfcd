/**
 * The compiler may itself need a package that is to be marked, such as semver, and cannot compile it
 * while it loads. So it gets an unmarked copy that the program never sees.
 */
import { createRequire } from "node:module";
import { installedPackage } from "../host/packages.ts";

const { cache } = createRequire(import.meta.url);

let marked: readonly string[] = [];
let isWorking = false;

export const keepApart = (packages: readonly string[]): void => void (marked = packages);

/** Whether the module that is being loaded is for our own use. */
export const isApart = (): boolean => isWorking;

function takeMarked(): typeof cache {
  const paths = marked.length ? Object.keys(cache) : [];
  const entries = paths
    .filter((path) => marked.includes(installedPackage(path)!))
    .map((path) => [path, cache[path]] as const);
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
