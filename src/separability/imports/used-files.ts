/**
 * The files that a build's check of one file takes in: those that it uses, and so on. Of the files
 * behind a barrel, that is only the ones that declare the imported names. Otherwise a build would
 * analyse most of the project again for each file.
 */
import { hasTypeKind } from "../../host/type-kind.ts";
import { walk } from "../../plugin/syntax/walk.ts";
import { memoize } from "../../tree/memo.ts";
import { namesIn, routeOfName, type Borrowed } from "./exports.ts";
import type { File } from "./files.ts";
import { importedSource } from "../../plugin/syntax/imported-source.ts";
import type { Project } from "./project.ts";

/** Files, each with those of them that it imports. */
export type ImportGraph = ReadonlyMap<File, Iterable<File>>;

export const alone = (file: File): ImportGraph => new Map([[file, []]]);

/** What a file takes from other modules for its own use, as opposed to exporting it again. */
const borrowedBy = memoize((file: File): Borrowed[] => {
  const borrowed: Borrowed[] = [];
  walk(file.program, (node) => {
    if (hasTypeKind(node)) return false;
    if (node.type === "ImportDeclaration" && node.specifiers.length) {
      for (const item of node.specifiers)
        if (!hasTypeKind(item))
          borrowed.push(
            namesIn(file).imports.get(item.local.name) ?? { file, specifier: node.source.value },
          );
      return false;
    }
    const source = node.type.startsWith("Export") ? undefined : importedSource(node);
    if (source) borrowed.push({ file, specifier: source.value });
  });
  return borrowed;
});

export function filesUsedBy(project: Project, roots: readonly File[]): ImportGraph {
  const graph = new Map(roots.map((root) => [root, new Set<File>()]));
  const takenWhole = new Set<File>();

  function connect(from: File, to: File): File {
    graph.get(from)!.add(to);
    if (!graph.has(to)) graph.set(to, new Set());
    return to;
  }

  function takeWhole(first: File): void {
    const pending = [first];
    for (const file of pending) {
      if (takenWhole.has(file)) continue;
      takenWhole.add(file);
      for (const next of project.importsOf(file)) pending.push(connect(file, next));
    }
  }

  function take(borrowed: Borrowed): void {
    const route = routeOfName(project, borrowed);
    let holder = borrowed.file;
    for (const step of route) {
      holder = connect(holder, step.file);
      const target = "specifier" in step && project.follow(step.specifier, step.file);
      if (!target) continue;
      holder = connect(holder, target);
      // A route ends at an import if that is a namespace, or CommonJS, or lacks the name.
      if (step === route.at(-1)) takeWhole(target);
    }
  }

  for (const file of graph.keys()) for (const borrowed of borrowedBy(file)) take(borrowed);
  return graph;
}
