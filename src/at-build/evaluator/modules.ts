/**
 * The modules that generators have loaded, and what each of them imports and reads.
 *
 * They are linked here, because Node's own loader neither compiles brackets nor ever forgets a module.
 */
import { readFileSync } from "node:fs";
import nodeModule, { isBuiltin } from "node:module";
import { dirname, extname } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { EMPTY_MODULE, resolverFor, type Resolver } from "../../host/resolver.ts";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import type { Cut, Host, Job } from "../protocol.ts";
import { readSource } from "../../host/read-source.ts";
import { isRelative } from "../../host/specifiers.ts";
import { stampOf } from "../../host/stamp.ts";
import { assetExports } from "./assets.ts";
import { bodiesFor, compileBody, preparing, type Bodies, type Body } from "./bodies.ts";
import { isRehearsal } from "./channel.ts";
import { OWN_MODULES } from "./own-modules.ts";
import { exportsOf } from "./parts.ts";
import { attempt, unknownFor } from "./rehearsal/unknown.ts";
import { running, stop } from "./running.ts";
import type { Unit } from "./transpile.ts";
import type { Variables } from "./variables.ts";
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
  isRunning?: boolean;
  /** Set until it has loaded, if it awaits. */
  loading?: Promise<unknown>;
}

/** The job that is running. */
export interface Task {
  readonly job: Job;
  readonly variables: Variables;
  hostOf(filename: string): Host;
}

export type Settings = Pick<Job, "root" | "options" | "view">;

interface Resolution {
  readonly path: string | undefined;
  readonly decisive: Set<string>;
  /** Of the file, if it is found within a package. That holds until the package changes. */
  readonly stamp: string | undefined;
}

const CODE = /^(\.([cm]?[jt]sx?|json|node))?$/;
/** With any of these, a bundler gives something other than the module. */
const ASSET_QUERY = /[?&](url|inline|worker|sharedworker|init)(&|$)/;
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

/** The importer sees the exports so far. To read another is an error, as it is in an ES module. */
function inCycle(module: Loaded): unknown {
  return new Proxy(namespaceOf(module) as object, {
    get(exports, key) {
      const value: unknown = Reflect.get(exports, key);
      if (value !== undefined || !Object.hasOwn(exports, key) || !module.isRunning) return value;
      throw new ReferenceError(
        `Cannot access '${String(key)}' of ${module.id} before initialization`,
      );
    },
  });
}

export class Modules {
  readonly loaded = new Map<string, Loaded>();
  #resolver: Resolver | undefined;
  readonly #settings: Settings;
  readonly #onRead: (path: string, reader: Loaded) => void;
  readonly #bodies: Bodies;
  readonly #resolved = new Map<string, Resolution>();
  #task!: Task;

  constructor(settings: Settings, onRead: (path: string, reader: Loaded) => void) {
    this.#settings = settings;
    this.#onRead = onRead;
    this.#bodies = bodiesFor(settings);
  }

