/**
 * Finds the file that an import names, as bundlers and TypeScript do: without an extension, from
 * `.js` to `.ts`, by aliases and by tsconfig's `paths`.
 */
import fs from "node:fs";
import { isBuiltin } from "node:module";
import { basename, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import enhanced, { type ResolveOptions } from "enhanced-resolve";
import { LOADABLE, SCRIPT } from "./dialects.ts";
import { isFile } from "./is-file.ts";
import { hasBrowserField, installedPath } from "./packages.ts";
import { isRelative } from "./specifiers.ts";
import { projectOf, type Project } from "./tsconfig.ts";
import { NODE_CONDITIONS, type Alias, type View } from "./view.ts";

const WRITTEN_AS = {
  ".js": [".js", ".ts", ".tsx"],
  ".jsx": [".jsx", ".tsx"],
  ".mjs": [".mjs", ".mts"],
  ".cjs": [".cjs", ".cts"],
};

/** What a bundler's settings replace with nothing, as a package's `browser` field can. */
export const EMPTY_MODULE = "\0empty";

function replaced(specifier: string, { find, replacements }: Alias): string[] | undefined {
  if (typeof find !== "string")
    return specifier.search(find) < 0
      ? undefined
      : replacements.map((to) => specifier.replace(find, to));
  const matches = specifier === find || specifier.startsWith(find.replace(/\/?$/, "/"));
  return matches ? replacements.map((to) => to + specifier.slice(find.length)) : undefined;
}

/** A `require` first tries only what Node's would, and the same in TypeScript. So ./lib is lib/index.js, even beside lib.mjs. */
type Kind = "import" | "require" | "require-any";

const REQUIRED = [".js", ".ts", ".tsx", ".jsx", ".json", ".node"];

function optionsFor(view: View, kind: Kind): ResolveOptions {
  const {
    conditions = NODE_CONDITIONS,
    mainFields = ["main", "module"],
    extensions = [],
    root,
  } = view;
  return {
    fileSystem: fs as unknown as ResolveOptions["fileSystem"],
    useSyncFileSystemCalls: true,
    conditionNames: [kind === "import" ? kind : "require", ...conditions],
    extensions: [...new Set([...extensions, ...(kind === "require" ? REQUIRED : LOADABLE)])],
    extensionAlias: WRITTEN_AS,
    mainFields: [...mainFields, "main"],
    aliasFields: mainFields.includes("browser") ? ["browser"] : [],
    modules: [...(view.modules ?? ["node_modules"])],
    roots: root ? [root] : [],
  };
}

/** Most imports spell out their file, and a full search takes a millisecond or two. */
function spelledOut(specifier: string, from: string, found?: Set<string>): string | undefined {
  const path = join(dirname(from), specifier);
  if (!isRelative(specifier) || !isFile(path) || hasBrowserField(path)) return undefined;
  const real = fs.realpathSync(path);
  for (let at = path; real !== path && at !== dirname(at); at = dirname(at)) found?.add(at);
  return real;
}

const isManifest = (path: string): boolean => basename(path) === "package.json";

const isLink = (path: string): boolean =>
  Boolean(fs.lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink());

/** It remembers what it has seen of the disk, so it serves for one build. */
export class Resolver {
  readonly #view: View;
  readonly #resolvers = new Map<Kind, enhanced.Resolver>();
  readonly #projects = new Map<string, Project>();

  constructor(view: View = {}) {
    this.#view = view;
  }

  #resolverOf(kind: Kind): enhanced.Resolver {
    if (!this.#resolvers.has(kind))
      this.#resolvers.set(
        kind,
        enhanced.ResolverFactory.createResolver(optionsFor(this.#view, kind)),
      );
    return this.#resolvers.get(kind)!;
  }

  projectOf(filename: string): Project {
    if (!this.#projects.has(filename))
      this.#projects.set(filename, projectOf(filename, this.#view.tsconfig));
    return this.#projects.get(filename)!;
  }

  /** The file's real path, if there is one. `missing` and `found` take the paths that were tried. */
  resolve(
    specifier: string,
    from: string,
    isImport = true,
    missing?: Set<string>,
    found?: Set<string>,
  ): string | undefined {
    if (!specifier || isBuiltin(specifier)) return undefined;
    const { resolved = {} } = this.#view;
    if (Object.hasOwn(resolved, specifier)) return resolved[specifier];
    const aliased = this.#view.aliases?.map((alias) => replaced(specifier, alias)).find(Boolean);
    if (aliased?.length === 0) return EMPTY_MODULE;
    const exact = !aliased && spelledOut(specifier, from, found);
    if (exact) return exact;
    // Node could not load a package in the other format, but the build can.
    const kinds: Kind[] = isImport
      ? ["import", "require-any"]
      : ["require", "require-any", "import"];
    for (const request of [...(aliased ?? []), ...this.#requestsFor(specifier, from)]) {
      for (const kind of kinds) {
        const path = search(this.#resolverOf(kind), request, from, missing, found);
        if (path) return path;
      }
    }
    return undefined;
  }

  /** As `resolve`. `decisive` takes the paths whose change could give another file. */
  resolveWatched(
    specifier: string,
    from: string,
    isImport: boolean,
    decisive: Set<string>,
  ): string | undefined {
    const [missing, found] = [new Set<string>(), new Set<string>()];
    const path = this.resolve(specifier, from, isImport, missing, found);
    if (path && installedPath(from) && installedPath(path)) return path;
    // If gen.js appears, it is taken for "./gen" instead of gen.ts.
    if (!path || !installedPath(path))
      for (const rival of missing)
        if ((!path || SCRIPT.test(rival)) && !/\bnode_modules\b/.test(rival) && !isManifest(rival))
          decisive.add(rival);
    // Of a relative specifier, only the folder that it names can have a `main`.
    const decides = (manifest: string): boolean =>
      !isRelative(specifier) || dirname(manifest) === resolve(dirname(from), specifier);
    for (const each of found)
      if (isManifest(each) ? decides(each) : isLink(each)) decisive.add(each);
    return path;
  }

  #requestsFor(specifier: string, from: string): string[] {
    if (specifier.startsWith("file:")) return [fileURLToPath(specifier)];
    if (isRelative(specifier)) return [specifier];
    return [...this.projectOf(from).placesOf(specifier), specifier];
  }
}

function search(
  resolver: enhanced.Resolver,
  request: string,
  from: string,
  missingDependencies?: Set<string>,
  fileDependencies?: Set<string>,
): string | undefined {
  let path: string | undefined;
  const context = { missingDependencies, fileDependencies };
  resolver.resolve({}, dirname(from), request, context, (error, _, result) => {
    if (!error && result) path = result.path || EMPTY_MODULE;
  });
  return path;
}

/** The plugin's option `alias` comes before the bundler's own. */
export function resolverFor(view: View, alias: Readonly<Record<string, string>>): Resolver {
  const own = Object.entries(alias).map(([find, path]) => ({ find, replacements: [path] }));
  return new Resolver({ ...view, aliases: [...own, ...(view.aliases ?? [])] });
}

/** For a question that comes up once, and so is asked of the disk as it is now. */
export const resolveImport = (specifier: string, importer: string): string | undefined =>
  new Resolver().resolve(specifier, importer);
