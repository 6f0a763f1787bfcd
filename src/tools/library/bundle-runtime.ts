/** Cuts out of this package what a library uses, so that the library runs with nothing installed. */
import { readFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { rollup, type OutputChunk, type Plugin } from "rollup";
import { isFile } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { installedPackage } from "../../host/packages.ts";
import { resolveImport } from "../../host/resolver.ts";
import { builtFile } from "../../host/built-files.ts";
import { extensionOf, fileOf, type Format, type Need } from "./entries.ts";
import { OWN_FOLDER } from "./layout.ts";

const VIRTUAL = "\0";

/** `run` without the stand-in for `run.atBuild`, whose calls are all gone by now. */
const RUN_ALONE = "chunks/runtime/run.js";

/** For each file, a module that exports just the names that are needed. */
function reexports(needs: readonly Need[]): Map<string, string> {
  const modules = new Map<string, string>();
  for (const entry of new Set(needs.map((need) => need.entry).sort())) {
    const names = new Set(
      needs.flatMap((need) => (need.entry === entry ? (need.names ?? "*") : [])),
    );
    const lines = (names.has("*") ? ["*"] : [...names].sort()).map((name) => {
      const file = builtFile(name === "run" ? RUN_ALONE : `${entry}.js`);
      return `export ${name === "*" ? name : `{ ${name} }`} from ${JSON.stringify(file)};`;
    });
    modules.set(fileOf(entry), (modules.get(fileOf(entry)) ?? "") + lines.join(""));
  }
  return modules;
}

/** The terms of the packages that the modules come from. */
function licenses(modules: readonly string[]): string {
  const files = new Map([[PACKAGE, builtFile("../LICENSE")]]);
  for (const module of modules) {
    const name = installedPackage(module);
    if (!name || module.startsWith(builtFile(""))) continue;
    let folder = dirname(module);
    while (!isFile(join(folder, "LICENSE")) && folder !== dirname(folder)) folder = dirname(folder);
    files.set(name, join(folder, "LICENSE"));
  }
  return Array.from(files, ([name, file]) => `${name}\n\n${readFileSync(file, "utf8")}`).join("\n");
}

const NUMERIC_CONSTANT = /^const [\w$]+ = [\d e<|]+;\n/gm;

/** esbuild inlines a CommonJS file's constants only if they come first. It saves 4% of a bundle. */
const constantsFirst: Plugin = {
  name: "constants-first",
  renderChunk: (code) =>
    code
      .replace(NUMERIC_CONSTANT, "")
      .replace("\n\n", () => `\n\n${code.match(NUMERIC_CONSTANT)?.join("") ?? ""}\n`)
      .replace(/\n{3,}/g, "\n\n"),
};

async function bundle(needs: readonly Need[], format: Format): Promise<OutputChunk[]> {
  const modules = reexports(needs);
  const resolver: Plugin = {
    name: PACKAGE,
    resolveId(id, importer) {
      if (!importer) return VIRTUAL + id;
      // What this package's manifest says of its files, which Rollup does not read.
      return { id: resolveImport(id, importer)!, moduleSideEffects: false };
    },
    load: (id) => modules.get(id.slice(VIRTUAL.length)),
  };
  const input = Object.fromEntries(Array.from(modules.keys(), (file) => [file, file]));
  const build = await rollup({ input, plugins: [resolver, constantsFirst], logLevel: "silent" });
  const { output } = await build.generate({
    format,
    entryFileNames: `[name]${extensionOf(format)}`,
    chunkFileNames: `shared${extensionOf(format)}`,
    banner: `// Written by \`${PACKAGE} build\`. See LICENSE in this folder.`,
    generatedCode: { constBindings: true },
    minifyInternalExports: false,
  });
  await build.close();
  return output.filter((chunk) => chunk.type === "chunk");
}

/** The text of each file, by its path. */
export async function bundleRuntime(
  needs: readonly Need[],
  output: string,
): Promise<Map<string, string>> {
  const files = new Map<string, string>();
  const modules: string[] = [];
  for (const format of ["cjs", "esm"] as const) {
    const inFormat = needs.filter((need) => need.format === format);
    if (!inFormat.length) continue;
    for (const { fileName, code, moduleIds } of await bundle(inFormat, format)) {
      files.set(join(output, OWN_FOLDER, fileName), code);
      modules.push(...moduleIds);
    }
  }
  if (files.size) files.set(join(output, OWN_FOLDER, "LICENSE"), licenses(modules));
  return files;
}
