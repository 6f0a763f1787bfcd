/** The names that ES modules export and import, values and types alike. */
import * as t from "@babel/types";
import { entry, memoize } from "../../tree/memo.ts";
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

/** For each name, the `export *` that gave it last time. It outlives the check that found it. */
const starHints = memoize((_file: File) => new Map<string, Borrowed>());

function gatherExports(project: Project, first: File): Exports {
  const named = new Map<string, Local | Borrowed>();
  const unlisted: Borrowed[] = [];
  const routes = new Map<File, Borrowed[]>([[first, []]]);
  for (const [file, route] of routes) {
    const { exports, stars } = namesIn(file);
    for (const [name, exported] of exports) {
      if (named.has(name) || (file !== first && name === "default")) continue;
      named.set(name, exported);
      for (const star of route) starHints(star.file).set(name, star);
    }
    for (const star of stars) {
      const target = project.follow(star.specifier, file);
      if (!target || isCommonJs(target)) unlisted.push(star);
      else if (!routes.has(target)) routes.set(target, [...route, star]);
    }
  }
  return { named, unlisted };
}

const gathered = memoize((_project: Project) => new Map<File, Exports>());

/** A file's exports, with those that `export *` brings. */
export const exportsOf = (project: Project, file: File): Exports =>
  entry(gathered(project), file, () => gatherExports(project, file));

function findByHints(project: Project, first: File, name: string): Local | Borrowed | undefined {
  const files = new Set([first]);
  for (const file of files) {
    const own = namesIn(file).exports.get(name);
    if (own) return own;
    const star = starHints(file).get(name);
    const target = star && project.follow(star.specifier, file);
    if (target) files.add(target);
  }
}

/** Like `exportsOf`, but the checks of a build do not each read all the files behind a barrel. */
export const findExport = (
  project: Project,
  file: File,
  name: string,
): Local | Borrowed | undefined =>
  findByHints(project, file, name) ?? exportsOf(project, file).named.get(name);

/** The imports and re-exports that lead from a name to its declaration, as far as they can be followed. */
export function routeOfName(project: Project, start: Local | Borrowed): (Local | Borrowed)[] {
  const steps = new Set([start]);
  for (const step of steps) {
    let next: Local | Borrowed | undefined;
    if ("local" in step) next = namesIn(step.file).imports.get(step.local);
    else if (step.name !== undefined) {
      const target = project.follow(step.specifier, step.file);
      next = target && findExport(project, target, step.name);
    }
    if (next) steps.add(next);
  }
  return [...steps];
}

/** Where a name is declared; or else the last import on the way. */
export const traceName = (project: Project, start: Local | Borrowed): Local | Borrowed =>
  routeOfName(project, start).at(-1)!;
