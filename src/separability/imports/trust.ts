/** Follows an imported name to its declaration, to see whether that is marked `@separable`. */
import { isPackage } from "../../host/package.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isMember, isWrapper } from "../../plugin/syntax/shapes.ts";
import { givesData } from "../annotations.ts";
import { spell } from "../names.ts";
import { loadModule, requiredBy, type Definition, type Module } from "./modules.ts";

export type Imported =
  /** An export of staged-js itself. */
  | { readonly kind: "package"; readonly name: string }
  | { readonly kind: "separable"; readonly module: Habits; readonly givesData: boolean }
  /** One of Node's functions that keep nothing. */
  | { readonly kind: "pure" }
  /** A module, an object or a class without a mark, whose members may have one. */
  | { readonly kind: "container" }
  | { readonly kind: "unmarked" | "unresolved" };

/** What a caller must know of the module that a marked function is in. */
export type Habits = Pick<Module, "defines" | "uses" | "mayBind">;

type Path = readonly string[];

const UNMARKED: Imported = { kind: "unmarked" };

const CONTAINER: Imported = { kind: "container" };

const PURE_MODULE = /^(node:)?(assert(\/strict)?|util|path)$/;

function memberNamed(node: Node, name: string): Node | undefined {
  let members: Node[] = [];
  if (node.type === "ObjectExpression") members = node.properties;
  else if (node.type === "ClassDeclaration" || node.type === "ClassExpression")
    members = node.body.body;
  const member = members.findLast((item) => "key" in item && item.key && spell(item.key) === name);
  return member?.type === "ObjectProperty" ? member.value : member;
}

interface Finder {
  readonly resolve: (specifier: string, importer: string) => string | undefined;
  /** The file behind an `export *` that has the name, if that is known without a search. */
  readonly exporterOf: (filename: string, name: string) => string | undefined;
}

/** `path` leads from the module to the function: `["Env", "()", "get"]` is a method of an instance. */
export function lookUpImport(
  specifier: string,
  path: Path,
  importer: string | undefined,
  { resolve, exporterOf }: Finder,
): Imported {
  const visited = new Set<string>();

  function inModule(specifier: string, path: Path, importer: string | undefined): Imported {
    if (isPackage(specifier)) {
      const name = path.find((step) => step !== "default");
      return name === undefined ? CONTAINER : { kind: "package", name };
    }
    if (PURE_MODULE.test(specifier)) return { kind: "pure" };
    const filename = importer && resolve(specifier, importer);
    if (!filename) return specifier.startsWith("node:") ? UNMARKED : { kind: "unresolved" };
    return inCodeOrDeclarations(filename, path);
  }

  function inCodeOrDeclarations(filename: string, path: Path): Imported {
    // A compiler may have dropped the comments from a package's code, but not from its declarations.
    const declarations = filename.replace(/\.([cm]?)js$/, ".d.$1ts");
    const found = inFile(filename, path);
    return found.kind === "unmarked" ? inFile(declarations, path) : found;
  }

  function inFile(filename: string, path: Path): Imported {
    const module = loadModule(filename);
    const visit = JSON.stringify([filename, path]);
    if (!module || visited.has(visit)) return UNMARKED;
    visited.add(visit);
    const followed = new Set<Definition>();

    function follow(definition: Definition | undefined, rest: Path): Imported {
      if (!definition || followed.has(definition)) return UNMARKED;
      followed.add(definition);
      if (definition.type === "Link")
        return inModule(definition.specifier, [...definition.path, ...rest], filename);
      if (module!.marked.has(definition)) {
        const isData = !rest.length && givesData(definition, { program: module!.program });
        return { kind: "separable", module: module!, givesData: isData };
      }
      if (isWrapper(definition)) return follow(definition.expression, rest);
      if (definition.type === "Identifier")
        return follow(module!.locals.get(definition.name), rest);
      if (definition.type === "NewExpression") return follow(definition.callee, rest);
      if (isMember(definition))
        return follow(definition.object, [spell(definition.property) ?? "", ...rest]);
      const [name, ...inner] = rest[0] === "()" ? rest.slice(1) : rest;
      if (name === undefined && /^(Object|Class)/.test(definition.type)) return CONTAINER;
      const member = name === undefined ? undefined : memberNamed(definition, name);
      if (member) return follow(member, inner);
      return follow(
        ("superClass" in definition && definition.superClass) || requiredBy(definition),
        rest,
      );
    }

    const [name, ...rest] = path;
    const exported = name === undefined ? undefined : module.exports.get(name);
    if (exported) return follow(exported, rest);
    const exporter = name !== undefined && module.wholes.length > 1 && exporterOf(filename, name);
    if (exporter && exporter !== filename) return inCodeOrDeclarations(exporter, path);
    for (const whole of module.wholes) {
      // The default import of a CommonJS module is all of `module.exports`.
      const found = follow(whole, name === "default" && whole.type !== "Link" ? rest : path);
      if (found.kind !== "unmarked" && found.kind !== "unresolved") return found;
    }
    return name === undefined ? CONTAINER : UNMARKED;
  }

  return inModule(specifier, path, importer);
}
