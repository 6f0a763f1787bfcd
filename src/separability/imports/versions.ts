/** Keeps what was made of a file for as long as the file stays the same. */
import { statSync } from "node:fs";

/** Changes whenever the file does. A missing file has none. */
export function versionOf(path: string): string | undefined {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats && `${stats.mtimeMs} ${stats.ctimeMs} ${stats.size} ${stats.ino}`;
  } catch {
    return undefined;
  }
}

/** The result gives nothing for a file that is missing, or on which `load` throws. */
export function oncePerVersion<V>(
  load: (filename: string) => V | undefined,
): (filename: string) => V | undefined {
  const cache = new Map<string, { readonly version: string; value?: V }>();
  return (filename) => {
    const version = versionOf(filename);
    if (version === undefined) return undefined;
    if (cache.get(filename)?.version !== version) {
      try {
        cache.set(filename, { version, value: load(filename) });
      } catch {
        cache.set(filename, { version });
      }
    }
    return cache.get(filename)!.value;
  };
}
