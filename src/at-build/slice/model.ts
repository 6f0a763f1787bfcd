/** What slicing knows of a program: files, their statements, and the names that those mention. */
import { isAbsolute } from "node:path";
import type * as t from "@babel/types";
import type { Binding, Scope, ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";

/**
 * A variable, or something else that statements can share:
 *
 * - `export:` one export of a project's file, or with `*` all of them;
 * - `load:` the loading of such a file;
 * - `package:` all that is imported from one package, or one file that cannot be cut;
 * - `built-in:` one of Node's modules, as one file imports it;
 * - `global:` a global variable.
 */
export type Name = Binding | `${"export" | "load" | "package" | "built-in" | "global"}:${string}`;

export const ALL = "*";

export const exportOf = (filename: string, key: string): Name => `export:${filename}\0${key}`;

export const splitExport = (name: Name): [filename: string, key: string] =>
  spellingOf(name).split("\0") as [string, string];

export const isKind = (name: Name, kind: string, other = kind): boolean =>
  typeof name === "string" && (name.startsWith(kind) || name.startsWith(other));

/** Without its kind. */
export const spellingOf = (name: Name): string =>
  typeof name === "string" ? name.slice(name.indexOf(":") + 1) : name.name;

/** Whether it is a package, and not a file that cannot be cut, which has its path for a name. */
export const isInstalled = (name: Name): boolean =>
  isKind(name, "package") && !isAbsolute(spellingOf(name));

/** `globalThis` as a value, through which any global may be set. */
export const GLOBAL_OBJECT: Name = "global:globalThis";
/** The standard prototypes, which code uses without naming them. */
export const PROTOTYPES: Name = "global:prototype";

/** A load whose specifier is computed. The file may change whatever another exports. */
export const ANY_LOAD: Name = "load:*";

export interface File {
  readonly filename: string;
  /** As errors name it. */
  readonly path: string;
  readonly code: string;
  readonly program: t.Program;
  readonly analysis: ScopeAnalysis;
  /** The macro of each macro call. */
  readonly macros: ReadonlyMap<Node, string>;
  /** The variables that are macros, or hold them. */
  readonly macroBindings: ReadonlySet<Name | undefined>;
}

/** Where a node stands: in how many functions, and in how many brackets. */
export interface Nesting {
  readonly functions: number;
  readonly brackets: number;
}

/** A statement, one declarator, one specifier, the argument of a call, or an operand that comes before a call. */
export interface Statement extends Nesting {
  readonly file: File;
  readonly node: Node;
  /**
   * A link gives a name to another: an import or an export. A definition makes a function or a class,
   * and runs no code. An action is any other statement.
   */
  readonly kind: "link" | "definition" | "action" | "argument";
  readonly scope: Scope;
  /** The node that lists it. Only the blocks around a call are taken apart. */
  readonly block: Node;
  readonly parent: Statement | undefined;
  readonly isOperand?: boolean;
  /** A link that only the generators see. */
  readonly isUnwritten?: boolean;
  readonly declares: Name[];
  /** The names that it takes from outside, with those of the statements in it. */
  readonly mentions: Mention[];
}

export interface Mention extends Nesting {
  readonly name: Name;
  readonly node: Node;
  /** The innermost one. */
  readonly statement: Statement;
  /** A read can change nothing. It is known only of a standard global. */
  readonly use: "call" | "read" | "store" | "declaration" | "other";
  /** In `all.a`, where `all` is a namespace that is imported, the variable `all`. */
  readonly namespace?: Binding;
  /** Why a global has no value during the build, unless the program gives it one. */
  readonly lack?: string;
}

/** Whether the mention is in a function, so that the statement may run without it. */
export const isPostponed = (mention: Mention, statement: Statement): boolean =>
  mention.functions > statement.functions;

/** Whether a bracket persists it, so that the generator has no use for its value. */
export const isQuoted = (mention: Mention, statement: Statement): boolean =>
  mention.brackets - statement.brackets === 1;

export function addTo<Key, Item>(lists: Map<Key, Item[]>, key: Key, item: Item): void {
  if (!lists.get(key)?.push(item)) lists.set(key, [item]);
}

/** Adds the item, and tells whether the set lacked it. */
export const isNew = <Item>(set: Set<Item>, item: Item): boolean => set.size < set.add(item).size;
