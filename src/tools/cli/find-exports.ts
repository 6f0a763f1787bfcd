/** Loads a module in the evaluator, to learn which of its exports are code. */
import { basename } from "node:path";
import type * as t from "@babel/types";
import { parseSource } from "../../host/parse.ts";
import { describe } from "../../plugin/diagnostics.ts";
import type { Options } from "../../plugin/options.ts";
import { isEsModule } from "../../plugin/syntax/shapes.ts";
import { inspectExports } from "../../at-build/evaluate.ts";
import type { ExportKind } from "../../at-build/protocol.ts";

export type Kinds = ReadonlyMap<string, ExportKind>;

export interface Exports {
  readonly program: t.Program;
  readonly own: Kinds;
  /** The exports of each module that an `export *` names. */
  readonly starred: ReadonlyMap<string, Kinds>;
}

export function findExports(
  source: string,
  filename: string,
  options: Options,
  dependencies: Set<string>,
): Exports {
  const { program } = parseSource(source, filename);
  const starred = program.body.flatMap((statement) =>
    statement.type === "ExportAllDeclaration" && statement.exportKind !== "type"
      ? statement.source.value
      : [],
  );
  const specifiers = [`./${basename(filename)}`, ...starred];
  const outcome = inspectExports({ filename, root: "/", options }, specifiers, dependencies);
  if (outcome.kind === "failure") {
    const { code, details } = outcome.failure;
    throw new Error(`${filename}: ${describe(code, details)}`);
  }
  const [own, ...rest] = outcome.exports;
  const hasResiduals = isEsModule(program) && source.includes(".atBuild(");
  if (!hasResiduals && [...own!.values()].every((kind) => kind === "value"))
    throw new Error(
      `${filename} exports no code. Export a bracket(…), or the result of a generator.`,
    );
  return {
    program,
    own: own!,
    starred: new Map(starred.map((name, index) => [name, rest[index]!])),
  };
}
