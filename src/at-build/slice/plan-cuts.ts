/** Tells the evaluator what to keep of each file that the calling file imports. */
import { ancestors, type Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isEsModule } from "../../plugin/syntax/shapes.ts";
import { stageStep } from "../find-calls.ts";
import { spotOf, type Cut, type Job, type Read, type Spot, type Variable } from "../protocol.ts";
import { endOf, isAssigned, listedExports, startOf } from "../syntax.ts";
import type { Graph } from "./graph.ts";
import { loadedBy } from "./loads.ts";
import {
  addTo,
  ALL,
  ANY_LOAD,
  exportOf,
  isPostponed,
  type File,
  type Mention,
  type Name,
  type Statement,
} from "./model.ts";
import type { Outline } from "./outline.ts";
import { readsBy } from "./reads.ts";
import type { Slice } from "./slice.ts";

export interface Plan extends Pick<Job, "cuts" | "partial" | "planned" | "imports"> {
  readonly variables: Map<Spot, Variable>;
  readonly gaps: Map<Spot, { mention: Mention; statement: Statement }>;
}

export const spotOfVariable = (binding: Binding, graph: Graph): Spot =>
  spotOf(graph.declarersOf(binding)[0]!.file.filename, startOf(binding.identifiers[0]!));

/** In a bracket or a tag, a name cannot give way to another expression. So all of that is the gap. */
function extentOf({ node }: Mention, { analysis, macros }: File): Node {
  for (const [parent] of [...ancestors(node, analysis)].reverse())
    if (stageStep(macros.get(parent)) || /^JSX(Element|Fragment)$/.test(parent.type)) return parent;
  return node;
}

/** Gives nothing for a variable that is exported, or changed once its module has loaded. */
function readsOf(binding: Binding, graph: Graph, { analysis }: File): Read[] | undefined {
  const mentions = graph.mentionsOf(binding).filter(({ use }) => use !== "declaration");
  if (graph.isDefinition(binding) || mentions.some(({ statement }) => statement.kind === "link"))
    return undefined;
  const uses = mentions.map((mention) => ({
    node: mention.node,
    isLoading: !isPostponed(mention, mention.statement) && !mention.brackets,
  }));
  return readsBy(uses, analysis);
}

/** The specifier that a statement imports, if it does nothing else. */
function importOf({ node, file }: Statement): [specifier: string, start: number][] {
  const declaration = node.type.endsWith("Specifier") ? file.analysis.parents.get(node)! : node;
  const specifier = "source" in declaration ? loadedBy(declaration) : undefined;
  return specifier === undefined ? [] : [[specifier, startOf(node)]];
}

/**
 * The source with spaces for the statements that have no part in these, so that a small cut of a large file
 * is quick to compile. What stays keeps its offset, line and column.
 */
function blankAllBut(parts: readonly Statement[], { file, statements }: Outline): string {
  const { program, analysis, code } = file;
  const topOf = (node: Node): Node | undefined =>
    [...ancestors(node, analysis)].find(([parent]) => parent === program)?.[1];
  // The parser refuses a list of exports that names no declaration.
  const listed = statements
    .filter(({ node }) => node.type === "ExportSpecifier")
    .flatMap(({ mentions }) =>
      mentions.flatMap(({ name }) => (typeof name === "string" ? [] : name.declaration)),
    );
  const staying = new Set([...parts.map(({ node }) => node), ...listed].map(topOf));
  let text = "";
  for (const node of program.body) {
    if (staying.has(node) || /^(TS|Import)/.test(node.type) || listedExports(node)) continue;
    const { start, end } = node.loc!;
    const lastLines =
      "\n".repeat(end.line - start.line) + " ".repeat(end.line > start.line ? end.column : 0);
    text +=
      code.slice(text.length, startOf(node)) +
      ";".padEnd(endOf(node) - startOf(node) - lastLines.length) +
      lastLines;
  }
  return text + code.slice(text.length) + (isEsModule(program) ? "\nexport {};" : "");
}

export function planCuts({ graph, taken, pauses }: Slice, live: ReadonlySet<Name>): Plan {
  const { caller, outlines } = graph;
  const byFile = new Map<File, Statement[]>();
  for (const statement of [...taken.keys(), ...pauses]) addTo(byFile, statement.file, statement);
  const variables: Plan["variables"] = new Map();
  const gaps: Plan["gaps"] = new Map();

  function cut(file: File): Cut {
    const all = (byFile.get(file) ?? []).sort((a, b) => startOf(a.node) - startOf(b.node));
    const kept = all.filter((each) => taken.has(each) && each.node !== file.program);
    const starts = (statements: Statement[]): number[] =>
      statements.map(({ node }) => startOf(node));
    const bindings = new Set(
      kept
        .flatMap(({ kind, declares }) => (kind === "link" ? [] : declares))
        .filter(
          (name): name is Binding => typeof name !== "string" && !file.macroBindings.has(name),
        ),
    );
    // Residual code can import only what is exported.
    const exporters = [...bindings].flatMap((binding) =>
      graph
        .mentionsOf(binding)
        .flatMap(({ statement }) => (statement.kind === "link" ? statement : [])),
    );
    for (const binding of bindings) {
      const variable = {
        name: binding.name,
        isLive: live.has(binding),
        isForeign: true,
        mayHideState: graph.mayHideState(binding),
        reads: readsOf(binding, graph, file),
      };
      variables.set(spotOfVariable(binding, graph), variable);
    }
    const extents = kept.flatMap((statement) =>
      Array.from(taken.get(statement)!.gaps, (mention): [number, number] => {
        const node = extentOf(mention, file);
        const spot = spotOf(file.filename, startOf(node));
        // What a function lacks can still be had. What the build lacks cannot.
        if (!gaps.has(spot) || !mention.lack) gaps.set(spot, { mention, statement });
        return [startOf(node), endOf(node)];
      }),
    );
    return {
      source: all.length ? blankAllBut([...all, ...exporters], outlines.get(file.filename)!) : "",
      kept: [...new Set(starts([...kept, ...exporters]))],
      actions: starts(kept.filter(({ kind }) => kind === "action")),
      pauses: starts(all.filter((each) => pauses.has(each))),
      gaps: extents,
      assigned: [...bindings]
        .filter((each) => isAssigned(each) && each.kind !== "module")
        .map(({ name }) => name),
      variables: Array.from(bindings, ({ identifiers, name }) => [startOf(identifiers[0]!), name]),
    };
  }

  const cuts = new Map<string, Cut>();
  const partial = new Set<string>();
  const planned = new Map<string, string[]>();
  const imports = new Map<string, Map<string, number>>();
  for (const [file, statements] of byFile) {
    imports.set(file.filename, new Map(statements.flatMap(importOf)));
    const { loads } = outlines.get(file.filename)!;
    const isComputed = statements.some(
      (each) => taken.has(each) && each.mentions.some(({ name }) => name === ANY_LOAD),
    );
    planned.set(file.filename, isComputed ? [] : loads.map(({ specifier }) => specifier));
    for (const { filename } of loads) {
      const target = outlines.get(filename);
      if (!target) continue;
      if (target !== caller && !cuts.has(filename)) cuts.set(filename, cut(target.file));
      const whole = graph.declarersOf(exportOf(filename, ALL));
      if (target === caller || !whole.length || !whole.every((each) => taken.has(each)))
        partial.add(filename);
    }
  }
  return { cuts, partial, planned, imports, variables, gaps };
}
