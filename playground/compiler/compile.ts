/** The plugin's passes, without those that need a file system. */
import { transformFromAstSync, transformSync, type NodePath, type PluginObj } from "@babel/core";
import commonJs from "@babel/plugin-transform-modules-commonjs";
import typeScript from "@babel/plugin-transform-typescript";
import type * as t from "@babel/types";
import { describe, WARNINGS, type Source } from "../../src/plugin/diagnostics.ts";
import { findUses } from "../../src/plugin/find-uses.ts";
import { resolveOptions, type PluginOptions } from "../../src/plugin/options.ts";
import { compileProgram } from "../../src/plugin/pipeline.ts";
import { analyzeScopes } from "../../src/plugin/syntax/analyze-scopes.ts";
import type { Origins } from "../../src/plugin/syntax/convert.ts";
import type { Node } from "../../src/plugin/syntax/nodes.ts";
import { clone } from "../../src/plugin/syntax/walk.ts";
import {
  FILE,
  type ByNode,
  type Compilation,
  type CompileRequest,
  type Expression,
  type Problem,
  type Program,
} from "../protocol.ts";
import { expressionsIn } from "./expressions.ts";

const NO_BUILD =
  "run.atBuild needs a build, and this page has none. Use run: with optimize on, it shows much the code that a build would leave here.";

/** Ends the compilation at the first error, as in a build. */
class Refusal extends Error {
  readonly places: Problem["places"];

  constructor(message: string, { loc }: Node) {
    super(message);
    this.places = loc ? [{ from: loc.start.index, to: loc.end.index }] : [];
  }
}

function refuseAtBuild(program: t.Program): void {
  for (const { macro, call } of findUses(program, analyzeScopes(program)).uses)
    if (macro === "run.atBuild" && call) throw new Refusal(NO_BUILD, call);
}

function toProblem(error: Error & { loc?: { line: number; column: number } }): Problem {
  const { loc } = error;
  // Babel puts the file's name before a message, and the position after it.
  const message = error.message
    .replace(/^\S*main\.ts: /, "")
    .replace(/ \(\d+:\d+\):?(\n[^]*)?$/, "");
  const places =
    error instanceof Refusal ? error.places : loc ? [{ ...loc, column: loc.column + 1 }] : [];
  return { severity: "error", message, places };
}

const BABEL = { filename: FILE, configFile: false, babelrc: false, highlightCode: false };

function globalsIn(program: NodePath<t.Program>): Program["globals"] {
  const uses: Program["globals"][number][] = [];
  program.traverse({
    Identifier(path) {
      const { name, loc } = path.node;
      const isVariable = path.isReferenced() || path.key === "left";
      if (loc && isVariable && !path.scope.getBinding(name))
        uses.push({ name, line: loc.start.line, column: loc.start.column + 1 });
    },
  });
  return uses;
}

function compileWith(code: string, options: PluginOptions): Compilation {
  let globals: Program["globals"] = [];
  const problems: Problem[] = [];
  const origins: Origins = new Map();
  const expressions: ByNode<Expression> = new Map();
  const source: Source = {
    path: FILE,
    code,
    report(node, kind, ...details) {
      throw new Refusal(describe(kind, details), node);
    },
    warn({ line, column }, kind, detail) {
      const message = `[staged-js/${kind}] ${WARNINGS[kind](detail)}`;
      problems.push({ severity: "warning", message, places: [{ line, column: column + 1 }] });
    },
    observer: {
      origins,
      onTree: (name, root) => expressions.set(name, expressionsIn(root, origins)),
    },
  };
  const staged: PluginObj = {
    pre({ path, scope, hub }) {
      // The errors of Babel's own plugins would have their place only in a code frame.
      hub.buildError = (node, message) => new Refusal(message, node as Node) as never;
      refuseAtBuild(path.node);
      globals = globalsIn(path);
      compileProgram(path.node, source, resolveOptions(options), () => {});
      path.node.body = path.node.body.map(clone);
      scope.crawl();
    },
    visitor: {},
  };
  try {
    const plugins = [staged, [typeScript, { allowDeclareFields: true }]];
    const module = transformSync(code, { ...BABEL, plugins, ast: true, compact: false })!;
    const script = transformFromAstSync(module.ast!, code, {
      ...BABEL,
      plugins: [commonJs],
      sourceMaps: true,
      compact: false,
    })!;
    const program = { script: script.code!, sourceMap: JSON.stringify(script.map), globals };
    return { problems, built: { pluginOutput: module.code!, program, expressions } };
  } catch (error) {
    return { problems: [toProblem(error as Error), ...problems] };
  }
}

/** The page shows the plugin's usual output, but runs one whose templates know their places in the source. */
export function compile({ source, backend }: CompileRequest): Compilation {
  const { problems, built } = compileWith(source, { backend });
  const program = built && compileWith(source, { backend, sourceMaps: true }).built!.program;
  return { problems, built: program && { ...built, program } };
}
