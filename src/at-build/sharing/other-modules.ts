/**
 * What the modules that a file imports may remember, told from their top levels without running them.
 *
 *     const formats = [];                    // formats.js has state, and so has all that imports it
 *     addFormat("date");                     // setup.js sets up formats.js when it loads
 *
 * A package is not read. It is taken to have state.
 */
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import * as t from "@babel/types";
import { isPackage } from "../../host/package.ts";
import { installedPackage } from "../../host/packages.ts";
import { parseFile } from "../../host/parse.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isFunction, unwrap } from "../../plugin/syntax/shapes.ts";
import { walk } from "../../plugin/syntax/walk.ts";
import { SCRIPT } from "../../host/dialects.ts";
import { stampOf } from "../../host/stamp.ts";
import { loadedBy, pathOf, walkImmediate } from "../syntax.ts";

export type Resolve = (specifier: string, importer: string) => string | undefined;

/** A reader is a function that changes none of its arguments. */
export type ExportKind = "primitive" | "reader" | "other";

export interface Summary {
  /** Whether its functions may change what its top level holds or imports. */
  readonly changesState: boolean;
  readonly exports: ReadonlyMap<string, ExportKind>;
}

type Summarize = (program: t.Program) => Summary;

interface Outline {
  /** It costs more than the rest, and is worked out when it is first asked for. */
  readonly summary: () => Summary;
  readonly text: string;
  readonly specifiers: readonly string[];
  /** Whether its top level holds any data. */
  readonly hasState: boolean;
  /** The imports that its declarations call as it loads. */
  readonly calls: readonly string[];
  /** The imports that its statements and decorators use, and the globals that they assign. */
  readonly setsUp: readonly string[];
  readonly globals: readonly string[];
}

/** A file of the project, or a package. */
export interface Other extends Omit<Outline, "specifiers"> {
  /** The file's path, or the package's name. */
  readonly id: string;
  readonly isPackage: boolean;
  readonly imports: Map<string, Other>;
}

const UNREAD: Outline = {
  text: "",
  specifiers: [],
  hasState: true,
  summary: () => ({ changesState: true, exports: new Map() }),
  calls: [],
  setsUp: [],
  globals: [],
};

const ASSIGNS_GLOBAL =
  /\b(?:globalThis|global|window|prototype|env)(?: as \w+\))?\.([\w$]+)\s*(?:\?\?|\|\|)?=(?!=)/g;
