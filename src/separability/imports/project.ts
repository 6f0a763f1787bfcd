/** The files that one check can reach by their imports. Each is read once, and never run. */
import { isBuiltin } from "node:module";
import { isAbsolute } from "node:path";
import { isPackage } from "../../host/package.ts";
import { installedPath } from "../../host/packages.ts";
import { isRelative } from "../../host/specifiers.ts";
import { entry } from "../../tree/memo.ts";
import { isCompiled, isOwnSource, loadFile, sizeOf, specifiersIn, type File } from "./files.ts";
import { resolutionsFor, type Settings } from "./resolutions.ts";

/** Trees take memory. Once followed files have this many nodes, the others count as packages. */
const MAX_FOLLOWED = 1_500_000;

export interface ProjectOptions extends Settings {
  /** Takes the project's paths that are read, or looked for. */
  readonly dependencies?: Set<string>;
  /** Treats the project's files as packages, of which only the marks are read. */
  readonly marksOnly?: boolean;
}

export class Project {
  readonly #resolve: ReturnType<typeof resolutionsFor>;
  readonly #dependencies: Set<string>;
  readonly #marksOnly: boolean;
  readonly #files = new Map<string, File | undefined>();
  readonly #targets = new Map<File, Map<string, File | undefined>>();
  #followed = 0;
  /** The same project, but never `marksOnly`. */
  readonly following: Project;

  constructor(roots: readonly File[], options: ProjectOptions = {}) {
    this.#resolve = resolutionsFor(options);
    this.#dependencies = options.dependencies ?? new Set();
    this.#marksOnly = options.marksOnly ?? false;
    this.following = this.#marksOnly ? new Project(roots, { ...options, marksOnly: false }) : this;
    for (const root of roots) this.#files.set(root.filename ?? "", root);
  }

  /** Gives nothing for a file that cannot be read or parsed. */
  load(filename: string): File | undefined {
    return entry(this.#files, filename, () => {
      const file = this.#followed < MAX_FOLLOWED ? loadFile(filename) : undefined;
      if (file) this.#followed += sizeOf(file.program);
      return file;
    });
  }

  /** The path behind an import. What the project has that bears on it becomes a dependency. */
  locate(specifier: string, importer: string): string | undefined {
    const { found, missing, configs } = this.#resolve(specifier, importer);
    if (installedPath(found ?? importer)) return found;
    if (found && isAbsolute(found)) this.#dependencies.add(found);
    else if (isRelative(specifier)) for (const path of missing) this.#dependencies.add(path);
    for (const path of configs.keys()) this.#dependencies.add(path);
    return found;
  }

  #find(specifier: string, importer: string): File | undefined {
    // With a query, a bundler gives something other than the module, such as its text.
    if (isPackage(specifier) || isBuiltin(specifier) || specifier.includes("?")) return undefined;
    const found = this.locate(specifier, importer);
    const file = found && isOwnSource(found) ? this.load(found) : undefined;
    return file && !isCompiled(file) ? file : undefined;
  }

  /** The file behind an import, if it is the project's own and can be analysed. */
  follow(specifier: string, importer: File): File | undefined {
    const { filename } = importer;
    if (this.#marksOnly || !filename) return undefined;
    const targets = entry(this.#targets, importer, () => new Map());
    return entry(targets, specifier, () => this.#find(specifier, filename));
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
}
