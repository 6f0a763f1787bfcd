/** Compiles a generator's module, of any dialect, to the body of a CommonJS function. */
import type { BabelFile, PluginObj } from "@babel/core";
import * as t from "@babel/types";
import { createJiti } from "jiti";
import { isTypeScript } from "../../host/dialects.ts";
import type { DiagnosticCode, Report } from "../../plugin/diagnostics.ts";
import { compileProgram } from "../../plugin/pipeline.ts";
import { portablePath } from "../../plugin/place.ts";
import { encloseChain } from "../../plugin/syntax/build.ts";
import { become, walk } from "../../plugin/syntax/walk.ts";
import { failOnFirst } from "../fail-on-first.ts";
import { checkSeparability, isStaged } from "../lazy.ts";
import { HOST, type Job, type Position } from "../protocol.ts";

export const META = `${HOST}_meta`;

export interface Unit extends Pick<Job, "filename" | "root" | "source" | "options"> {
  /** A slice's table of lines. */
  readonly lines?: readonly number[];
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

const { transform } = createJiti(import.meta.filename, { fsCache: false }).options;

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
const FOR_THE_BUILD = { backend: "auto", sourceMaps: true } as const;

function prepare(file: BabelFile, { filename, root, source, options, lines }: Unit): void {
  const program = file.path.node;
  if (lines) restoreLines(program, lines);
  const report: Report = lines
    ? (node, code, ...details) => {
        throw new Diagnosed(code, details, node.loc?.start);
      }
    : failOnFirst(file);
  const path = portablePath(filename, root);
  const settings = { ...options, ...FOR_THE_BUILD };
  const isCompiled =
    isStaged(source, filename, options) &&
    compileProgram(program, { filename, path, report }, settings, checkSeparability).hasChanged;
  if (/import\.meta|\?\./.test(source)) {
    walk(program, (node) => {
      encloseChain(node);
      if (node.type === "MetaProperty" && node.meta.name === "import")
        become(node, t.identifier(META));
    });
  }
  if (isCompiled) file.scope.crawl();
}

export function transpile(unit: Unit, withMap = false): string {
  const { filename, source, isAsync } = unit;
  const staged: PluginObj = { pre: (file) => prepare(file, unit), visitor: {} };
  const { code, error } = transform!({
    source,
    filename,
    async: isAsync,
    ts: isTypeScript(filename),
    jsx: !/\.[cm]?ts$/.test(filename),
    retainLines: false,
    interopDefault: true,
    babel: {
      filename,
      sourceType: "unambiguous",
      parserOpts: { allowReturnOutsideFunction: true },
      sourceMaps: withMap && "inline",
      inputSourceMap: false,
      plugins: [staged],
    },
  });
  if (error) throw error;
  return code.replace(/^#!/, "//");
}
