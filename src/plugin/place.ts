/** Where a bracket is, in words that are the same on every machine. */
import { existsSync } from "node:fs";
import { basename, dirname, join, relative, sep } from "node:path";
import type { Node } from "./syntax/nodes.ts";

/** The path from the nearest package or from Babel's root, whichever is closer. */
export function portablePath(filename: string | null | undefined, root?: string | null): string {
  if (!filename) return "unknown";
  for (let folder = dirname(filename); folder !== dirname(folder); folder = dirname(folder)) {
    if (folder === root || existsSync(join(folder, "package.json"))) {
      return relative(folder, filename).replaceAll(sep, "/");
    }
  }
  return basename(filename);
}

export const placeOf = ({ loc }: Node, path: string): string =>
  loc ? `${path}:${loc.start.line}:${loc.start.column + 1}` : path;
