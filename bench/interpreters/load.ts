/** A published library twice in one process: as it is, and marked by the plugin option. */
import { createRequire } from "node:module";
import { join } from "node:path";
import { compileFunction } from "node:vm";
import { build } from "esbuild";
import staged from "staged-js/esbuild";

export interface Copies<Library> {
  readonly original: Library;
  readonly marked: Library;
}

const root = join(import.meta.dirname, "../..");

/** Each call of a loader runs the library anew, so that what was done to one instance is not in the next. */
export async function loaders<Library>(
  name: string,
  entry: string = name,
): Promise<Copies<() => Library>> {
  async function bundle(specialize: string[]): Promise<() => Library> {
    const { outputFiles } = await build({
      entryPoints: [entry],
      absWorkingDir: root,
      bundle: true,
      format: "cjs",
      write: false,
      // esbuild would choose "development", in which graphql makes slow checks.
      define: { "process.env.NODE_ENV": '"production"' },
      plugins: [staged({ specialize })],
      tsconfigRaw: {},
    });
    const body = compileFunction(outputFiles[0]!.text, ["module", "exports", "require"]);
    return () => {
      const module = { exports: {} };
      body.call(module.exports, module, module.exports, createRequire(import.meta.url));
      return module.exports as Library;
    };
  }
  return { original: await bundle([]), marked: await bundle([name]) };
}

export async function load<Library>(name: string): Promise<Copies<Library>> {
  const { original, marked } = await loaders<Library>(name);
  return { original: original(), marked: marked() };
}
