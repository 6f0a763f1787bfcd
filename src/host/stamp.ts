import fs from "node:fs";

// The evaluator wraps the module's functions later, to see what generators read.
const { statSync } = fs;

export const MISSING = "missing";

/** For a file that was read after `start`: if it has changed since then, a stamp that matches none. */
export function stampSince(start: number, path: string): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path);
    return ctimeMs >= start ? "changed" : `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
  } catch {
    return MISSING;
  }
}

/** Changes whenever the file does, or for a folder, its list of entries. */
export const stampOf = (path: string): string => stampSince(Infinity, path);
