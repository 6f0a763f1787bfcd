/** Compiles a generator's module, of any dialect, to the body of a CommonJS function. */
import * as t from "@babel/types";
import type { Text } from "../../host/lower.ts";
import { installedPath } from "../../host/packages.ts";
import { splitOffMap } from "../../host/source-maps.ts";
import { transform } from "../../host/transform.ts";
import type { CompilerOptions } from "../../host/tsconfig.ts";
import { allDefines, definedVariable, type View } from "../../host/view.ts";
import { applyDefines } from "../../plugin/apply-defines.ts";
import type { DiagnosticCode, Report } from "../../plugin/diagnostics.ts";
import { markFunctions } from "../../plugin/mark/mark.ts";
import { compileProgram } from "../../plugin/pipeline.ts";
import { portablePath } from "../../plugin/place.ts";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import { encloseChain } from "../../plugin/syntax/build.ts";
import { become, walk } from "../../plugin/syntax/walk.ts";
import { failOnFirst } from "../../plugin/fail-on-first.ts";
import { checkSeparability } from "../../separability/load.ts";
import { COMPONENT } from "../../host/dialects.ts";
import { isStaged, mayHaveStages } from "../../plugin/is-staged.ts";
import type { Cut, Job, Position } from "../protocol.ts";
import { isRehearsal } from "./channel.ts";
import { applyCut, bindVariables } from "./cut.ts";
import { linkImports, META } from "./link-imports.ts";
import { containFailures } from "./rehearsal/contain-failures.ts";

export interface Unit extends Pick<Job, "filename" | "root" | "source" | "options" | "view"> {
  readonly compilerOptions: CompilerOptions;
  /** A slice's table of lines. */
  readonly lines?: readonly number[];
  readonly cut?: Cut;
  /** Whether imports are awaited, which lets the module await too. */
  readonly isAsync: boolean;
}

/** A build error in a module that the evaluator has compiled. */
export class Diagnosed extends Error {
  readonly code: DiagnosticCode;
  readonly details: string[];
  readonly position: Position | undefined;

  constructor(code: DiagnosticCode, details: string[], position: Position | undefined) {
    super(code);
    this.code = code;
    this.details = details;
    this.position = position;
  }
}

/** Gives a slice's nodes the lines that they have in the module. */
function restoreLines(program: t.Program, lines: readonly number[]): void {
  const restore = <P extends Position>(position: P): P => ({
    ...position,
    line: lines[position.line - 1]!,
  });
  walk(program, (node) => {
    if (node.loc)
      node.loc = { ...node.loc, start: restore(node.loc.start), end: restore(node.loc.end) };
  });
}

/** A generator may run code on either back end, and its residual code needs exact places. */
const FOR_THE_BUILD = {
  backend: "auto",
  sourceMaps: true,
  library: undefined,
} as const;

/** The evaluator's `process.env` has such a define anyway, so a package need not be compiled for it. */
const isInEffect = (key: string, view: View): boolean =>
  key.startsWith("process.env.") && definedVariable(view, key.split(".")[2]!) !== undefined;

/** Whether the text spells something that the bundler defines. */
export const mayUseDefines = (source: string, view: View): boolean =>
  Object.keys(allDefines(view)).some((key) => {
    const words = key.split(/[. ]/).map((word) => word.replace(/[^\w]/g, "\\$&"));
    return !isInEffect(key, view) && new RegExp(words.join("\\W+")).test(source);
  });

function prepare(
  program: t.Program,
  { filename, root, source, options, view, lines, cut }: Unit,
): void {
  if (cut) applyCut(program, cut);
  if (lines) restoreLines(program, lines);
  const report: Report = lines
    ? (node, code, ...details) => {
        throw new Diagnosed(code, details, node.loc?.start);
      }
    : failOnFirst(source);
  const path = portablePath(filename, root);
  // A library leaves the summaries out of its output, but its residual code is still optimized.
  const summaries = options.summaries || Boolean(options.library);
  const settings = { ...options, ...FOR_THE_BUILD, summaries };
  const defines = allDefines(view);
  const checkLeaks: typeof checkSeparability = (checked, analysis, checkedSource) =>
    checkSeparability(checked, analysis, checkedSource, { view, alias: options.alias });
  if (mayHaveStages(source, options))
    compileProgram(program, { filename, path, report, define: defines }, settings, checkLeaks);
  else if (isRehearsal) {
    const define = Object.keys(view.define ?? {}).length ? view.define : undefined;
    markFunctions(
      program,
      0,
      { filename, path, code: source, report, define, env: view.env },
      options,
    );
  }
  if (cut) bindVariables(program, cut);
  if (mayUseDefines(source, view)) applyDefines(analyzeScopes(program), defines, () => true);
  if (/import\.meta|\?\./.test(source)) {
    walk(program, (node) => {
      encloseChain(node);
      if (node.type === "MetaProperty" && node.meta.name === "import")
        become(node, t.identifier(META));
    });
  }
}

export function transpile(unit: Unit, withMap = false): Text {
  const { filename, source, options, compilerOptions, isAsync, lines } = unit;
  const isContained =
    isRehearsal && (!installedPath(filename) || isStaged(source, filename, options));
  // The slice of a component has lost the attribute that tells its language, and TypeScript covers both.
  const language = lines && COMPONENT.test(filename) ? "ts" : undefined;
  const { code, map } = transform(
    // A trace names the files that were loaded, and not those that they were compiled from.
    { filename, language, source: splitOffMap(source, filename)[0] },
    {
      change: (program) => prepare(program, unit),
      lowering: { compilerOptions },
      plugins: [...(isContained ? [containFailures] : []), ...linkImports(isAsync)],
      withMap,
    },
  );
  return { code: code.replace(/^#!/, "//"), map };
}
