/** `staged-js check`: every finding in some files and in what they import, with nothing built or run. */
import { readdirSync, realpathSync, statSync } from "node:fs";
import { extname, join, relative, resolve, sep } from "node:path";
import type * as t from "@babel/types";
import { EXTENSIONS, isRelative, parseFile, resolveImport } from "../host/files.ts";
import { describe, type Report } from "../plugin/diagnostics.ts";
import { resolveOptions, type PluginOptions } from "../plugin/options.ts";
import { checkProgram } from "../plugin/pipeline.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { walk } from "../plugin/syntax/walk.ts";
import { checkSeparability } from "./lazy.ts";
import { readSource } from "./read-source.ts";

export interface Finding {
  /** From the working directory, with forward slashes. */
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  /** A build error's code, or else `syntax-error` or `unreadable-file`. */
  readonly code: string;
  readonly message: string;
}

export interface CheckOptions {
  readonly cwd?: string;
  /** Unlike in a build, `"strict"` by default. */
  readonly separability?: PluginOptions["separability"];
}

type Position = { readonly line: number; readonly column: number } | undefined;

type Add = (position: Position, code: string, message: string) => void;

const isSource = (path: string): boolean =>
  EXTENSIONS.includes(extname(path)) && !/\.d\.[cm]?ts$/.test(path);

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    if (item.name === "node_modules" || item.name.startsWith(".")) return [];
    const path = join(folder, item.name);
    if (item.isDirectory()) return sourcesIn(path);
    return isSource(path) ? [path] : [];
  });
}

/** The specifier, if the node loads a module when the program runs. */
function sourceOf(node: Node): Node | null | undefined {
  if (
    ("importKind" in node && node.importKind === "type") ||
    ("exportKind" in node && node.exportKind === "type")
  )
    return undefined;
  if (node.type === "TSExternalModuleReference") return node.expression;
  if (node.type !== "CallExpression") return "source" in node ? node.source : undefined;
  const { callee } = node;
  const loads =
    callee.type === "Import" || (callee.type === "Identifier" && callee.name === "require");
  return loads ? node.arguments[0] : undefined;
}

/** The project's own files that a module imports. Packages are their authors' to check. */
function importsOf(program: t.Program, filename: string, add: Add): string[] {
  const imported: string[] = [];
  walk(program, (node) => {
    const source = sourceOf(node);
    if (source?.type !== "StringLiteral" || !/^[./#]/.test(source.value)) return;
    // Bundlers take a query after the path.
    const found = resolveImport(source.value.replace(/\?.*/, ""), filename);
    if (!found && isRelative(source.value))
      add(
        source.loc?.start,
        "unreadable-file",
        `There is no file for ${JSON.stringify(source.value)}.`,
      );
    else if (found && isSource(found) && !found.includes(`${sep}node_modules${sep}`))
      imported.push(found);
  });
  return imported;
}

function parseSource(text: string, filename: string, add: Add): t.Program | undefined {
  try {
    return parseFile(text, filename);
  } catch (error) {
    const { loc, message } = error as Error & { loc?: Position };
    add(loc, "syntax-error", message.replace(/ \(\d+:\d+\)$/, ""));
  }
}

function whyUnreadable({ code, message }: NodeJS.ErrnoException): string {
  return code === "ENOENT" ? "There is no such file." : message.replace(/^.*?:\d+: /, "");
}

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Checks files, and the source files in folders. The findings come in the order of their places. */
export function checkFiles(files: readonly string[], options: CheckOptions = {}): Finding[] {
  const cwd = realpathSync(options.cwd ?? ".");
  const { separability } = resolveOptions({ separability: options.separability ?? "strict" });
  const findings: Finding[] = [];
  const pending = new Set(files.map((file) => resolve(cwd, file)));
  const checked = new Set<string>();

  for (const given of pending) {
    const file = relative(cwd, given).replaceAll(sep, "/");
    const add: Add = (position, code, message) => {
      const { line, column } = position ?? { line: 1, column: 0 };
      findings.push({ file, line, column: column + 1, code, message });
    };

    let filename: string;
    let text: string;
    try {
      filename = realpathSync(given);
      if (checked.has(filename)) continue;
      checked.add(filename);
      if (statSync(filename).isDirectory()) {
        for (const source of sourcesIn(given)) pending.add(source);
        continue;
      }
      text = readSource(filename);
    } catch (error) {
      add(undefined, "unreadable-file", whyUnreadable(error as NodeJS.ErrnoException));
      continue;
    }

    const program = parseSource(text, filename, add);
    if (!program) continue;
    for (const imported of importsOf(program, filename, add)) pending.add(imported);
    const report: Report = (node, code, ...details) =>
      add(node.loc?.start, code, describe(code, details).replace(/^\[.*?\] /, ""));
    const source = { path: file, filename, report };
    const { scopes } = checkProgram(program, source);
    if (separability === "strict") checkSeparability(program, scopes.analysis, source);
  }
  return findings.sort((a, b) => compare(a.file, b.file) || a.line - b.line || a.column - b.column);
}

export function formatFindings(findings: readonly Finding[]): string {
  const entries = findings.map(
    ({ file, line, column, code, message }) =>
      `${file}:${line}:${column}: [staged-js/${code}] ${message}`,
  );
  const { length } = findings;
  return [...entries, `${length || "No"} problem${length === 1 ? "" : "s"} found.`].join("\n\n");
}
