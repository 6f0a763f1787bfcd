/** Sees which files the code in this thread reads. A worker has its own copy of `node:fs`. */
import fs from "node:fs";
import { syncBuiltinESMExports } from "node:module";
import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { MISSING, stampOf } from "../../host/stamp.ts";

const READERS = [
  "access",
  "createReadStream",
  "exists",
  "lstat",
  "open",
  "openAsBlob",
  "opendir",
  "readdir",
  "readFile",
  "readlink",
  "stat",
];

const { readdirSync, statSync } = fs;

let isPaused = false;

/** Does the evaluator's own work, whose reads are nobody's dependencies. */
export function unwatched<Result>(work: () => Result): Result {
  const before = isPaused;
  isPaused = true;
  try {
    return work();
  } finally {
    isPaused = before;
  }
}

export const isOwnWork = (): boolean => isPaused;

function subfolders(folder: string): string[] {
  if (stampOf(folder) === MISSING) return [];
  return readdirSync(folder, { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .flatMap(({ name }) => [resolve(folder, name), ...subfolders(resolve(folder, name))]);
}

function isFolder(path: string): boolean {
  return stampOf(path) !== MISSING && statSync(path).isDirectory();
}

const isGlobbing = (): boolean => new Error().stack!.includes("node:internal/fs/glob");

function pathsRead(name: string, [target, options]: unknown[]): string[] {
  if (typeof target !== "string" && !(target instanceof URL) && !Buffer.isBuffer(target)) return [];
  const flag = typeof options === "string" ? options : "r";
  if (name === "open" && !flag.includes("r")) return [];
  const path = resolve(target instanceof URL ? fileURLToPath(target) : target.toString());
  // A glob tests each folder on the way to its files, from the root down, and lists those that matter.
  if (/stat$/.test(name) && isFolder(path) && isGlobbing()) return [];
  const isRecursive = (options as { recursive?: boolean } | undefined)?.recursive;
  return isRecursive ? [path, ...subfolders(path)] : [path];
}

export function watchReads(onRead: (path: string) => void): void {
  type Functions = Record<string, ((...args: unknown[]) => unknown) | undefined>;

  function wrap(owner: object, name: string, suffix = ""): void {
    const original = (owner as Functions)[name + suffix];
    if (!original) return;
    (owner as Functions)[name + suffix] = new Proxy(original, {
      apply(target, receiver, args: unknown[]) {
        if (!isPaused) unwatched(() => pathsRead(name, args).forEach(onRead));
        return unwatched(() => Reflect.apply(target, receiver, args));
      },
    });
  }

  for (const name of READERS) {
    wrap(fs, name);
    wrap(fs, name, "Sync");
    wrap(fs.promises, name);
  }
  syncBuiltinESMExports();
}
