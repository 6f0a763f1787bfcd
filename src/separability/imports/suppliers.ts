/** The files that a file's imported names come from. A barrel only passes on those of others. */
import type { Binding } from "../../plugin/syntax/bindings.ts";
import { walk } from "../../plugin/syntax/walk.ts";
import { entry, memoize } from "../../tree/memo.ts";
import { exportsOf, isCommonJs, namesIn, traceName } from "./exports.ts";
import type { File } from "./files.ts";
import { importedSource } from "../../plugin/syntax/imported-source.ts";
import type { Project } from "./project.ts";

/** The files that any of a module's exports may come from. */
function behindModule(project: Project, file: File | undefined): File[] {
  if (!file) return [];
  // CommonJS has no syntax that tells a re-export from another use of an import.
  if (isCommonJs(file)) return [file, ...project.importsOf(file)];
  const exported = [...exportsOf(project, file).named.values()];
  return [file, ...exported.map((name) => traceName(project, name).file)];
}

function behindImport(project: Project, file: File, local: string): File[] {
  const traced = traceName(project, { file, local });
  return "local" in traced
    ? [traced.file]
    : behindModule(project, project.follow(traced.specifier, traced.file));
}

/** The files that a top-level variable's value is imported from. */
export function suppliersOfVariable(project: Project, file: File, binding: Binding): File[] {
  if (namesIn(file).imports.has(binding.name)) return behindImport(project, file, binding.name);
  const suppliers: File[][] = [];
  walk(binding.declaration, (node) => {
    const source = importedSource(node);
    if (source) suppliers.push(behindModule(project, project.follow(source.value, file)));
    return !/Function|Class/.test(node.type);
  });
  return suppliers.flat();
}

const gathered = memoize((_project: Project) => new Map<File, Set<File>>());

/** The same for all of a file's variables and imported types. */
export const suppliersOf = (project: Project, file: File): Set<File> =>
  entry(gathered(project), file, () => {
    const types = [...namesIn(file).imports.keys()];
    const variables = [...file.analysis.program.bindings.values()];
    return new Set([
      ...types.flatMap((local) => behindImport(project, file, local)),
      ...variables.flatMap((binding) => suppliersOfVariable(project, file, binding)),
    ]);
  });
