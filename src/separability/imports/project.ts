/** The files that one check can reach by their imports. Each is read once, and never run. */
import { isBuiltin } from "node:module";
import { isRelative } from "../../host/specifiers.ts";
import { entry } from "../memo.ts";
import { isCompiled, isOwnSource, loadFile, sizeOf, specifiersIn, type File } from "./files.ts";
import { describeModule } from "./modules.ts";
import { resolutionsFor, type Settings } from "./resolutions.ts";
import { isPackage, lookUpImport, type Habits, type Imported } from "./trust.ts";

/** Trees take memory. Once followed files have this many nodes, the others count as packages. */
const MAX_FOLLOWED = 1_500_000;

export class Project {
  readonly #resolve: ReturnType<typeof resolutionsFor>;
  readonly #dependencies: Set<string>;
  readonly #files = new Map<string, File | undefined>();
  readonly #targets = new Map<File, Map<string, File | undefined>>();
  readonly #imported = new Map<string, Imported>();
  readonly #habits = new Map<string | undefined, Habits>();
  #followed = 0;

  /** `dependencies` takes the project's paths that are read, or looked for. */
  constructor(roots: readonly File[], settings: Settings = {}, dependencies = new Set<string>()) {
    this.#resolve = resolutionsFor(settings);
    this.#dependencies = dependencies;
    for (const root of roots) this.#files.set(root.filename ?? "", root);
  }

  #load(filename: string): File | undefined {
    return entry(this.#files, filename, () => {
      this.#dependencies.add(filename);
      const file = this.#followed < MAX_FOLLOWED ? loadFile(filename) : undefined;
      if (file) this.#followed += sizeOf(file.program);
      return file;
    });
  }

  #find(specifier: string, importer: string): File | undefined {
    // With a query, a bundler gives something other than the module, such as its text.
    if (isPackage(specifier) || isBuiltin(specifier) || specifier.includes("?")) return undefined;
    const { found, missing, configs } = this.#resolve(specifier, importer);
    if (!found && isRelative(specifier)) for (const path of missing) this.#dependencies.add(path);
    if (!found || !isOwnSource(found)) return undefined;
    for (const path of configs.keys()) this.#dependencies.add(path);
    const file = this.#load(found);
    return file && !isCompiled(file) ? file : undefined;
  }

  /** The file behind an import, if it is the project's own and can be analysed. */
  follow(specifier: string, importer: File): File | undefined {
    const { filename } = importer;
    const targets = entry(this.#targets, importer, () => new Map());
    return entry(targets, specifier, () => filename && this.#find(specifier, filename));
  }

  importsOf(file: File): File[] {
    return [...specifiersIn(file).keys()].flatMap((name) => this.follow(name, file) ?? []);
  }

  /** The files, and all that they import, nearest first. */
  reachedFrom(files: Iterable<File>): Set<File> {
    const reached = new Set(files);
    for (const file of reached) for (const next of this.importsOf(file)) reached.add(next);
    return reached;
  }

  /** Those of a file that is followed. Its marked functions may hand their work to its imports. */
  habitsOf(filename: string | undefined): Habits {
    return entry(this.#habits, filename, () => {
      const file = this.#files.get(filename ?? "")!;
      const reached = [...this.reachedFrom([file])];
      const uses = new Set(reached.flatMap(({ program }) => [...describeModule(program).uses]));
      return { ...describeModule(file.program), uses };
    });
  }

  /** What the marks say of an import that is not followed. */
  lookUp(specifier: string, path: readonly string[], importer: string | undefined): Imported {
    return entry(this.#imported, JSON.stringify([specifier, path, importer]), () =>
      lookUpImport(specifier, path, importer, (name, from) => this.#resolve(name, from).found),
    );
  }
}
