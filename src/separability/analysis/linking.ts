/** What an import or a `require` gives: the values that one of the project's files exports. */
import { basename } from "node:path";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { entry, memoize } from "../../tree/memo.ts";
import {
  exportsOf,
  findExport,
  isCommonJs,
  type Borrowed,
  type Local,
} from "../imports/exports.ts";
import type { File } from "../imports/files.ts";
import { contextOf, local, readVariable, siteAt } from "./contours.ts";
import { peek, read } from "./heap.ts";
import {
  ANY,
  PROTOTYPES,
  type Context,
  type Contour,
  type Key,
  type Site,
  type Values,
  type World,
} from "./model.ts";
import { allocate, poolOf, external, field, functionsAmong, union } from "./values.ts";

/** A module is older than any escape, so its values are made at its top level. */
export const topOf = (world: World, file: File): Site =>
  siteAt(contextOf(world.files.get(file)!.top), file.program);

/** A value that is not followed, and so may be given code only if it has a mark. */
function unfollowed(at: Context, { file, specifier, name }: Borrowed): Values {
  const path = name === undefined ? [] : [name];
  return poolOf(at, external(at, { from: "import", specifier, importer: file.filename, path }));
}

/** Keys that promises and compilers look for in any module, and that few modules have. */
const isProbe = (key: string): boolean => /^(then|catch|finally|__\w+)$|[. ]/.test(key);

const commonJsIn = memoize((top: Contour) => {
  const { world, file } = top;
  const at = contextOf(top);
  const exported = poolOf(at);
  // Unseen code may have filled it, as in `tslib.__exportStar(require("./a"), exports)`.
  const supply = (key: Key, values: Values): void => {
    if (typeof key !== "string" || key === "default" || isProbe(key)) return;
    const found = peek(at, exported, key);
    world.solver.last(() => {
      if (found.members.length || exported.members.some(({ kind }) => /array|set|map/.test(kind)))
        return;
      const specifier = `./${basename(file.filename ?? "")}`;
      values.include(unfollowed(at, { file, specifier, name: key }));
    });
  };
  const first = { ...allocate(at, "object"), supply };
  const rest = poolOf(at, external(at, { from: "global", path: ["module"] }));
  const module = allocate(at, "object", [PROTOTYPES, rest], ["exports", poolOf(at, first)]);
  module.declared.add("exports");
  exported.include(field(at, module, "exports"));
  return { module: poolOf(at, module), exports: poolOf(at, first), exported };
});

/** The variable `module` or `exports`, if the name is one of those and the file has them. */
export function commonJsVariable({ contour }: Context, name: string): Values | undefined {
  const { world, file } = contour;
  if ((name !== "module" && name !== "exports") || !isCommonJs(file)) return undefined;
  return commonJsIn(topOf(world, file).contour)[name];
}

/** What `module.exports` may be. */
export const commonJsExports = (world: World, file: File): Values =>
  commonJsIn(topOf(world, file).contour).exported;

function targetOf({ project, files }: World, { file, specifier }: Borrowed): File | undefined {
  const target = project.follow(specifier, file);
  return target && files.has(target) ? target : undefined;
}

/** Gives nothing for what is only declared, is only a type, or is in a file that is left out. */
function valuesOf(world: World, exported: Local | Borrowed): Values | undefined {
  if (!world.files.has(exported.file)) return undefined;
  const at = topOf(world, exported.file);
  if (!("local" in exported)) {
    const namespace = namespaceOf(world, exported);
    return exported.name === undefined ? namespace : peek(at, namespace, exported.name);
  }
  if (exported.local === "default") return local(at.contour, "default");
  const binding = exported.file.analysis.program.bindings.get(exported.local);
  return binding && readVariable(at, binding);
}

function esExport(world: World, target: File, key: Key): Values | undefined {
  const at = topOf(world, target);
  const exported = typeof key === "string" && findExport(world.project, target, key);
  if (exported) return valuesOf(world, exported);
  const { named, unlisted } = exportsOf(world.project, target);
  const stars = unlisted.filter(({ file }) => world.files.has(file));
  const others = stars.map((star) => peek(at, namespaceOf(world, star), key));
  if (typeof key === "string") return others.length ? union(at, others) : undefined;
  return union(at, [...others, ...[...named.values()].map((each) => valuesOf(world, each))]);
}

/** Node's default import is all of `module.exports`, and a bundler's may be its `default`. */
function commonJsExport(world: World, target: File, key: Key): Values {
  const at = topOf(world, target);
  const whole = commonJsExports(world, target);
  return union(at, [read(at, whole, key), key === "default" || key === ANY ? whole : undefined]);
}

const namespacesIn = memoize((_top: Contour) => new Map<string, Values>());

/** What `import * as` gives. */
function namespaceOf(world: World, { file, specifier }: Borrowed): Values {
  const at = topOf(world, file);
  return entry(namespacesIn(at.contour), specifier, () => {
    const target = targetOf(world, { file, specifier });
    if (!target) return unfollowed(at, { file, specifier });
    const supply = (key: Key, values: Values): void => {
      const found = (isCommonJs(target) ? commonJsExport : esExport)(world, target, key);
      if (found) values.include(found);
      else if (typeof key === "string" && !isProbe(key))
        values.include(unfollowed(at, { file, specifier, name: key }));
    };
    const values = poolOf(at, { ...allocate(at, "object"), supply });
    if (!isCommonJs(target)) return values;
    // Without `esModuleInterop`, TypeScript lets one call the namespace of `module.exports = f`.
    const whole = commonJsExports(world, target);
    return values.include(functionsAmong(at, whole));
  });
}

const loadedBy = ({ contour }: Context, source: Node | undefined): Borrowed => ({
  file: contour.file,
  specifier: source?.type === "StringLiteral" ? source.value : "",
});

export const importModule = (at: Context, source: Node | undefined): Values =>
  namespaceOf(at.contour.world, loadedBy(at, source));

export function requireModule(at: Context, source: Node | undefined): Values {
  const { world } = at.contour;
  const target = targetOf(world, loadedBy(at, source));
  return target && isCommonJs(target) ? commonJsExports(world, target) : importModule(at, source);
}
