/** How a user's file is parsed, by its extension. */
import type { ParserOptions, ParserPlugin } from "@babel/parser";

/** In the order in which an import without one tries them. */
export const EXTENSIONS = [".js", ".ts", ".tsx", ".jsx", ".mjs", ".mts", ".cjs", ".cts"];
export const LOADABLE = [...EXTENSIONS, ".json", ".node"];

export const isTypeScript = (path: string): boolean => /\.[cm]?tsx?$/.test(path);

/** Calls `parse` with the parser's options, and again with others if the file needs them. */
export function withDialects<Result>(
  filename: string,
  parse: (options: ParserOptions) => Result,
): Result {
  const plugins: ParserPlugin[] = [
    "decoratorAutoAccessors",
    "deprecatedImportAssert",
    "explicitResourceManagement",
  ];
  if (isTypeScript(filename)) plugins.push(["typescript", { dts: /\.d\.[cm]?ts$/.test(filename) }]);
  if (!/\.[cm]?ts$/.test(filename)) plugins.push("jsx");
  const sourceType = /\.m[jt]sx?$/.test(filename) ? "module" : "unambiguous";
  const parseWith = (decorators: ParserPlugin): Result =>
    parse({ sourceType, allowReturnOutsideFunction: true, plugins: [decorators, ...plugins] });
  try {
    return parseWith("decorators");
  } catch (error) {
    // TypeScript's older decorators can also stand on parameters.
    if (!/Decorator/.test((error as { reasonCode?: string }).reasonCode ?? "")) throw error;
    return parseWith("decorators-legacy");
  }
}
