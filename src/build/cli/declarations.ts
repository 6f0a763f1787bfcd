/** The .d.ts of a compiled module. `run.atBuild` already has the right type, so TypeScript can write it. */
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type TypeScript from "typescript";
import { isTypeScript } from "../../host/dialects.ts";
import { PACKAGE } from "../../host/package.ts";
import { builtFile } from "../lazy.ts";
import { moveSpecifier, specifierOf } from "../../host/specifiers.ts";
import type { Exports } from "./find-exports.ts";
import { spell, type Staged } from "./stage-exports.ts";

export const declarationPath = (output: string): string =>
  output.replace(/\.([cm]?)jsx?$/, ".d.$1ts");

/** The project's own, if it has one with the API of versions 5 and 6. */
function findTypeScript(input: string): typeof TypeScript | undefined {
  try {
    const found = createRequire(input)("typescript") as Partial<typeof TypeScript>;
    return found.createProgram ? (found as typeof TypeScript) : undefined;
  } catch {
    return undefined;
  }
}

function compilerOptions(ts: typeof TypeScript, input: string): TypeScript.CompilerOptions {
  const file = ts.findConfigFile(dirname(input), ts.sys.fileExists);
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const project = file ? ts.getParsedCommandLineOfConfigFile(file, {}, host)?.options : undefined;
  const { paths, pathsBasePath, baseUrl, lib, types, typeRoots, jsxImportSource, configFilePath } =
    project ?? {};
  return {
    ...{ pathsBasePath, baseUrl, lib, types, typeRoots, jsxImportSource, configFilePath },
    paths: { ...paths, [PACKAGE]: [builtFile("index.d.ts")] },
    strict: true,
    allowJs: true,
    resolveJsonModule: true,
    allowImportingTsExtensions: true,
    declaration: true,
    emitDeclarationOnly: true,
    jsx: ts.JsxEmit.Preserve,
    newLine: ts.NewLineKind.LineFeed,
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.ESNext,
    moduleResolution: ts.ModuleResolutionKind.Bundler,
  };
}

function emit(ts: typeof TypeScript, source: string, input: string): string | undefined {
  const options = compilerOptions(ts, input);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (resolve(path) === input ? source : ts.sys.readFile(path));
  const program = ts.createProgram([input], options, host);
  let text: string | undefined;
  program.emit(program.getSourceFile(input), (_, written) => (text = written), undefined, true);
  return text;
}

/** Without TypeScript at hand, the types are left for whoever reads the file to work out. */
function byReference({ own }: Exports, input: string, output: string): string {
  const source = specifierOf(input, output).replace(/\.([cm]?)tsx?$/, ".$1js");
  // JavaScript has no types to find, and an output named like its input would find itself.
  const canRefer = isTypeScript(input) && source !== specifierOf(output, output);
  const lines = [...own].flatMap(([name, kind], index) => {
    const type = `(typeof source)[${JSON.stringify(name)}]`;
    const declared = !canRefer ? "any" : kind === "value" ? type : `Residual<${type}>`;
    return [`declare const $${index}: ${declared};`, `export { $${index} as ${spell(name)} };`];
  });
  const head = [
    `import type { Block, Code } from "${PACKAGE}";`,
    `import type * as source from ${JSON.stringify(source)};`,
    "type Residual<C> = C extends Code<infer T> | Block<infer T> ? T : { [K in keyof C]: Residual<C[K]> };",
  ];
  return [...(canRefer ? head : []), ...lines, ""].join("\n");
}

const RELATIVE_IMPORT = /(?<=(?:\bfrom |\bimport ?\(?)["'])\.[^"']*/g;

export function writeDeclarations(
  staged: Staged,
  exports: Exports,
  input: string,
  output: string,
): string {
  const ts = findTypeScript(input);
  const text = ts && emit(ts, staged.source, input);
  return text
    ? text
        .replace(/^#!.*\n/, "")
        .replace(RELATIVE_IMPORT, (path) => moveSpecifier(path, input, output))
    : byReference(exports, input, output);
}
