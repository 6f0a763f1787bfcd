/**
 * Checks weak separability (Westbrook et al., "Mint", section 3): under a binder, code may leave an
 * escape only as its result.
 *
 *     bracket((x) => $((saved = bracket(x))))   // `saved` outlives the scope of x
 *
 * Mint asks for a keyword on each method. Here a flow analysis of the project's files finds out, and
 * only a function of a package needs a mark.
 */
import { realpathSync } from "node:fs";
import { dirname, join, relative, sep } from "node:path";
import type * as t from "@babel/types";
import { isFile } from "../host/is-file.ts";
import type { Report, Source } from "../plugin/diagnostics.ts";
import type { ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { analyseFlow } from "./analysis/analyse.ts";
import { explain } from "./explain.ts";
import { checkTogether, stepsOf, type Finding } from "./findings.ts";
import { loadFile, specifiersIn, type File } from "./imports/files.ts";
import { unrelatedGroups } from "./imports/graph.ts";
import { Project, type ProjectOptions } from "./imports/project.ts";
import { alone, filesUsedBy } from "./imports/used-files.ts";

const TOO_COMPLEX =
  "This module is too intricate for the check to finish. Move the generator into a module of its own.";

function tell(report: Report, { node, leak }: Finding, pathOf: (file: File) => string): void {
  if (!leak) return report(node, "inseparable", TOO_COMPLEX);
  const { marked } = leak.region;
  if (marked === undefined) report(node, "inseparable", explain(leak, pathOf));
  else report(node, "not-separable", marked, explain(leak, pathOf));
}

/** A build can show only the file that it compiles: a step there, or else the import that leads on. */
function nodeIn(root: File, { file, node, leak }: Finding, project: Project): Node {
  if (file === root) return node;
  const step = leak && stepsOf(leak).findLast((place) => place.file === root);
  if (step) return step.node;
  for (const [specifier, source] of specifiersIn(root)) {
    const target = project.follow(specifier, root);
    if (target && project.reachedFrom([target]).has(file)) return source;
  }
  return root.program;
}

export type Build = Omit<ProjectOptions, "marksOnly">;

/** Checks the file that a build compiles. The files that it imports are read from the disk. */
export function checkSeparability(
  program: t.Program,
  analysis: ScopeAnalysis,
  source: Source,
  build: Build = {},
): void {
  const given = source.filename;
  const filename = given && isFile(given) ? realpathSync(given) : given;
  const root = { filename, program, analysis };
  // Following costs as much as all that the file uses, so only a file that needs it pays.
  const byMarks = new Project([root], { dependencies: build.dependencies, marksOnly: true });
  if (!checkTogether(byMarks, [root], alone(root)).length) return;

  const project = new Project([root], build);
  const pathOf = (file: File): string =>
    file === root
      ? source.path
      : join(dirname(source.path), relative(dirname(filename!), file.filename!)).replaceAll(
          sep,
          "/",
        );

  const findings = checkTogether(project, [root], filesUsedBy(project, [root]));
  // A build stops at the first, so the file's own go before those of its imports.
  findings.sort((a, b) => Number(b.file === root) - Number(a.file === root));
  for (const finding of findings)
    tell(source.report, { ...finding, node: nodeIn(root, finding, project) }, pathOf);
}

/** Whether a file that stages nothing itself gives a callback to an import that has a mark. */
export function meetsBinder(file: File): boolean {
  const world = analyseFlow(new Project([file], { marksOnly: true }), [file], alone(file));
  return !world || world.roots.length > 0;
}

/**
 * Checks files, given by their real paths, in one go: what they share is analysed once. The
 * `bystanders` meet no binder, but their top levels may change what the others import.
 */
export function checkSeparabilityOfFiles(
  filenames: readonly string[],
  bystanders: readonly string[],
  sourceOf: (filename: string) => Pick<Source, "path" | "report">,
): void {
  const roots = new Set(filenames.flatMap((filename) => loadFile(filename) ?? []));
  const project = new Project([...roots]);
  const pathOf = (file: File): string => sourceOf(file.filename!).path;
  const all = project.reachedFrom([
    ...roots,
    ...bystanders.flatMap((name) => project.load(name) ?? []),
  ]);
  for (const files of unrelatedGroups(all, (file) => project.importsOf(file))) {
    const checked = [...files].filter((file) => roots.has(file));
    if (!checked.length) continue;
    const graph = new Map([...files].map((file) => [file, project.importsOf(file)]));
    for (const finding of checkTogether(project, checked, graph))
      tell(sourceOf(finding.file.filename!).report, finding, pathOf);
  }
}
