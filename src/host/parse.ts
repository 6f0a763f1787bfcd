/** Parses a user's file, in the dialect that its extension names. It uses none of the project's Babel config. */
import type * as codeFrame from "@babel/code-frame";
import type * as parser from "@babel/parser";
import type * as t from "@babel/types";
import { isDeclaration, isTypeScript } from "./dialects.ts";
import { load } from "./load.ts";

type ParseError = SyntaxError & { reasonCode?: string; loc?: Position };

/** Lines count from 1, and columns from 0. */
interface Position {
  readonly line: number;
  readonly column: number;
}

function parseAs(text: string, name: string): t.File {
  const { parse }: typeof parser = load("@babel/parser");
  const plugins: parser.ParserPlugin[] = [
    "decorators",
    "decoratorAutoAccessors",
    "deprecatedImportAssert",
    "explicitResourceManagement",
  ];
  if (isTypeScript(name)) plugins.push(["typescript", { dts: isDeclaration(name) }]);
  if (!/\.[cm]?ts$/.test(name)) plugins.push("jsx");
  const sourceType = /\.m[jt]sx?$/.test(name) ? "module" : "unambiguous";
  const parseWith = (errorRecovery: boolean) =>
    parse(text, { sourceType, allowReturnOutsideFunction: true, errorRecovery, plugins });
  try {
    return parseWith(false);
  } catch (error) {
    // TypeScript allows decorators on parameters. Babel's legacy syntax does too, but reads `@d [key]() {}` as `@d[key]()`.
    if ((error as ParseError).reasonCode !== "UnsupportedParameterDecorator") throw error;
    const file = parseWith(true);
    const other = file.errors?.find(
      ({ reasonCode }) => reasonCode !== "UnsupportedParameterDecorator",
    );
    if (other) throw other;
    return file;
  }
}

export const parseFile = (text: string, filename: string): t.Program =>
  parseAs(text, filename).program;

/** The message, and the lines of the source around a place. */
export function withCodeFrame(
  message: string,
  source: string,
  start: Position,
  end?: Position,
): string {
  const { codeFrameColumns }: typeof codeFrame = load("@babel/code-frame");
  const place = {
    start: { line: start.line, column: start.column + 1 },
    end: end?.line === start.line ? { line: end.line, column: end.column + 1 } : undefined,
  };
  return `${message}\n${codeFrameColumns(source, place, { highlightCode: true })}`;
}

/** A syntax error has the file's name and a code frame. `language`, such as `ts`, is for a name that does not tell. */
export function parseSource(source: string, filename: string, language?: string): t.File {
  try {
    return parseAs(source, language ? `.${language}` : filename);
  } catch (thrown) {
    const error = thrown as ParseError;
    if (error.loc)
      error.message = withCodeFrame(`${filename}: ${error.message}\n`, source, error.loc);
    throw error;
  }
}
