/** The names that ES modules export and import, values and types alike. */
import * as t from "@babel/types";
import { entry, memoize } from "../memo.ts";
import { spell } from "../names.ts";
import type { File } from "./files.ts";
import type { Project } from "./project.ts";

/** A name of the file's top level. The value of `export default …` goes by "default". */
export interface Local {
  readonly file: File;
  readonly local: string;
}

/** What `file` gets from another module: one name, or without one the whole module. */
export interface Borrowed {
  readonly file: File;
  readonly specifier: string;
  readonly name?: string;
}

interface Names {
  readonly imports: Map<string, Borrowed>;
  readonly exports: Map<string, Local | Borrowed>;
  /** Each `export *`. */
  readonly stars: Borrowed[];
}

function declaredBy(declaration: t.Node): string[] {
  if (declaration.type === "VariableDeclaration")
    return Object.keys(t.getBindingIdentifiers(declaration));
  return "id" in declaration && declaration.id?.type === "Identifier" ? [declaration.id.name] : [];
}

function addStatement({ imports, exports, stars }: Names, file: File, node: t.Statement): void {
  const exportLocal = (local: string, name = local): unknown => exports.set(name, { file, local });
  switch (node.type) {
    case "ImportDeclaration":
      for (const item of node.specifiers) {
        const imported = item.type === "ImportSpecifier" ? spell(item.imported) : "default";
        const name = item.type === "ImportNamespaceSpecifier" ? undefined : imported;
        imports.set(item.local.name, { file, specifier: node.source.value, name });
      }
      break;
    case "ExportAllDeclaration":
      stars.push({ file, specifier: node.source.value });
      break;
    case "ExportDefaultDeclaration": {
      const { declaration } = node;
      const [declared] = t.isDeclaration(declaration) ? declaredBy(declaration) : [];
      const named = declaration.type === "Identifier" ? declaration.name : declared;
      exportLocal(named ?? "default", "default");
      break;
    }
    case "ExportNamedDeclaration":
      for (const name of node.declaration ? declaredBy(node.declaration) : []) exportLocal(name);
      for (const item of node.specifiers) {
        const local = item.type === "ExportSpecifier" ? spell(item.local) : undefined;
        const name = item.type === "ExportDefaultSpecifier" ? "default" : local;
        const exported = spell(item.exported)!;
        if (node.source) exports.set(exported, { file, specifier: node.source.value, name });
        else exportLocal(local!, exported);
      }
      break;
    case "TSImportEqualsDeclaration":
      if (node.isExport) exportLocal(node.id.name);
  }
}

export const namesIn = memoize((file: File): Names => {
  const names: Names = { imports: new Map(), exports: new Map(), stars: [] };
  for (const statement of file.program.body) addStatement(names, file, statement);
  return names;
});

/** Whether the file's exports are what it puts in `module.exports`. */
export const isCommonJs = memoize((file: File): boolean => {
  const { exports, stars } = namesIn(file);
  const isAssigned = file.program.body.some(({ type }) => type === "TSExportAssignment");
  return isAssigned || (!exports.size && !stars.length);
});

export interface Exports {
  readonly named: ReadonlyMap<string, Local | Borrowed>;
  /** The `export *` of packages and of CommonJS, which may give any other name. */
  readonly unlisted: readonly Borrowed[];
}

function gatherExports(project: Project, first: File): Exports {
  const named = new Map<string, Local | Borrowed>();
  const unlisted: Borrowed[] = [];
  const files = new Set([first]);
  for (const file of files) {
    const { exports, stars } = namesIn(file);
    for (const [name, exported] of exports)
      if (!named.has(name) && (file === first || name !== "default")) named.set(name, exported);
    for (const star of stars) {
      const target = project.follow(star.specifier, file);
      if (target && !isCommonJs(target)) files.add(target);
      else unlisted.push(star);
    }
  }
  return { named, unlisted };
}

const gathered = memoize((_project: Project) => new Map<File, Exports>());

/** A file's exports, with those that `export *` brings. */
export const exportsOf = (project: Project, file: File): Exports =>
  entry(gathered(project), file, () => gatherExports(project, file));

/** Where a name is declared, past all imports and re-exports; or else the last import on the way. */
export function traceName(project: Project, start: Local | Borrowed): Local | Borrowed {
  const steps = new Set([start]);
  let last = start;
  for (last of steps) {
    let next: Local | Borrowed | undefined;
    if ("local" in last) next = namesIn(last.file).imports.get(last.local);
    else if (last.name !== undefined) {
      const target = project.follow(last.specifier, last.file);
      next = target && exportsOf(project, target).named.get(last.name);
    }
    if (next) steps.add(next);
  }
  return last;
}
