/** `staged-js check`: every finding in some files and in what they import, with nothing built or run. */
import { readdirSync, realpathSync, statSync } from "node:fs";
import { isAbsolute, join, relative, resolve, sep } from "node:path";
import type * as t from "@babel/types";
import { hasTypeKind } from "../host/type-kind.ts";
import { isPackage, PACKAGE, SEPARABLE_TAG } from "../host/package.ts";
import { installedPath } from "../host/packages.ts";
import { parseFile } from "../host/parse.ts";
import { Resolver } from "../host/resolver.ts";
import {
  describe,
  WARNINGS,
  type Position,
  type Report,
  type Warn,
} from "../plugin/diagnostics.ts";
import { findLostMacros } from "../plugin/find-lost-macros.ts";
import { resolveOptions, type PluginOptions } from "../plugin/options.ts";
import { checkProgram, compileBrackets } from "../plugin/pipeline.ts";
import { analyzeScopes, Scopes } from "../plugin/syntax/analyze-scopes.ts";
import { walk } from "../plugin/syntax/walk.ts";
import { unrelatedGroups, withImporters } from "../separability/imports/graph.ts";
import { importedSource } from "../plugin/syntax/imported-source.ts";
import { isDeclaration, SCRIPT } from "../host/dialects.ts";
import { loadSeparability } from "../separability/load.ts";
import { isRelative, withoutQuery } from "../host/specifiers.ts";
import { readSource } from "../host/read-source.ts";

export interface Finding {
  /** From the working directory, with forward slashes. */
  readonly file: string;
  /** Lines and columns count from 1. */
  readonly line: number;
  readonly column: number;
  readonly severity: "error" | "warning";
  /** A build error's or a warning's code, or else `syntax-error` or `unreadable-file`. */
  readonly code: string;
  readonly message: string;
}

export interface CheckOptions {
  readonly cwd?: string;
  /** Unlike in a build, `"strict"` by default. */
  readonly separability?: PluginOptions["separability"];
}

/** What is kept of a file for the separability check, which comes after all have been found. */
interface Module {
  readonly path: string;
  readonly imports: readonly string[];
  readonly mayStage: boolean;
}

type Add = (position: Position | undefined, code: string, message: string) => void;

/** Warnings come from compiling, and need the least of its output. */
const LEAST_OUTPUT = resolveOptions({ backend: "eval", summaries: false });

const isSource = (path: string): boolean => SCRIPT.test(path) && !isDeclaration(path);

function sourcesIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true }).flatMap((item) => {
    if (item.name === "node_modules" || item.name.startsWith(".")) return [];
    const path = join(folder, item.name);
    if (item.isDirectory()) return sourcesIn(path);
    return isSource(path) ? [path] : [];
  });
}

