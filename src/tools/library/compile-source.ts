/** What one of a library's files becomes. */
import { isUtf8 } from "node:buffer";
import { readFileSync, statSync } from "node:fs";
import { dirname, relative, resolve } from "node:path";
import type { PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { isPackage, PACKAGE } from "../../host/package.ts";
import { packageType } from "../../host/packages.ts";
import { glanceAt, sourceOf } from "../../host/read-source.ts";
import type { Resolver } from "../../host/resolver.ts";
import { isInside, isRelative, specifierOf, withoutQuery } from "../../host/specifiers.ts";
import { parseSource } from "../../host/parse.ts";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import { hasTypeKind } from "../../host/type-kind.ts";
import type { Options } from "../../plugin/options.ts";
import { Context, Effect, type TemplateData } from "../../runtime/format.ts";
import { decode } from "../../runtime/template.ts";
import type { Outputs } from "../cli/outputs.ts";
import { withItsMap } from "../cli/place-module.ts";
import { COMPONENT, SCRIPT } from "../../host/dialects.ts";
import { isStaged } from "../../plugin/is-staged.ts";
import { loadBuilt } from "../../host/built-files.ts";
import { transformSource } from "../transform-source.ts";
import { entryOf, runtimePath, type Need } from "./entries.ts";
import { findImported, findImports, trimToUsedNames } from "./find-imports.ts";
import { keepLayout, wipeMarks } from "./keep-layout.ts";
import { compiledName, hasTypes, type Layout } from "./layout.ts";
import { findSource, moveImport } from "./move-import.ts";

export interface Settings {
  readonly layout: Layout;
  readonly options: Options;
  readonly importsRuntime: boolean;
  readonly resolver: Resolver;
}

export interface Compiled extends Outputs {
  readonly needs: readonly Need[];
  /** The files of the input that it imports. */
  readonly imported: readonly string[];
  /** Whether one of its brackets awaits or yields, or has a hole where a plug may. */
  readonly suspends: boolean;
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

export function compileSource(path: string, settings: Settings): Compiled {
  const { layout, options, importsRuntime, resolver } = settings;
  const place = layout.placeOf(path)!;
  const needs: Need[] = [];
  const imported: string[] = [];
  const dependencies = [path];
  const warnings: string[] = [];
  const warn = (what: string): void => void warnings.push(`${relative("", path)} ${what}`);
  const bytes = readFileSync(path);
  const copied = (): Compiled => ({
    files: new Map([[place, { bytes, mode: statSync(path).mode | 0o200 }]]),
    ...{ dependencies, warnings, needs, imported },
    suspends: false,
  });
  if (COMPONENT.test(path) && glanceAt(bytes).includes(PACKAGE))
    throw new Error(
      `${relative("", path)}: A component is only copied. Move its staged code to a module.`,
    );
  if (!SCRIPT.test(path)) return copied();

  const source = glanceAt(bytes).replaceAll("\r\n", "\n");
  const toCommonJs = becomesCommonJs(path, source, resolver);
  const isLowered = compiledName(path) !== path;
  // Node runs a file with a stray byte in a comment, but none in UTF-16.
  const isUnreadable = !isUtf8(bytes) && !source.includes("\uFFFD");
  let hasChanged = isLowered || isUnreadable || isStaged(source, path, options);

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
              if (absent) throw new Error(`${value} has no \`${absent}\`. Mend the name.`);
              needs.push({ entry, format, names });
              if (!importsRuntime)
                moved = specifierOf(runtimePath(layout.output, entry, format), place);
            } else if (!isPackage(value)) {
              const guesses = found.isRequire || (toCommonJs && !isCall);
              moved = moveImport(value, path, guesses, layout, resolver);
              // A test beside the sources may import the output, which is yet to be written.
              const isOutput =
                isRelative(value) && isInside(resolve(dirname(path), value), layout.output);
              const real = isOutput ? undefined : findImported(found, path, resolver);
              const target = real && findSource(withoutQuery(value), path, !guesses, resolver);
              if (target && layout.placeOf(target) && !found.isLookUp) imported.push(target);
              if (target && isRelative(value)) dependencies.push(target);
            } else if (!importsRuntime)
              warn(`imports ${value}, so the output needs ${PACKAGE} installed.`);
            if (
              moved.startsWith("#") &&
              layout.placeOf(resolver.resolve(value, path, true) ?? layout.output)
            )
              warn(`imports ${value}, which package.json maps to the sources, not to the output.`);
            if (moved === value) continue;
            Object.assign(found.source, { value: moved, extra: undefined });
            hasChanged = true;
          }
        },
      },
    },
  };

  const result = transformSource({
    source,
    filename: path,
    options,
    toJavaScript: isLowered,
    isModule: hasTypes(path) && !toCommonJs,
    toCommonJs,
    interop:
      toCommonJs && refusesInterop(resolver.projectOf(path).compilerOptions) ? "none" : "babel",
    afterwards: (program) => keepLayout(program, source),
    plugins: [moveImports],
  });
  if (!hasChanged) return copied();
  const text = sourceOf(bytes, path);
  return {
    files: withItsMap({ ...result, code: wipeMarks(result.code) }, { path, text }, place),
    dependencies: [...dependencies, ...result.dependencies],
    isVolatile: result.isVolatile,
    warnings: [...result.warnings, ...warnings],
    needs,
    imported,
    suspends: result.templates.some(suspends),
  };
}
