/** The .d.ts of a compiled module. `run.atBuild` already has the right type, so TypeScript can write it. */
import { dirname, resolve } from "node:path";
import type TypeScript from "typescript";
import { load } from "../../host/load.ts";
import { PACKAGE } from "../../host/package.ts";
import { builtFile } from "../../host/built-files.ts";
import { moveSpecifier } from "../../host/specifiers.ts";
import type { Staged } from "./stage-exports.ts";

export const declarationPath = (output: string): string =>
  output.replace(/\.([cm]?)jsx?$/, ".d.$1ts");

/** The project's own, if it has one with the API of versions 5 and 6, or else this package's. */
function findTypeScript(input: string): typeof TypeScript {
  const found = load(load.resolve("typescript", { paths: [dirname(input), import.meta.dirname] }));
  return found.createProgram ? found : load("typescript");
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

function emit(ts: typeof TypeScript, source: string, input: string): string {
  const options = compilerOptions(ts, input);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => (resolve(path) === input ? source : ts.sys.readFile(path));
  const program = ts.createProgram([input], options, host);
  let text: string | undefined;
  const { diagnostics } = program.emit(
    program.getSourceFile(input),
    (_, written) => (text = written),
    undefined,
    true,
  );
  if (text !== undefined) return text;
  throw new Error(
    `TypeScript could not write the declarations of ${input}. Annotate what it names.\n${ts.formatDiagnostics(diagnostics, host).trim()}`,
  );
}

const RELATIVE_IMPORT = /(?<=(?:\bfrom |\bimport ?\(?)["'])\.[^"']*/g;

export function writeDeclarations({ source }: Staged, input: string, output: string): string {
  return emit(findTypeScript(input), source, input)
    .replace(/^#!.*\n/, "")
    .replace(RELATIVE_IMPORT, (path) => moveSpecifier(path, input, output));
}
