/**
 * Turns TypeScript, JSX, decorators and `using` into JavaScript, with the meaning that tsc gives them.
 *
 * Only tsc is right on all of that, but it takes a third of a second to load. Oxc takes a hundredth, and
 * agrees with it except on namespaces and on what needs a helper, such as decorators. It reports both.
 * So Oxc goes first, and a file on which it reports anything goes to tsc.
 */
import { createRequire } from "node:module";
import type * as oxc from "oxc-transform";
import type TypeScript from "typescript";
import { isTypeScript } from "./dialects.ts";
import { load } from "./load.ts";
import { parseSource, withCodeFrame } from "./parse.ts";
import type { SourceMap } from "./source-maps.ts";
import type { CompilerOptions } from "./tsconfig.ts";

export interface Lowering {
  readonly compilerOptions: CompilerOptions;
  /** JSX is left for the tool that comes next. */
  readonly keepsJsx?: boolean;
  /** The file is an ES module, even if it has no import or export to show that. */
  readonly isModule?: boolean;
}

export interface Text {
  readonly code: string;
  readonly map: SourceMap | undefined;
}

function canRequire(specifier: string, filename: string): boolean {
  try {
    return Boolean(createRequire(filename).resolve(specifier));
  } catch {
    return false;
  }
}

/** A tsconfig may leave JSX to another tool, but here it has to run. */
function jsxOf(
  filename: string,
  { compilerOptions, keepsJsx }: Lowering,
): "preserve" | "react" | "react-jsx" {
  const { jsx, jsxImportSource, jsxFactory } = compilerOptions;
  if (keepsJsx || /\.[cm]?ts$/.test(filename)) return "preserve";
  if (jsx?.startsWith("react-jsx")) return "react-jsx";
  if (jsx === "react" || jsxFactory) return "react";
  return jsxImportSource || canRequire("react/jsx-runtime", filename) ? "react-jsx" : "react";
}

/** For older targets, TypeScript assigns a class's fields in its constructor, and skips those with no value. */
const definesFields = (
  filename: string,
  { useDefineForClassFields, target = "esnext" }: CompilerOptions,
): boolean =>
  !isTypeScript(filename) || (useDefineForClassFields ?? !/^es(\d|201\d|202[01])$/i.test(target));

function withOxc(
  code: string,
  filename: string,
  lowering: Lowering,
  withMap: boolean,
): oxc.TransformResult {
  const { transformSync }: typeof oxc = load("oxc-transform");
  const {
    jsxFactory: pragma,
    jsxFragmentFactory: pragmaFrag,
    ...options
  } = lowering.compilerOptions;
  const jsx = jsxOf(filename, lowering);
  const assignsFields = !definesFields(filename, options);
  const runtime: oxc.JsxOptions =
    jsx === "react"
      ? { runtime: "classic", pragma, pragmaFrag }
      : { importSource: options.jsxImportSource };
  return transformSync(filename, code, {
    lang: !isTypeScript(filename) ? "jsx" : filename.endsWith("x") ? "tsx" : "ts",
    sourceType: lowering.isModule ? "module" : "unambiguous",
    target: "es2025",
    sourcemap: withMap,
    jsx: jsx === "preserve" ? jsx : { ...runtime, throwIfNamespace: false },
    // It would leave standard decorators in place without a word.
    decorator: { legacy: true },
    assumptions: { setPublicClassFields: assignsFields },
    typescript: {
      allowNamespaces: false,
      onlyRemoveTypeImports: Boolean(options.verbatimModuleSyntax),
      removeClassFieldsWithoutInitializer: assignsFields,
      jsxPragma: pragma,
      jsxPragmaFrag: pragmaFrag,
    },
  });
}

function withTsc(
  code: string,
  filename: string,
  lowering: Lowering,
  decoratesParameters: boolean,
): Text {
  const ts: typeof TypeScript = load("typescript");
  const given = lowering.compilerOptions;
  const { emitDecoratorMetadata, strict, strictNullChecks, verbatimModuleSyntax } = given;
  const { jsxFactory, jsxFragmentFactory, jsxImportSource } = given;
  const { options } = ts.convertCompilerOptionsFromJson(
    {
      ...{ emitDecoratorMetadata, strict, strictNullChecks, verbatimModuleSyntax },
      ...{ jsxFactory, jsxFragmentFactory, jsxImportSource },
      // Without the option, it would drop a parameter's decorators.
      experimentalDecorators: given.experimentalDecorators || decoratesParameters,
      useDefineForClassFields: definesFields(filename, given),
      jsx: jsxOf(filename, lowering),
      target: "es2022",
      module: "preserve",
      moduleDetection: lowering.isModule ? "force" : "legacy",
      alwaysStrict: false,
      newLine: "lf",
      sourceMap: true,
    },
    "",
  );
  // By a name such as .cts, it would change the module's format too.
  const fileName = isTypeScript(filename) ? (filename.endsWith("x") ? "a.tsx" : "a.ts") : "a.jsx";
  const output = ts.transpileModule(code, {
    fileName,
    compilerOptions: options,
    reportDiagnostics: true,
  });
  const fault = output.diagnostics!.find(({ file }) => file);
  if (fault) {
    const { line, character: column } = fault.file!.getLineAndCharacterOfPosition(fault.start!);
    const message = `${filename}: ${ts.flattenDiagnosticMessageText(fault.messageText, "\n")}\n`;
    throw new SyntaxError(withCodeFrame(message, code, { line: line + 1, column }));
  }
  return {
    code: output.outputText.slice(0, output.outputText.lastIndexOf("//#")),
    map: { ...JSON.parse(output.sourceMapText!), sourcesContent: [code] },
  };
}

export function lower(code: string, filename: string, lowering: Lowering, withMap: boolean): Text {
  const tried = withOxc(code, filename, lowering, withMap);
  const helpers = Object.keys(tried.helpersUsed);
  // Syntax errors then read the same in every file, and tsc would let some of them pass.
  if (tried.errors.length) parseSource(code, filename);
  const { code: lowered, map } =
    tried.errors.length || helpers.length
      ? withTsc(code, filename, lowering, helpers.includes("decorateParam"))
      : tried;
  return {
    code: lowered,
    map: withMap && map ? { ...map, sources: [filename], sourceRoot: undefined } : undefined,
  };
}
