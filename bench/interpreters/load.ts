/** A published library twice in one process: as it is, and marked by the plugin option. */
import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { build } from "esbuild";
import staged from "staged-js/esbuild";

export interface Copies<Library> {
  readonly original: Library;
  readonly marked: Library;
}

const root = join(import.meta.dirname, "../..");

export async function load<Library>(name: string): Promise<Copies<Library>> {
  mkdirSync(join(root, "tmp"), { recursive: true });
  const folder = mkdtempSync(join(root, "tmp/library-"));
  async function bundle(specialize: string[]): Promise<Library> {
    const outfile = join(folder, `${specialize.length}.cjs`);
    const plugins = [staged({ specialize })];
    await build({
      entryPoints: [name],
      absWorkingDir: root,
      bundle: true,
      format: "cjs",
      outfile,
      plugins,
      tsconfigRaw: {},
    });
    return createRequire(outfile)(outfile);
  }
  try {
    return { original: await bundle([]), marked: await bundle([name]) };
  } finally {
    rmSync(folder, { recursive: true });
  }
}