/** The project's own files that a module imports. Packages are their authors' to check. */
function importsOf(program: t.Program, filename: string, resolver: Resolver, add: Add): string[] {
  const isOwn = (specifier: string): boolean =>
    /^[./#]/.test(specifier) ||
    (!isPackage(specifier) && resolver.projectOf(filename).placesOf(specifier).length > 0);
  const imported: string[] = [];
  walk(program, (node) => {
    const source = hasTypeKind(node) ? undefined : importedSource(node);
    if (!source || !isOwn(source.value)) return;
    const found = resolver.resolve(withoutQuery(source.value), filename);
    if (!found && (isRelative(source.value) || isAbsolute(source.value)))
      add(
        source.loc?.start,
        "unreadable-file",
        `There is no file for ${JSON.stringify(source.value)}.`,
      );
    else if (found && isSource(found) && !installedPath(found)) imported.push(found);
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

const reporterFor =
  (add: Add): Report =>
  (node, code, ...details) =>
    add(node.loc?.start, code, describe(code, details).replace(/^\[.*?\] /, ""));

function checkStages(program: t.Program, path: string, add: Add): void {
  let canCompile = true;
  const report = reporterFor((...finding) => {
    canCompile = false;
    add(...finding);
  });
  const warn: Warn = (position, code, detail) => add(position, code, WARNINGS[code](detail));
  findLostMacros(program, "", new Scopes(() => program), warn);
  const checked = checkProgram(program, { path, report, warn });
  try {
    if (canCompile) compileBrackets(checked, LEAST_OUTPUT);
  } catch (error) {
    // Compiling takes more stack than checking, and the search for warnings must not fail the command.
    if (!(error instanceof RangeError)) throw error;
  }
}

const mayStage = (text: string, program: t.Program, filename: string): boolean =>
  text.includes(PACKAGE) ||
  text.includes(SEPARABLE_TAG) ||
  loadSeparability().meetsBinder({ filename, program, analysis: analyzeScopes(program) });

/**
 * The roots are the files that may stage, and those that import one and so may hand it a callback.
 * The bystanders are the others that some chain of imports ties to a root.
 */
function chooseFiles(
  modules: ReadonlyMap<string, Module>,
): [roots: string[], bystanders: string[]] {
  const filenames = new Set(modules.keys());
  const importsOf = (filename: string): readonly string[] => modules.get(filename)?.imports ?? [];
  const seeds = [...filenames].filter((filename) => modules.get(filename)!.mayStage);
  const roots = withImporters(seeds, filenames, importsOf);
  const related = unrelatedGroups(filenames, importsOf)
    .map((group) => [...group])
    .filter((group) => group.some((filename) => roots.has(filename)));
  return [[...roots], related.flat().filter((filename) => !roots.has(filename))];
}

const compare = (a: string, b: string): number => (a < b ? -1 : a > b ? 1 : 0);

/** Checks files, and the source files in folders. The findings come in the order of their places. */
export function checkFiles(files: readonly string[], options: CheckOptions = {}): Finding[] {
  const cwd = realpathSync(options.cwd ?? ".");
  const { separability } = resolveOptions({ separability: options.separability ?? "strict" });
  const findings: Finding[] = [];
  const pending = new Set(files.map((file) => resolve(cwd, file)));
  const checked = new Set<string>();
  const resolver = new Resolver();
  const modules = new Map<string, Module>();
  const pathOf = (path: string): string => relative(cwd, path).replaceAll(sep, "/");
  const adderFor =
    (file: string): Add =>
    (position, code, message) => {
      const { line, column } = position ?? { line: 1, column: 0 };
      const severity = Object.hasOwn(WARNINGS, code) ? "warning" : "error";
      findings.push({ file, line, column: column + 1, severity, code, message });
    };

  for (const given of pending) {
    const path = pathOf(given);
    const add = adderFor(path);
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
    const imports = importsOf(program, filename, resolver, add);
    for (const imported of imports) pending.add(imported);
    if (separability === "strict")
      modules.set(filename, { path, imports, mayStage: mayStage(text, program, filename) });
    checkStages(program, path, add);
  }

  if (separability === "strict") {
    loadSeparability().checkSeparabilityOfFiles(...chooseFiles(modules), (filename) => {
      const path = modules.get(filename)?.path ?? pathOf(filename);
      return { path, report: reporterFor(adderFor(path)) };
    });
  }
  return findings.sort((a, b) => compare(a.file, b.file) || a.line - b.line || a.column - b.column);
}

const counted = (count: number, noun: string): string =>
  `${count || "No"} ${noun}${count === 1 ? "" : "s"}`;

export function formatFindings(findings: readonly Finding[]): string {
  const entries = findings.map(({ file, line, column, severity, code, message }) => {
    const label = severity === "warning" ? "warning: " : "";
    return `${file}:${line}:${column}: ${label}[staged-js/${code}] ${message}`;
  });
  const warnings = findings.filter(({ severity }) => severity === "warning").length;
  const problems = `${counted(findings.length - warnings, "problem")} found`;
  const total = warnings ? `${problems}, and ${counted(warnings, "warning")}.` : `${problems}.`;
  return [...entries, total].join("\n\n");
}
