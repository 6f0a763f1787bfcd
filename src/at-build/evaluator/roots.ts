/** Finds the names by which a value of the build can be reached again at run time. */
import { isBuiltin } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import type { Resolver } from "../../host/resolver.ts";
import { isRelative, specifierOf, withoutQuery } from "../../host/specifiers.ts";
import { assetPartOf } from "./assets.ts";
import { HiddenHolders } from "./hidden-holders.ts";
import { isEsModule, isInPackage, type Loaded } from "./modules.ts";
import { reachable } from "./session.ts";
import { exportsOf, isObject, ownEntries } from "./parts.ts";
import type { Variables, Watched } from "./variables.ts";
import { unwatched } from "./watch-reads.ts";

export type Root = { readonly value: unknown } & (
  | { readonly kind: "constant"; readonly constant: Watched; readonly order: number }
  | {
      readonly kind: "export";
      readonly source: string;
      readonly imported: string;
      readonly isPackage: boolean;
    }
  | { readonly kind: "global"; readonly name: string }
);

export interface Route {
  readonly root: Root;
  /** The keys that lead from the root to the value. */
  readonly path: readonly string[];
}

/** What every host has. The list is fixed, so that the output does not depend on Node's version. */
const GLOBALS = (
  "globalThis Array ArrayBuffer BigInt Boolean DataView Date Error Function Intl JSON Map Math " +
  "Number Object Promise Proxy RangeError Reflect RegExp Set String Symbol SyntaxError TypeError " +
  "WeakMap WeakSet Int8Array Uint8Array Uint8ClampedArray Int16Array Uint16Array Int32Array " +
  "Uint32Array Float32Array Float64Array BigInt64Array BigUint64Array isFinite isNaN parseFloat " +
  "parseInt decodeURI decodeURIComponent encodeURI encodeURIComponent console structuredClone " +
  "TextDecoder TextEncoder URL URLSearchParams setTimeout clearTimeout queueMicrotask Buffer process"
).split(" ");

const hasIdentity = (value: unknown): boolean => isObject(value) || typeof value === "symbol";

/** Each value within `depth` keys of the root, by its shortest path. */
function indexParts(root: Root, depth: number, index: Map<unknown, Route[]>): void {
  const paths = new Map<unknown, string[]>([[root.value, []]]);
  for (const [value, path] of paths) {
    index.set(value, [...(index.get(value) ?? []), { root, path }]);
    if (!isObject(value) || path.length >= depth) continue;
    for (const [key, part] of ownEntries(value))
      if (hasIdentity(part) && !paths.has(part)) paths.set(part, [...path, key]);
  }
}

let globalIndex: Map<unknown, Route[]> | undefined;

function indexGlobals(): Map<unknown, Route[]> {
  const index = new Map<unknown, Route[]>();
  for (const name of GLOBALS) {
    const value = (globalThis as Record<string, unknown>)[name];
    indexParts(
      { kind: "global", name, value },
      name === "globalThis" ? 0 : name === "process" ? 1 : 2,
      index,
    );
  }
  return index;
}

const packageFolder = (path: string): string =>
  /^.*[\\/]node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(path)?.[0] ?? "";

export class Roots {
  readonly variables: Variables;
  readonly #slice: Loaded;
  readonly #resolver: Resolver;
  /** The specifier of each module that only the bundler can load. */
  readonly #assets = new Map<string, string>();
  #hiddenHolders: HiddenHolders | undefined;
  #index: Map<unknown, Route[]> | undefined;

  constructor(variables: Variables, slice: Loaded, resolver: Resolver) {
    this.variables = variables;
    this.#slice = slice;
    this.#resolver = resolver;
  }

  /** The shortest paths come first; then this module's constants, exports and globals. */
  of(value: unknown): Route[] {
    this.#index ??= this.#build();
    const asset = assetPartOf(value);
    const source = asset && this.#assets.get(asset.id);
    if (source)
      return [
        {
          root: { kind: "export", source, imported: asset.imported, value, isPackage: true },
          path: asset.path,
        },
      ];
    globalIndex ??= indexGlobals();
    return [...(this.#index.get(value) ?? []), ...(globalIndex.get(value) ?? [])].sort(
      (a, b) => a.path.length - b.path.length,
    );
  }

  get hiddenHolders(): HiddenHolders {
    return (this.#hiddenHolders ??= new HiddenHolders(this.variables.all, reachable(this.#slice)));
  }

  /** Whether the argument of a call has changed what it leads to, so that it would be different at run time. */
  isChanged({ root, path }: Route): boolean {
    if (root.kind === "global" || assetPartOf(root.value)) return false;
    const owners: object[] = [];
    let { value } = root;
    for (const key of path) value = Reflect.get(owners[owners.push(value as object) - 1]!, key);
    return this.variables.isChangedByArgument(value, owners);
  }

  #build(): Map<unknown, Route[]> {
    const index = new Map<unknown, Route[]>();
    const imported = new Set<unknown>();
    const modules = reachable(this.#slice);
    for (const module of modules)
      if (isBuiltin(module.id) || isInPackage(module.id))
        imported.add(module.exports).add(module.namespace);

    this.variables.all.forEach((constant, order) => {
      const value = constant.read();
      if (constant.variable.marker !== undefined && hasIdentity(value))
        indexParts(
          { kind: "constant", constant, order, value },
          imported.has(value) ? 1 : Infinity,
          index,
        );
    });

    const sources = this.#specifiers(modules);
    for (const module of modules) {
      const source = sources.get(module);
      if (source && assetPartOf(module.exports)) this.#assets.set(module.id, source);
      if (!source || this.#assets.has(module.id) || /\.json$|\?raw$/.test(module.id)) continue;
      const isPackage = !isAbsolute(module.id) || isInPackage(module.id);
      const add = (name: string, value: unknown, depth: number): void => {
        if (hasIdentity(value))
          indexParts({ kind: "export", source, imported: name, value, isPackage }, depth, index);
      };
      const depth = isPackage ? 2 : Infinity;
      add("*", isEsModule(module) ? module.exports : module.namespace, 0);
      // Node cannot see all the names that CommonJS exports, so those are reached as members.
      if (!isEsModule(module)) add("module.exports", module.exports, depth);
      if (isEsModule(module) || isBuiltin(module.id))
        for (const [name, value] of exportsOf(module.exports)) add(name, value, depth - 1);
    }
    return index;
  }

  /** How the slice's file can import each module, spelled as the project spells it. */
  #specifiers(modules: Loaded[]): Map<Loaded, string> {
    const file = this.#slice.id;
    const sources = new Map<Loaded, string>();
    for (const importer of [this.#slice, ...modules]) {
      for (const [specifier, module] of importer.imports) {
        if (sources.has(module) || module.id === file) continue;
        if (importer === this.#slice || !isAbsolute(module.id)) sources.set(module, specifier);
        else if (isRelative(specifier) || isAbsolute(specifier)) {
          if (packageFolder(module.id) !== packageFolder(file)) continue;
          sources.set(module, specifierOf(resolve(dirname(importer.id), specifier), file));
        } else if (
          [true, false].some(
            (mode) =>
              unwatched(() => this.#resolver.resolve(withoutQuery(specifier), file, mode)) ===
              withoutQuery(module.id),
          )
        ) {
          sources.set(module, specifier);
        }
      }
    }
    return sources;
  }
}
