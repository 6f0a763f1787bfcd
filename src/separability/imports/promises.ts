/** What the marks promise about a function that is not followed. Each check asks only once. */
import { entry, memoize } from "../../tree/memo.ts";
import { findExport } from "./exports.ts";
import { isOwnSource } from "./files.ts";
import { describeModule } from "./modules.ts";
import type { Project } from "./project.ts";
import { lookUpImport, type Habits, type Imported } from "./trust.ts";
import { filesUsedBy } from "./used-files.ts";

const lookedUp = memoize((_project: Project) => new Map<string, Imported>());

export const promiseOf = (
  project: Project,
  specifier: string,
  path: readonly string[],
  importer: string | undefined,
): Imported =>
  entry(lookedUp(project), JSON.stringify([specifier, path, importer]), () =>
    lookUpImport(specifier, path, importer, {
      resolve: (name, from) => project.locate(name, from),
      exporterOf(filename, name) {
        const barrel = isOwnSource(filename) ? project.following.load(filename) : undefined;
        return barrel && findExport(project.following, barrel, name)?.file.filename;
      },
    }),
  );

const gathered = memoize((_project: Project) => new Map<string, Habits>());

/** A marked function may hand its work to its imports, so the methods that those call count too. */
export const habitsOf = (project: Project, filename = ""): Habits =>
  entry(gathered(project), filename, () => {
    const file = project.load(filename)!;
    const used = [...filesUsedBy(project, [file]).keys()];
    const uses = new Set(used.flatMap(({ program }) => [...describeModule(program).uses]));
    return { ...describeModule(file.program), uses };
  });
