/** What another module exports, and which of that it marks. The module is read, and never run. */
import { readFileSync } from "node:fs";
import type * as t from "@babel/types";
import { parseFile } from "../../host/parse.ts";
import { SEPARABLE_TAG } from "../../host/package.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isMember, unwrap } from "../../plugin/syntax/shapes.ts";
import { walk } from "../../plugin/syntax/walk.ts";
import { memoize } from "../../tree/memo.ts";
import { findMarked } from "../marks.ts";
import { spell } from "../names.ts";
import { oncePerVersion } from "./versions.ts";

/** A value of a third module. The path is empty for the module itself. */
export interface Link {
  readonly type: "Link";
  readonly specifier: string;
  readonly path: readonly string[];
}

export type Definition = Node | Link;

export interface Module {
  readonly program: t.Program;
  readonly marked: Map<Node, string>;
  readonly locals: Map<string, Definition>;
  readonly exports: Map<string, Definition>;
  /** What `export *` and `module.exports =` add to the exports. */
  readonly wholes: Definition[];
  /** The names of the methods that it defines, and of the properties that it reads. */
  readonly defines: Set<string>;
  readonly uses: Set<string>;
  /** False if it imports nothing, and so has no way to make a binder. */
  mayBind: boolean;
}

const link = (specifier: string, ...path: string[]): Link => ({ type: "Link", specifier, path });

export function requiredBy(node: Node): Link | undefined {
  if (node.type !== "CallExpression" || spell(node.callee) !== "require") return undefined;
  const [source] = node.arguments;
  return source?.type === "StringLiteral" ? link(source.value) : undefined;
}

/** The names that a declaration binds, each with its value. */
function definitionsIn(node: Node): [string, Definition][] {
  if (node.type !== "VariableDeclaration")
    return "id" in node && node.id?.type === "Identifier" ? [[node.id.name, node]] : [];
  return node.declarations.flatMap((declarator): [string, Definition][] => {
    const { id, init } = declarator;
    if (id.type === "Identifier") return [[id.name, init ?? declarator]];
    const required = init && requiredBy(init);
    if (id.type !== "ObjectPattern" || !required) return [];
    return id.properties.flatMap((property): [string, Definition][] =>
      property.type === "ObjectProperty" && property.value.type === "Identifier"
        ? [[property.value.name, link(required.specifier, spell(property.key) ?? "")]]
        : [],
    );
  });
}

function addStatement({ locals, exports, wholes }: Module, statement: t.Statement): void {
  const declaration = ("declaration" in statement && statement.declaration) || statement;
  const isType = /^TS(Interface|TypeAlias)/.test(declaration.type);
  for (const [name, definition] of isType ? [] : definitionsIn(declaration)) {
    locals.set(name, definition);
    if (statement.type === "ExportNamedDeclaration") exports.set(name, definition);
  }
  if (statement.type === "ImportDeclaration") {
    for (const specifier of statement.specifiers) {
      const name = specifier.type === "ImportSpecifier" ? spell(specifier.imported)! : "default";
      const path = specifier.type === "ImportNamespaceSpecifier" ? [] : [name];
      locals.set(specifier.local.name, link(statement.source.value, ...path));
    }
  } else if (statement.type === "ExportNamedDeclaration") {
    for (const specifier of statement.specifiers) {
      const local = specifier.type === "ExportSpecifier" ? specifier.local : undefined;
      const path = local ? [spell(local)!] : [];
      const { source } = statement;
      exports.set(spell(specifier.exported)!, source ? link(source.value, ...path) : local!);
    }
  } else if (statement.type === "ExportDefaultDeclaration") exports.set("default", declaration);
  else if (statement.type === "ExportAllDeclaration") wholes.push(link(statement.source.value));
  else if (statement.type === "TSExportAssignment") wholes.push(statement.expression);
  else if (statement.type === "ExpressionStatement") {
    const assignment = unwrap(statement.expression);
    if (assignment.type !== "AssignmentExpression") return;
    const target = spell(assignment.left) ?? "";
    const name = /^(?:module\.)?exports\.([^.]+)$/.exec(target)?.[1];
    if (name) exports.set(name, assignment.right);
    else if (target === "module.exports") wholes.push(assignment.right);
  }
}

export const describeModule = memoize((program: t.Program): Module => {
  const module: Module = {
    program,
    marked: findMarked(program),
    locals: new Map(),
    exports: new Map(),
    wholes: [],
    defines: new Set(),
    uses: new Set(),
    mayBind: false,
  };
  for (const statement of program.body) addStatement(module, statement);
  walk(program, (node) => {
    if (node.type === "ImportDeclaration" || requiredBy(node)) module.mayBind = true;
    if (isMember(node)) module.uses.add(spell(node.property) ?? "");
    else if ("key" in node && node.key) {
      const name = spell(node.key) ?? "";
      module.defines.add(name);
      module.uses.add(name);
    }
  });
  return module;
});

/** A file without any of these can neither hold a mark nor pass one on. */
const RELEVANT = new RegExp(
  `${SEPARABLE_TAG}|\\bexport\\s*[*{]|\\bexport default \\w+;|\\brequire\\(["']\\.`,
);

/** Gives nothing for a file that has no bearing on trust, or that cannot be read or parsed. */
export const loadModule = oncePerVersion((filename) => {
  const text = readFileSync(filename, "utf8");
  return RELEVANT.test(text) ? describeModule(parseFile(text, filename)) : undefined;
});
