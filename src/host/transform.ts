/**
 * The one way to compile a user's file. Each step is optional, and loads its tools only if it is taken.
 *
 *     parse ─ change the tree ─ print ─ lower to JavaScript ─ Babel plugins, such as that for CommonJS
 */
import { existsSync } from "node:fs";
import type * as babel from "@babel/core";
import type * as generator from "@babel/generator";
import type * as t from "@babel/types";
import { isTypeScript } from "./dialects.ts";
import { load } from "./load.ts";
import { lower, type Lowering, type Text } from "./lower.ts";
import { parseSource } from "./parse.ts";
import { readSource } from "./read-source.ts";
import { compose, splitOffMap, type SourceMap } from "./source-maps.ts";

export interface SourceFile {
  readonly source: string;
  readonly filename: string;
  /** Such as `ts`, if the file's name does not tell. */
  readonly language?: string;
  /** The map that an earlier tool has made of the source. A comment at its end may name one too. */
  readonly inputMap?: SourceMap;
}

export interface Steps {
  /** Changes the tree as it was written, types and all. */
  readonly change?: (program: t.Program) => void;
  readonly lowering?: Lowering;
  readonly plugins?: readonly babel.PluginItem[];
  /** More plugins, which only a file with imports or exports needs. */
  readonly toCommonJs?: () => babel.PluginItem[];
  readonly withMap: boolean;
}

/** This package's own Babel, with none of the project's config. */
const BABEL_OPTIONS = {
  configFile: false,
  babelrc: false,
  browserslistConfigFile: false,
  cloneInputAst: false,
  compact: false,
} as const;

function hasSyntaxToLower(file: t.File): boolean {
  let isFound = false;
  (load("@babel/types") as typeof t).traverseFast(file, (node) => {
    isFound ||=
      /^(JSX(Element|Fragment)|Decorator|ClassAccessorProperty)$/.test(node.type) ||
      (node.type === "VariableDeclaration" && node.kind.endsWith("using"));
  });
  return isFound;
}

function changeTree(file: t.File, filename: string, change: Steps["change"]): void {
  try {
    change?.(file.program);
  } catch (error) {
    (error as Error).message = `${filename}: ${(error as Error).message}`;
    throw error;
  }
}

/** Residual code maps into the files of its generators. */
function withContents({ code, map }: { code?: string | null; map?: SourceMap | null }): Text {
  const contentOf = (path: string, index: number): string =>
    map!.sourcesContent?.[index] ?? (existsSync(path) ? readSource(path) : "");
  return {
    code: code!,
    map: map ? { ...map, sourcesContent: map.sources.map(contentOf) } : undefined,
  };
}

function print(file: t.File, source: string, filename: string, withMap: boolean): Text {
  const { default: generate }: typeof generator = load("@babel/generator");
  return withContents(generate(file, { sourceMaps: withMap, sourceFileName: filename }, source));
}

function applyPlugins(
  file: t.File,
  source: string,
  filename: string,
  plugins: babel.PluginItem[],
  withMap: boolean,
  inputMap?: SourceMap,
): Text {
  const { transformFromAstSync }: typeof babel = load("@babel/core");
  // The plugin for coverage stores the map that Babel is given.
  const { code, map } = transformFromAstSync(file, source, {
    ...BABEL_OPTIONS,
    filename,
    sourceType: file.program.sourceType,
    plugins,
    sourceMaps: withMap,
    sourceFileName: filename,
    inputSourceMap: inputMap ? { ...inputMap, file: filename } : (false as never),
  })!;
  return withContents({ code, map });
}

export function transform(
  { source: whole, filename, language, inputMap }: SourceFile,
  steps: Steps,
): Text {
  const { change, lowering, withMap } = steps;
  const pluginsFor = ({ program }: t.File): babel.PluginItem[] => [
    ...(steps.plugins ?? []),
    ...((program.sourceType === "module" && steps.toCommonJs?.()) || []),
  ];
  const [source, readMap] = splitOffMap(whole, filename);
  const name = language ? `${filename}.${language}` : filename;
  const after = ({ code, map }: Text, earlier: SourceMap | undefined): Text => ({
    code,
    map: map && compose(map, earlier, filename),
  });

  const isLoweredUnseen = lowering && !change && isTypeScript(name);
  const file = isLoweredUnseen ? undefined : parseSource(source, filename, language);
  if (file) changeTree(file, filename, change);

  let text: Text;
  if (file && !(lowering && (isTypeScript(name) || hasSyntaxToLower(file)))) {
    const plugins = pluginsFor(file);
    text = plugins.length
      ? applyPlugins(file, source, filename, plugins, withMap)
      : print(file, source, filename, withMap);
  } else {
    const printed = file
      ? print(file, source, filename, withMap)
      : { code: source, map: undefined };
    const { code, map } = lower(printed.code, name, lowering!, withMap);
    text = after({ code, map: map && { ...map, sources: [filename] } }, printed.map);
    if (steps.plugins?.length || (steps.toCommonJs && /\b(import|export)\b/.test(code))) {
      const lowered = parseSource(code, filename, /\.m[jt]sx?$/.test(name) ? "mjs" : "js");
      text = applyPlugins(lowered, code, filename, pluginsFor(lowered), withMap, text.map);
    }
  }
  return after(text, withMap ? (inputMap ?? readMap()) : undefined);
}
