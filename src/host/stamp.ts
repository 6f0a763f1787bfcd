/** Tells whether what a result was made of has changed. */
import fs from "node:fs";

// The evaluator wraps the module's functions later, to see what generators read.
const { lstatSync, statSync } = fs;

export const MISSING = "missing";

/** For a path that was read after `start`: if it has changed since then, a stamp that matches none. */
function stampSince(start: number, path: string, stat = lstatSync): string {
  try {
    const stats = stat(path, { throwIfNoEntry: false });
    if (!stats) return MISSING;
    const { mtimeMs, ctimeMs, size, ino } = stats;
    const own = ctimeMs >= start ? "changed" : `${mtimeMs} ${ctimeMs} ${size} ${ino}`;
    if (!stats.isSymbolicLink()) return own;
    const target = stampSince(start, path, statSync);
    return target === MISSING ? MISSING : `${own} -> ${target}`;
  } catch {
    return MISSING;
  }
}

/** Changes whenever a file does, or a folder's list of entries. A link has its own stamp and its target's. */
export const stampOf = (path: string): string => stampSince(Infinity, path);

export type Stamps = readonly (readonly [path: string, stamp: string])[];

export const stampAll = (paths: readonly string[], start = Infinity): Stamps =>
  paths.map((path) => [path, stampSince(start, path)]);

export const areCurrent = (stamps: Stamps): boolean =>
  stamps.every(([path, stamp]) => stampOf(path) === stamp);

/** What a result was made of, besides its source. */
export interface Tracked {
  /** What was read, or looked for. */
  readonly dependencies: readonly string[];
  /** It used something that has no stamp, such as the clock, and so no cache may keep it. */
  readonly isVolatile?: boolean;
}
