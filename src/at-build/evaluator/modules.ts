/**
 * The modules that generators have loaded, and what each of them imports and reads.
 *
 * They are linked here, because Node's own loader neither compiles brackets nor ever forgets a module.
 */
import { readFileSync } from "node:fs";
import nodeModule, { isBuiltin } from "node:module";
import { dirname, extname, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { isDeepStrictEqual } from "node:util";
import { compileFunction, constants } from "node:vm";
import { EMPTY_MODULE, resolverFor, type Resolver } from "../../host/resolver.ts";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import { asInNode } from "../../host/view.ts";
import { isStaged } from "../../plugin/is-staged.ts";
import { SCRIPT } from "../../host/dialects.ts";
import { HOST, Phase, type Host, type Job } from "../protocol.ts";
import { readSource } from "../../host/read-source.ts";
import { isRelative } from "../../host/specifiers.ts";
import { assetExports } from "./assets.ts";
import { inPhase } from "./channel.ts";
import { IMPORT, IMPORT_NOW } from "./link-imports.ts";
import { OWN_MODULES } from "./own-modules.ts";
import { snapshotExports, type Snapshot } from "./snapshot.ts";
import { mayUseDefines, META, transpile, type Unit } from "./transpile.ts";
import { isOwnWork, unwatched } from "./watch-reads.ts";

export interface Loaded {
  /** An absolute path, or the name of a built-in or of an entry of this package. */
  readonly id: string;
  exports: unknown;
  /** What `import` gives for a module that is not an ES module. */
  namespace?: object;
  /** By specifier, in the order of loading. */
  readonly imports: Map<string, Loaded>;
  readonly reads: Set<string>;
  /** The file that was found for each name. */
  readonly bareImports: Map<string, string | undefined>;
  /** Set if it was compiled, for its source map. */
  unit?: Unit;
  /** Its exports as they were when it had loaded. */
  snapshots?: Map<unknown, Snapshot>;
  loading?: Promise<unknown>;
}

export type Settings = Pick<Job, "root" | "options" | "view">;

const CODE = /^(\.([cm]?[jt]sx?|json|node))?$/;
/** With any of these, a bundler gives something other than the module. */
const ASSET_QUERY = /[?&](url|inline|worker|sharedworker|init)(&|$)/;
const PARAMETERS = [
  "exports",
  "require",
  "module",
  "__filename",
  "__dirname",
  IMPORT,
  IMPORT_NOW,
  META,
  HOST,
];

// Generators get a `createRequire` that loads through this file.
const { createRequire } = nodeModule;
const nativeRequire = createRequire(import.meta.filename);

export const isEsModule = ({ exports }: Loaded): boolean =>
  Boolean((exports as { __esModule?: boolean } | undefined)?.__esModule);

export const isInPackage = (path: string): boolean => /[\\/]node_modules[\\/]/.test(path);

export const emptyModule = (id: string, exports: unknown = {}): Loaded => ({
  id,
  exports,
  imports: new Map(),
  reads: new Set(),
  bareImports: new Map(),
});

function namespaceOf(module: Loaded): unknown {
  if (isEsModule(module)) return module.exports;
  const exports = Object(module.exports) as Record<string, unknown>;
  const members = Object.keys(exports).map((key) => [
    key,
    { get: () => exports[key], enumerable: true },
  ]);
  return (module.namespace ??= Object.create(exports, {
    ...Object.fromEntries(members),
    default: { value: module.exports, enumerable: true },
    __esModule: { value: true },
  }));
}

export class Modules {
  readonly loaded = new Map<string, Loaded>();
  #resolver: Resolver | undefined;
  readonly #settings: Settings;
  readonly #onRead: (path: string, reader: Loaded) => void;
  /** It outlives `clear`, so that an edit compiles one file again. */
  readonly #compiled = new Map<string, { unit: Unit; code: string }>();

  constructor(settings: Settings, onRead: (path: string, reader: Loaded) => void) {
    this.#settings = settings;
    this.#onRead = onRead;
  }

  clear(): void {
    this.loaded.clear();
    this.#resolver = undefined;
  }

  get resolver(): Resolver {
    return (this.#resolver ??= resolverFor(this.#settings.view, this.#settings.options.alias));
  }

  /** Whether Node would have found another file for one of the modules' imports, or read it otherwise. */
  differFromNode(modules: Loaded[]): boolean {
    const { view, options } = this.#settings;
    const node = resolverFor(asInNode(view), options.alias);
    return modules.some(
      ({ id, imports, unit }) =>
        (unit && mayUseDefines(unit.source, { define: view.define })) ||
        [...imports.keys()].some(
          (name) => node.resolve(name, id) !== this.resolver.resolve(name, id),
        ),
    );
  }

  /** What `reader` gets from the file's tsconfig depends on the files that it is read from. */
  #compilerOptions(filename: string, reader: Loaded): CompilerOptions {
    const { compilerOptions, files } = unwatched(() => this.resolver.projectOf(filename));
    for (const file of files) if (!reader.reads.has(file)) this.#onRead(file, reader);
    return { ...compilerOptions, ...this.#settings.view.compilerOptions };
  }

  /** Until the modules are cleared, an import of this file gets the given exports. */
  standIn(id: string, exportsFor: (loadWhole: () => unknown) => object): void {
    const module = emptyModule(id);
    module.exports = exportsFor(() => {
      if (this.loaded.get(id) === module) this.loaded.delete(id);
      return this.#load(id, module, id).exports;
    });
    this.loaded.set(id, module);
  }

  /** A slice is not kept, so a generator of another file that imports this one gets the whole module. */
  async runSlice(slice: Loaded, job: Job, host: Host): Promise<void> {
    nodeModule.createRequire = (from) => {
      // The compiler's own tools may call it as they load.
      if (isOwnWork()) return createRequire(from);
      const path = String(from).startsWith("file:") ? fileURLToPath(from) : String(from);
      return this.#requireFor(this.loaded.get(path) ?? slice, path);
    };
    slice.unit = { ...job, compilerOptions: this.#compilerOptions(slice.id, slice), isAsync: true };
    const code = inPhase(Phase.PREPARING, () => unwatched(() => transpile(slice.unit!).code));
    await this.#execute(slice, compileBody(code, slice.id, true), [], host);
  }

  #requireFor(importer: Loaded, from = importer.id): NodeJS.Require {
    const require = (specifier: string): unknown => this.#load(specifier, importer, from).exports;
    const { cache, extensions, main, resolve } = createRequire(from);
    return Object.assign(require, { cache, extensions, main, resolve });
  }

  async #import(specifier: string, importer: Loaded, chain: Loaded[]): Promise<unknown> {
    const module = this.#load(String(specifier), importer, importer.id, chain);
    // In a cycle, the importer sees the exports so far.
    if (!chain.includes(module)) await module.loading;
    return namespaceOf(module);
  }

  /** `chain` holds the modules that await this one; without it, the load is a `require`. */
  #load(specifier: string, importer: Loaded, from: string, chain?: Loaded[]): Loaded {
    const [request, query] = specifier.split(/(?=\?)/) as [string, string?];
    const isNative = isBuiltin(request) || OWN_MODULES.has(request);
    const path = isNative ? request : this.#resolve(request, importer, from, Boolean(chain));
    const isOtherForm =
      query === "?raw" || ASSET_QUERY.test(query ?? "") || !CODE.test(extname(path));
    const id = isOtherForm ? path + (query ?? "") : path;
    const known = this.loaded.get(id);
    const module = known ?? emptyModule(id);
    importer.imports.set(specifier, module);
    if (known) return known;

    this.loaded.set(id, module);
    const forget = (error: unknown): never => {
      this.loaded.delete(id);
      throw error;
    };
    try {
      if (isNative) module.exports = OWN_MODULES.get(id) ?? nativeRequire(id);
      else if (id !== EMPTY_MODULE)
        module.loading = this.#evaluate(module, path, chain)?.catch(forget);
    } catch (error) {
      forget(error);
    }
    return module;
  }

  #resolve(request: string, importer: Loaded, from: string, isAsync: boolean): string {
    if (!isRelative(request)) this.#compilerOptions(from, importer);
    const missing = new Set<string>();
    const path = unwatched(() => this.resolver.resolve(request, from, isAsync, missing));
    // If gen.js appears, it is taken for "./gen" instead of gen.ts.
    for (const rival of path && !isInPackage(path) ? missing : [])
      if (SCRIPT.test(rival) && !isInPackage(rival)) this.#onRead(rival, importer);
    // Nested packages may have versions of their own, so only the project's imports are the bundler's to decide.
    if (!isRelative(request) && !(path && isInPackage(from)))
      importer.bareImports.set(request, path);
    if (path) return path;
    // A watcher should try again when the file appears.
    if (request.startsWith(".")) this.#onRead(dirname(resolve(dirname(from), request)), importer);
    const error = new Error(`Cannot find module "${request}", imported from ${from}`);
    throw Object.assign(error, { code: "MODULE_NOT_FOUND" });
  }

  #evaluate(module: Loaded, path: string, chain?: Loaded[]): Promise<unknown> | undefined {
    this.#onRead(path, module);
    const read = (): string => unwatched(() => readSource(path));
    const extension = extname(path);
    const query = module.id.slice(path.length);
    if (query === "?raw")
      module.exports = { __esModule: true, default: unwatched(() => readFileSync(path, "utf8")) };
    else if (ASSET_QUERY.test(query) || !CODE.test(extension))
      module.exports = assetExports(module.id);
    else if (extension === ".json") module.exports = parseJson(read(), path);
    else if (extension === ".node") module.exports = nativeRequire(path);
    else {
      const body = inPhase(Phase.PREPARING, () =>
        unwatched(() => this.#compile(module, read(), !!chain)),
      );
      const running = this.#execute(module, body, chain ?? []);
      const finish = (): void => {
        if (!isInPackage(path)) module.snapshots = snapshotExports(module.exports);
      };
      if (module.unit?.isAsync) return (running as Promise<unknown>).then(finish);
      finish();
    }
  }

  #compile(module: Loaded, source: string, isAsync: boolean): Body {
    const filename = module.id;
    const mayBePlain =
      /\.c?js$/.test(filename) &&
      !isStaged(source, filename, this.#settings.options) &&
      !mayUseDefines(source, this.#settings.view) &&
      (isInPackage(filename) || !/\bimport\s*\(/.test(source));
    try {
      if (mayBePlain) return compileBody(source.replace(/^#!/, "//"), filename, false);
    } catch {
      // It is an ES module, or holds JSX. If it is just wrong, Babel says so with a code frame.
    }
    let compiled = this.#compiled.get(filename);
    const unit = {
      ...this.#settings,
      filename,
      source,
      isAsync,
      compilerOptions: this.#compilerOptions(filename, module),
    };
    if (!compiled || !isDeepStrictEqual(compiled.unit, unit)) {
      this.#compiled.set(filename, (compiled = { unit, code: transpile(unit).code }));
    }
    // CommonJS must have finished when `require` returns, even if it was imported first.
    const canAwait = isAsync && /\bawait\b/.test(compiled.code);
    module.unit = { ...compiled.unit, isAsync: canAwait };
    return compileBody(compiled.code, filename, canAwait);
  }

  #execute(module: Loaded, body: Body, chain: Loaded[], host?: Host): unknown {
    const filename = module.id;
    const require = this.#requireFor(module);
    const load = (specifier: string): unknown =>
      this.#import(specifier, module, [...chain, module]);
    const loadNow = (specifier: string): unknown =>
      namespaceOf(this.#load(specifier, module, filename));
    const meta = {
      filename,
      dirname: dirname(filename),
      url: pathToFileURL(filename).href,
      env: process.env,
      resolve: (specifier: string) =>
        specifier.startsWith(".")
          ? new URL(specifier, pathToFileURL(filename)).href
          : pathToFileURL(this.#resolve(specifier, module, filename, true)).href,
    };
    const { exports } = Object.assign(module, { filename, require });
    return body.call(
      exports,
      exports,
      require,
      module,
      filename,
      meta.dirname,
      load,
      loadNow,
      meta,
      host,
    );
  }
}

type Body = (...inputs: unknown[]) => unknown;

/** The code is in a function of its own, so that it may declare the parameters' names. */
function compileBody(code: string, filename: string, isAsync: boolean): Body {
  const text = `return (${isAsync ? "async " : ""}() => {\n${code}\n})()`;
  const importModuleDynamically = constants.USE_MAIN_CONTEXT_DEFAULT_LOADER;
  return compileFunction(text, PARAMETERS, {
    filename,
    lineOffset: -1,
    importModuleDynamically,
  }) as Body;
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`${path}: ${(error as Error).message}`);
  }
}
