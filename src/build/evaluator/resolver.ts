/** Resolves imports as bundlers do: without extensions, from .js to .ts, and by tsconfig's `paths`. */
import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { fileURLToPath } from "node:url";
import { createJiti, type Jiti } from "jiti";
import { unwatched } from "./watch-reads.ts";

const EXTENSIONS = [".js", ".ts", ".tsx", ".jsx", ".mjs", ".mts", ".cjs", ".cts", ".json"];

export class Resolver {
  readonly #alias: Record<string, string>;
  readonly #instances = new Map<string, Jiti>();
  readonly #resolved = new Map<string, string>();

  constructor(alias: Record<string, string>) {
    this.#alias = alias;
  }

  clear(): void {
    this.#instances.clear();
    this.#resolved.clear();
  }

  /** The file's real path, if there is one. */
  resolve(specifier: string, from: string, isImport: boolean): string | undefined {
    const key = [specifier, dirname(from), isImport].join("\0");
    let path = this.#resolved.get(key);
    path ??= unwatched(() => this.#search(specifier, from, isImport));
    if (path) this.#resolved.set(key, path);
    return path;
  }

  #search(specifier: string, from: string, isImport: boolean): string | undefined {
    const tsconfigPaths = !specifier.startsWith(".") && !/[\\/]node_modules[\\/]/.test(from);
    const key = `${tsconfigPaths} ${dirname(from)}`;
    const options = { alias: this.#alias, extensions: EXTENSIONS, fsCache: false, tsconfigPaths };
    const jiti = this.#instances.get(key) ?? createJiti(from, options);
    this.#instances.set(key, jiti);
    // TypeScript lets `./a.js` name `./a.tsx`.
    for (const candidate of new Set([specifier, specifier.replace(/\.js$/, ".tsx")])) {
      try {
        const found = isImport ? jiti.esmResolve(candidate) : jiti.resolve(candidate);
        return realpathSync(found.startsWith("file:") ? fileURLToPath(found) : found);
      } catch {
        continue;
      }
    }
    return undefined;
  }
}
