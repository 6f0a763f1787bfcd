import fs from "node:fs";

// The evaluator wraps the module's functions later, to see what generators read.
const { statSync } = fs;

export const MISSING = "missing";

/** Changes whenever the file does, or for a folder, its list of entries. */
export function stampOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size, ino } = statSync(path);
    return `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
  } catch {
    return MISSING;
  }
}
