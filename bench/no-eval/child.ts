/** Runs the programs of children/, each of which prints JSON. */
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { buildSync } from "esbuild";

export const NO_EVAL = ["--disallow-code-generation-from-strings"];

/** The program is bundled first, since `register` would also compile the bundles that it measures. */
export function child<Answer>(
  folder: string,
  name: string,
): (flags: string[], ...args: string[]) => Answer {
  const outfile = join(folder, `${name}.js`);
  buildSync({
    entryPoints: [join(import.meta.dirname, "children", `${name}.ts`)],
    outfile,
    bundle: true,
    packages: "external",
    platform: "node",
    format: "esm",
    tsconfigRaw: {},
  });
  return (flags, ...args) =>
    JSON.parse(execFileSync(process.execPath, [...flags, outfile, ...args], { encoding: "utf8" }));
}
