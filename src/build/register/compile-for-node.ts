import { pathToFileURL } from "node:url";
import { isTypeScript } from "../../host/dialects.ts";
import type { Options } from "../../plugin/options.ts";
import { inlineMap, needsCompiling } from "../lazy.ts";
import { loadCompiler } from "../load-compiler.ts";

export const EXTENSIONS = [".js", ".cjs", ".mjs", ".ts", ".cts", ".mts"];

export const isCompiledForNode = (source: string, filename: string, options: Options): boolean =>
  isTypeScript(filename) || needsCompiling(source, filename, options);

/** Gives `undefined` for a file that Node can run as it is. */
export function compileForNode(
  source: string,
  filename: string,
  options: Options,
  toCommonJs: boolean,
): { code: string; isEsModule: boolean } | undefined {
  if (!isCompiledForNode(source, filename, options)) return undefined;
  const request = { source, filename, options, toCommonJs, eraseTypes: true };
  const { code, map, isEsModule } = loadCompiler().transformSource(request);
  const sources = map!.sources.map((path) => pathToFileURL(path).href);
  return { code: code + inlineMap({ ...map, sources }), isEsModule };
}
