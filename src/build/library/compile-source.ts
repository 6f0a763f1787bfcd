/** What one of a library's files becomes. */
import { readFileSync, statSync } from "node:fs";
import { relative } from "node:path";
import type { PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { isPackage, PACKAGE } from "../../host/package.ts";
import { packageType } from "../../host/packages.ts";
import { readSource } from "../../host/read-source.ts";
import type { Resolver } from "../../host/resolver.ts";
import { specifierOf } from "../../host/specifiers.ts";
import { parseSource } from "../../host/transform.ts";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import { hasTypeKind } from "../../host/type-kind.ts";
import type { Options } from "../../plugin/options.ts";
import { Context, Effect, type TemplateData } from "../../runtime/format.ts";
import { decode } from "../../runtime/template.ts";
import type { Content, Outputs } from "../cli/outputs.ts";
import { withItsMap } from "../cli/place-module.ts";
import { compileFile } from "../compile-file.ts";
import { COMPONENT, isStaged, loadBuilt, SCRIPT } from "../lazy.ts";
import { transformSource, type Transformed } from "../transform-source.ts";
import { entryOf, runtimePath, type Need } from "./entries.ts";
import { findImports, trimToUsedNames } from "./find-imports.ts";
import { keepLayout, wipeMarks } from "./keep-layout.ts";
import { compiledName, hasTypes, type Layout } from "./layout.ts";
import { moveImport } from "./move-import.ts";

export interface Settings {
  readonly layout: Layout;
  readonly options: Options;
  readonly importsRuntime: boolean;
  readonly resolver: Resolver;
}

export interface Compiled extends Outputs {
  readonly needs: readonly Need[];
  /** Whether one of its brackets awaits or yields, or has a hole where a plug may. */
  readonly suspends: boolean;
}

function copyOf(path: string): Content {
  return { bytes: readFileSync(path), mode: statSync(path).mode | 0o200 };
}

function suspends(data: TemplateData): boolean {
  const { traits, slots } = decode(data);
  return (
    (traits & Effect.SUSPENDS) !== 0 ||
    slots.some(({ context }) => context & Context.BOUNDARY && context & Effect.SUSPENDS)
  );
}

const isModuleSyntax = (statement: t.Statement): boolean =>
  t.isImportOrExportDeclaration(statement) && !hasTypeKind(statement);

/** TypeScript's `import` stands for either format, so the file gets the one that `tsc` would give it. */
function becomesCommonJs(path: string, source: string, resolver: Resolver): boolean {
  if (!hasTypes(path) || /\.[cm]ts$/.test(path)) return path.endsWith(".cts");
  const type = packageType(path);
  const { module = type } = resolver.projectOf(path).compilerOptions;
  if (type === "module") return false;
  if (module) return /^(commonjs|node)/i.test(module);
  return !parseSource(source, path).program.body.some(isModuleSyntax);
}

const refusesInterop = (options: CompilerOptions): boolean =>
  options.esModuleInterop === false && !options.allowSyntheticDefaultImports;

/** JavaScript that names neither this package nor a path has nothing that could change. */
const MAY_CHANGE = /staged|specialize|\b(require|import|from)\b/;

function readScript(path: string): string | undefined {
  if (compiledName(path) !== path) return readSource(path);
  if (!SCRIPT.test(path) && !COMPONENT.test(path)) return undefined;
  // Zeros, for UTF-16.
  const bytes = readFileSync(path, "latin1").replaceAll("\0", "");
  if (COMPONENT.test(path) && bytes.includes(PACKAGE))
    throw new Error(
      `${relative("", path)}: A component is only copied. Move its staged code to a module.`,
    );
  if (!SCRIPT.test(path) || !MAY_CHANGE.test(bytes)) return undefined;
  try {
    return readSource(path);
  } catch (error) {
    if (bytes.includes(PACKAGE)) throw error;
  }
}

export function compileSource(path: string, settings: Settings): Compiled {
  const { layout, options, importsRuntime, resolver } = settings;
  const place = layout.places.get(path)!;
  const needs: Need[] = [];
  const warnings: string[] = [];
  const warn = (what: string): void => void warnings.push(`${relative("", path)} ${what}`);
  const copied = (): Compiled => ({
    files: new Map([[place, copyOf(path)]]),
    dependencies: [path],
    warnings,
    needs,
    suspends: false,
  });
  const source = readScript(path);
  if (source === undefined) return copied();

  const toCommonJs = becomesCommonJs(path, source, resolver);
  const isLowered = compiledName(path) !== path;
  let hasChanged = isLowered || isStaged(source, path, options);
  let templates: TemplateData[] = [];

  const moveImports: PluginObj = {
    visitor: {
      Program: {
        exit(program) {
          program.scope.crawl();
          for (const found of findImports(program)) {
            const { value } = found.source;
            const isCall = found.path.isCallExpression();
            const format = found.isRequire || toCommonJs ? "cjs" : "esm";
            const entry = entryOf(value);
            let moved = value;
            if (entry) {
              const names = trimToUsedNames(found);
              const absent = names?.find((name) => !(name in loadBuilt<object>(`${entry}.cjs`)));
              if (absent) throw found.path.buildCodeFrameError(`${value} has no \`${absent}\`.`);
              needs.push({ entry, format, names });
              if (!importsRuntime)
                moved = specifierOf(runtimePath(layout.output, entry, format), place);
            } else if (!isPackage(value)) {
              const guesses = found.isRequire || (toCommonJs && !isCall);
              moved = moveImport(value, path, guesses, layout, resolver);
            } else if (!importsRuntime)
              warn(`imports ${value}, so the output needs ${PACKAGE} installed.`);
            if (moved.startsWith("#") && layout.places.has(resolver.resolve(value, path, true)!))
              warn(`imports ${value}, which package.json maps to the sources, not to the output.`);
            if (moved === value) continue;
            Object.assign(found.source, { value: moved, extra: undefined });
            hasChanged = true;
          }
        },
      },
    },
  };

  let result: Transformed;
  try {
    result = transformSource({
      source,
      filename: path,
      options,
      toJavaScript: isLowered,
      toCommonJs,
      withoutInterop: toCommonJs && refusesInterop(resolver.projectOf(path).compilerOptions),
      plugins: [keepLayout(source), moveImports],
      compile: (...args) => (templates = compileFile(...args)),
    });
  } catch (error) {
    // It may be a template, or in a dialect that another tool reads.
    if (hasChanged || source.includes(PACKAGE) || !(error instanceof SyntaxError)) throw error;
    warn("could not be parsed, and was copied as it is.");
    return copied();
  }
  if (!hasChanged) return copied();
  return {
    files: withItsMap({ ...result, code: wipeMarks(result.code) }, { path, text: source }, place),
    dependencies: [path, ...result.dependencies],
    warnings: [...result.warnings, ...warnings],
    needs,
    suspends: templates.some(suspends),
  };
}
