/** Has TypeScript write .d.ts files, in memory, for `staged-js build` and `staged-js compile`. */
import { dirname, join, parse, resolve } from "node:path";
import * as t from "@babel/types";
import type TypeScript from "typescript";
import { load } from "../host/load.ts";
import { parseSource } from "../host/parse.ts";
import { projectOf } from "../host/tsconfig.ts";
import { specifierIn } from "../plugin/syntax/imported-source.ts";

export const declarationPath = (output: string): string =>
  output.replace(/\.([cm]?)jsx?$/, ".d.$1ts");

/** The settings that take any module, however it spells its imports. */
export const ANY_MODULE = {
  strict: true,
  target: "esnext",
  module: "preserve",
  moduleResolution: "bundler",
  jsx: "preserve",
};

/** What a project that only checks, or that builds in another way, may have set otherwise. */
const DECLARATIONS_ONLY = {
  declaration: true,
  emitDeclarationOnly: true,
  noCheck: true,
  noEmit: false,
  noEmitOnError: false,
  composite: false,
  incremental: false,
  declarationMap: false,
  declarationDir: null,
  outFile: null,
  newLine: "lf",
};

/** The project's own, if it has one with the API of versions 5 and 6, or else this package's. */
function findTypeScript(source: string): typeof TypeScript {
  const found = load(load.resolve("typescript", { paths: [dirname(source), import.meta.dirname] }));
  return found.createProgram ? found : load("typescript");
}

function optionsFor(
  ts: typeof TypeScript,
  source: string,
  settings: object,
): TypeScript.CompilerOptions {
  const { file } = projectOf(source);
  const host = { ...ts.sys, readDirectory: () => [], onUnRecoverableConfigFileDiagnostic() {} };
  const project = file && ts.getParsedCommandLineOfConfigFile(file, {}, host)?.options;
  // Nothing is written there. TypeScript gives no text for an output that has an input's path.
  const { root } = parse(source);
  const places = { rootDir: root, outDir: join(root, "declarations") };
  const json = { ...(!project && ANY_MODULE), ...settings, ...DECLARATIONS_ONLY, ...places };
  const { options } = ts.convertCompilerOptionsFromJson(json, root);
  return { ...project, ...options, paths: { ...(project && project.paths), ...options.paths } };
}

/**
 * Gives the declarations of any of the files, or of a source that they import. The first file's tsconfig
 * holds, except for `settings`. `texts` stands in for what is on the disk.
 */
export function declarationsOf(
  files: readonly string[],
  settings: object = {},
  texts?: ReadonlyMap<string, string>,
): (path: string) => string | undefined {
  const ts = findTypeScript(files[0]!);
  const options = optionsFor(ts, files[0]!, settings);
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => texts?.get(resolve(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram(files, options, host);
  return (path) => {
    const source = program.getSourceFile(path);
    if (!source) return undefined;
    let text: string | undefined;
    const { diagnostics } = program.emit(source, (_, written) => (text = written), undefined, true);
    if (!diagnostics.length) return text;
    throw new Error(
      `TypeScript could not write the declarations of ${path}. Annotate what it names.\n${ts.formatDiagnostics(diagnostics, host).trim()}`,
    );
  };
}

/** The text of a .d.ts, with other specifiers in its imports. */
export function withSpecifiers(
  text: string,
  path: string,
  move: (specifier: string) => string,
): string {
  const literals: t.StringLiteral[] = [];
  t.traverseFast(parseSource(text, path, "d.ts"), (node) => {
    const literal = t.isTSImportType(node)
      ? node.argument
      : t.isTSModuleDeclaration(node)
        ? node.id
        : specifierIn(node);
    if (literal?.type === "StringLiteral") literals.push(literal);
  });
  for (const { value, start, end } of literals.sort((a, b) => b.start! - a.start!)) {
    const moved = move(value);
    if (moved !== value) text = text.slice(0, start!) + JSON.stringify(moved) + text.slice(end!);
  }
  return text;
}
