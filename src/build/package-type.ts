import { existsSync, readFileSync } from "node:fs";
import { dirname, join } from "node:path";

/** The `type` of the package that a file is in, or would be in. */
export function packageType(path: string): string | undefined {
  const folder = dirname(path);
  if (folder === path) return undefined;
  const manifest = join(folder, "package.json");
  if (!existsSync(manifest)) return packageType(folder);
  return JSON.parse(readFileSync(manifest, "utf8").replace(/^\uFEFF/, "")).type;
}