  clear(): void {
    this.loaded.clear();
    for (const [key, { path, stamp }] of this.#resolved)
      if (!stamp || stamp !== unwatched(() => stampOf(path!))) this.#resolved.delete(key);
    this.#resolver = undefined;
  }

  get resolver(): Resolver {
    return (this.#resolver ??= resolverFor(this.#settings.view, this.#settings.options.alias));
  }

  /** What `reader` gets from the file's tsconfig depends on the files that it is read from. */
  #compilerOptions(filename: string, reader: Loaded): CompilerOptions {
    const { compilerOptions, files } = unwatched(() => this.resolver.projectOf(filename));
    for (const file of files) if (!reader.reads.has(file)) this.#onRead(file, reader);
    return { ...compilerOptions, ...this.#settings.view.compilerOptions };
  }

  /** A file that imports the calling one gets the slice, if the plugin has seen that import. */
  async runSlice(slice: Loaded, task: Task): Promise<void> {
    const { filename, source, lines, partial } = (this.#task = task).job;
    if (partial.has(filename)) this.loaded.set(filename, slice);
    nodeModule.createRequire = (from) => {
      // The compiler's own tools may call it as they load.
      if (isOwnWork()) return createRequire(from);
      const path = String(from).startsWith("file:") ? fileURLToPath(from) : String(from);
      return this.#requireFor(this.loaded.get(path) ?? slice, path);
    };
    const compilerOptions = this.#compilerOptions(filename, slice);
    const unit = { ...this.#settings, filename, source, lines, compilerOptions, isAsync: true };
    await this.#execute(slice, compileBody(unit), []);
  }

  #requireFor(importer: Loaded, from = importer.id): NodeJS.Require {
    const require = (specifier: string): unknown => this.#load(specifier, importer, from).exports;
    const { cache, extensions, main, resolve } = createRequire(from);
    return Object.assign(require, { cache, extensions, main, resolve });
  }

  async #import(
    specifier: string,
    importer: Loaded,
    chain: Loaded[],
    isStatic: boolean,
  ): Promise<unknown> {
    const module = this.#load(String(specifier), importer, importer.id, chain, isStatic);
    if (chain.includes(module)) return inCycle(module);
    await module.loading;
    return namespaceOf(module);
  }

  /** `chain` holds the modules that await this one; without it, the load is a `require`. */
  #load(
    specifier: string,
    importer: Loaded,
    from: string,
    chain?: Loaded[],
    isStatic = false,
  ): Loaded {
    const [request, query] = specifier.split(/(?=\?)/) as [string, string?];
    const start = this.#task.job.imports.get(importer.id)?.get(specifier);
    if (start !== undefined) this.#task.hostOf(importer.id).at(start);
    const isNative = isBuiltin(request) || OWN_MODULES.has(request);
    const path = isNative ? request : this.#resolve(request, importer, from, Boolean(chain));
    const isOtherForm =
      query === "?raw" || ASSET_QUERY.test(query ?? "") || !CODE.test(extname(path));
    const id = isOtherForm ? path + (query ?? "") : path;
    const { partial, planned } = this.#task.job;
    const specifiers = planned.get(importer.id);
    if (partial.has(id) && !(specifiers && (isStatic || specifiers.includes(specifier))))
      stop({ kind: "partial", filename: id });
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
      // These reach the disk and the network in ways that no guard sees.
      if (isRehearsal && /^node:sqlite$|\.node$/.test(id)) throw new Error(`${id} is native code`);
      if (isNative) module.exports = OWN_MODULES.get(id) ?? nativeRequire(id);
      else if (id !== EMPTY_MODULE)
        module.loading = this.#evaluate(module, path, chain)?.then(
          () => delete module.loading,
          forget,
        );
    } catch (error) {
      forget(error);
    }
    return module;
  }

  #resolve(request: string, importer: Loaded, from: string, isAsync: boolean): string {
    if (!isRelative(request)) this.#compilerOptions(from, importer);
    const key = [request, from, isAsync].join("\0");
    if (!this.#resolved.has(key)) {
      const decisive = new Set<string>();
      const path = preparing(() => this.resolver.resolveWatched(request, from, isAsync, decisive));
      const isWithin = path && isRelative(request) && isInPackage(from);
      const stamp = isWithin ? unwatched(() => stampOf(path)) : undefined;
      this.#resolved.set(key, { path, decisive, stamp });
    }
    const { path, decisive } = this.#resolved.get(key)!;
    for (const each of decisive) this.#onRead(each, importer);
    // Nested packages may have versions of their own, so only the project's imports are the bundler's to decide.
    if (!isRelative(request) && !(path && isInPackage(from)))
      importer.bareImports.set(request, path);
    if (path) return path;
    this.#resolved.delete(key);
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
      const cut = this.#task.job.cuts.get(path);
      if (cut?.source === "") return void (module.exports = { __esModule: true });
      const request = {
        ...this.#settings,
        filename: path,
        source: cut?.source ?? read(),
        cut,
        isAsync: !!chain,
      };
      const body = this.#bodies.of(request, () => this.#compilerOptions(path, module));
      const current = running.getStore();
      const execute = (): unknown => this.#execute(module, body, chain ?? []);
      const isPackage = !cut && isInPackage(path);
      const finish = (): void => void (isPackage || this.#watchExports(module, cut));
      const ending = current ? running.run({ ...current, isPackage }, execute) : execute();
      if (module.unit?.isAsync) return (ending as Promise<unknown>).then(finish);
      finish();
    }
  }

  /** Those that are no variable of a cut. */
  #watchExports(module: Loaded, cut: Cut | undefined): void {
    const values = !isEsModule(module)
      ? [["module.exports", module.exports] as const]
      : exportsOf(module.exports).filter(([name]) => !cut || name === "default");
    for (const [name, value] of values)
      this.#task.variables.add(undefined, { name, isLive: true, mayHideState: true }, () => value);
  }

  #execute(module: Loaded, body: Body, chain: Loaded[]): unknown {
    const filename = module.id;
    const require = this.#requireFor(module);
    const load = (specifier: string, isStatic?: unknown): unknown => {
      const loading = this.#import(specifier, module, [...chain, module], isStatic === true);
      return isRehearsal && isStatic === true ? loading.catch(unknownFor) : loading;
    };
    const loadNow = (specifier: string): unknown => {
      const namespace = (): unknown =>
        namespaceOf(this.#load(specifier, module, filename, undefined, true));
      return isRehearsal ? attempt(namespace) : namespace();
    };
    const meta = {
      filename,
      dirname: dirname(filename),
      url: pathToFileURL(filename).href,
      get env() {
        return process.env;
      },
      resolve: (specifier: string) =>
        specifier.startsWith(".")
          ? new URL(specifier, pathToFileURL(filename)).href
          : pathToFileURL(this.#resolve(specifier, module, filename, true)).href,
    };
    const { exports } = Object.assign(module, { filename, require });
    const host = this.#task.hostOf(filename);
    const inputs = [exports, require, module, filename, meta.dirname, load, loadNow, meta, host];
    const finish = (): void => void (module.isRunning = false);
    module.unit = body.unit;
    module.isRunning = true;
    const ending = body.run.apply(exports, inputs);
    return module.unit?.isAsync ? (ending as Promise<unknown>).then(finish) : finish();
  }
}

function parseJson(text: string, path: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new SyntaxError(`${path}: ${(error as Error).message}`);
  }
}