const DEFINES_GLOBAL = /\b(?:assign|definePropert\w+)\(\s*(?:globalThis|global|\w+\.prototype)\b/;

/** The name under which a change to any global is noted. */
export const ANY_GLOBAL = "*";

function isStateless(node: Node | null | undefined): boolean {
  if (!node || isFunction(node) || loadedBy(node) !== undefined) return true;
  switch (node.type) {
    case "ExportNamedDeclaration":
    case "ExportDefaultDeclaration":
      return isStateless(node.declaration);
    case "VariableDeclaration":
      return (
        node.kind === "const" &&
        node.declarations.every(({ init }) => isStateless(init && unwrap(init)))
      );
    case "ClassDeclaration":
      return node.body.body.every(
        (member) => t.isMethod(member) || !("static" in member && member.static),
      );
    default:
      return /^(Identifier|(String|Numeric|Boolean|Null|BigInt)Literal|TS(Type|Interface|Declare|Enum)\w+)$/.test(
        node.type,
      );
  }
}

function outlineOf(path: string, summarize: Summarize): Outline {
  const text = readFileSync(path, "utf8");
  const { body } = parseFile(text, path);
  let summary: Summary | undefined;
  const specifiers = new Set<string>();
  const imported = new Map<string, string>();
  const effects: Node[] = [];
  for (const statement of body) {
    if (!t.isDeclaration(statement)) effects.push(statement);
    walk(statement, (node) => {
      if (node.type === "Decorator") effects.push(node);
      const specifier = loadedBy(node.type === "VariableDeclarator" ? (node.init ?? node) : node);
      if (specifier === undefined) return;
      specifiers.add(specifier);
      for (const name in t.getBindingIdentifiers(node as t.Node)) imported.set(name, specifier);
    });
  }
  const setsUp = new Set<string>();
  for (const effect of effects) {
    walk(effect, (node) => {
      const specifier = node.type === "Identifier" ? imported.get(node.name) : loadedBy(node);
      if (specifier !== undefined) setsUp.add(specifier);
      // `exports.f = () => …` defines a function, and runs nothing.
      return (
        node.type !== "AssignmentExpression" ||
        !isFunction(node.right) ||
        !/exports/.test(text.slice(node.left.start!, node.left.end!))
      );
    });
  }
  const calls = new Set<string>();
  for (const statement of body) {
    walkImmediate(statement, (node) => {
      const name = "callee" in node && pathOf(node.callee).path.split(".")[0];
      if (name && imported.has(name)) calls.add(imported.get(name)!);
    });
  }
  const globals = [...text.matchAll(ASSIGNS_GLOBAL)].map(([, name]) => name!);
  if (DEFINES_GLOBAL.test(text)) globals.push(ANY_GLOBAL);
  const hasState = !body.every(isStateless);
  return {
    text,
    specifiers: [...specifiers],
    hasState,
    summary: () => (summary ??= summarize(parseFile(text, path))),
    calls: [...calls],
    setsUp: [...setsUp],
    globals,
  };
}

const outlines = new Map<string, { stamp: string; outline: Outline }>();

function cachedOutline(path: string, summarize: Summarize): Outline {
  if (!SCRIPT.test(path))
    return {
      ...UNREAD,
      hasState: path.endsWith(".json"),
      summary: () => ({ changesState: false, exports: new Map() }),
    };
  const stamp = stampOf(path);
  if (outlines.get(path)?.stamp !== stamp) {
    try {
      outlines.set(path, { stamp, outline: outlineOf(path, summarize) });
    } catch {
      // If the generator needs the file, loading it will say what is wrong.
      return UNREAD;
    }
  }
  return outlines.get(path)!.outline;
}

export class OtherModules {
  /** Whether one of the modules so far imports the calling file. */
  importsCaller = false;
  readonly #filename: string;
  readonly #resolve: Resolve;
  readonly #summarize: Summarize;
  readonly #known = new Map<string, Other>();

  constructor(filename: string, resolve: Resolve, summarize: Summarize) {
    this.#summarize = summarize;
    this.#filename = filename;
    this.#resolve = resolve;
  }

  /** Gives nothing for Node's modules and this package, which keep nothing that a generator reads. */
  get(specifier: string, importer = this.#filename): Other | undefined {
    if (isBuiltin(specifier) || isPackage(specifier)) return undefined;
    const path = this.#resolve(specifier.replace(/\?.*/, ""), importer);
    if (path === this.#filename) {
      this.importsCaller ||= importer !== path;
      return undefined;
    }
    const name = path ? installedPackage(path) : specifier;
    const id = name ?? path!;
    if (!this.#known.has(id)) {
      const { specifiers, ...outline } = name ? UNREAD : cachedOutline(id, this.#summarize);
      const other: Other = { ...outline, id, isPackage: Boolean(name), imports: new Map() };
      this.#known.set(id, other);
      for (const next of specifiers) {
        const found = this.get(next, id);
        if (found) other.imports.set(next, found);
      }
    }
    return this.#known.get(id);
  }
}

/** An `index.js` may pass on the export of any file that it imports. */
export function kindOfExport(root: Other | undefined, name: string): ExportKind {
  const own = root?.summary().exports.get(name);
  if (own) return own;
  const kinds = new Set(
    [...withImports([root])].flatMap(({ summary }) => summary().exports.get(name) ?? []),
  );
  return kinds.size === 1 ? [...kinds][0]! : "other";
}

/** The modules, and all that they import. */
export function withImports(roots: Iterable<Other | undefined>): Set<Other> {
  const reached = new Set([...roots].filter((root) => root !== undefined));
  for (const { imports } of reached) for (const next of imports.values()) reached.add(next);
  return reached;
}
