/** Marks the functions that a directive or the option `specialize` names. */
import * as t from "@babel/types";
import { DIRECTIVE } from "../../host/package.ts";
import { isInPackages } from "../../host/marked-packages.ts";
import { installedPath } from "../../host/packages.ts";
import { allDefines } from "../../host/view.ts";
import { ASK, MARK_KEY } from "../../tree/marked.ts";
import { writeStored } from "../../tree/stored.ts";
import { applyDefines } from "../apply-defines.ts";
import type { Source } from "../diagnostics.ts";
import { dropDeadBranches } from "../drop-dead-branches.ts";
import { eraseTypes } from "../normalize/erase-types.ts";
import type { Options } from "../options.ts";
import { Scopes } from "../syntax/analyze-scopes.ts";
import type { Binding, ScopeAnalysis } from "../syntax/bindings.ts";
import { freshNames } from "../syntax/fresh-names.ts";
import { embed, type Node } from "../syntax/nodes.ts";
import { mapChildren, walk } from "../syntax/walk.ts";
import { addAnswers } from "./answer.ts";
import { dialectOf } from "./dialect.ts";
import { declareAsk, Helpers } from "./helpers.ts";
import { record } from "./record.ts";
import { findOutermost, hasDirective, prologueOf } from "./select.ts";
import { settlingIn } from "./settled.ts";
import { stampMadeFunctions } from "./stamp.ts";
import { dropUnused } from "./unused.ts";

const ERASED = new Set([...t.FLOW_TYPES, ...t.TYPESCRIPT_TYPES, "ParenthesizedExpression"]);

/** A published file may have been through the plugin already. */
function survey(
  program: t.Program,
  code: string | undefined,
): { directed: Node[]; isMarked: boolean } {
  const found = { directed: [] as Node[], isMarked: false };
  if (code && ![DIRECTIVE, MARK_KEY, ASK].some((word) => code.includes(word))) return found;
  walk(program, (node) => {
    if (hasDirective(node, DIRECTIVE)) found.directed.push(node);
    found.isMarked ||=
      node.type === "StringLiteral"
        ? node.value === MARK_KEY
        : node.type === "Identifier" && node.name === ASK;
  });
  return found;
}

/** A polyfill may. The file would then have no way to what all marked files share. */
const hidesGlobalObject = ({ declarations }: ScopeAnalysis): boolean =>
  Array.from(declarations.values()).some(
    ({ name, scope }) => name === "globalThis" && !scope.stage.host,
  );

/**
 * A bundler takes a tree for a string. So the tree is made from a copy of the file to which all has been
 * done that the bundler will do to the code: it has its `define`s, and has lost its types and dead parts.
 */
function prepareCopy(
  program: t.Program,
  source: Source,
  originals: Map<Node, Node>,
): [t.Program, ScopeAnalysis] {
  // Most marked files are published JavaScript, with nothing to erase.
  let mayHaveTypes = !/\.[cm]?js$/.test(source.filename ?? "");
  function copyOf<N extends Node>(original: N): N {
    mayHaveTypes ||= ERASED.has(original.type);
    const copy = mapChildren(original, copyOf);
    originals.set(copy, original);
    return copy;
  }
  const copy = copyOf(program);
  if (mayHaveTypes) eraseTypes({ type: "Bracket", body: embed(copy) });
  const scopes = new Scopes(() => copy);
  if (dropDeadBranches(copy, scopes.analysis, allDefines(source), true)) scopes.invalidate();
  if (source.define && applyDefines(scopes.analysis, source.define, () => true).length)
    scopes.invalidate();
  if (dropUnused(scopes.analysis)) scopes.invalidate();
  return [copy, scopes.analysis];
}

/** The first `headerLength` statements are the plugin's own. Gives whether the program has changed. */
export function markFunctions(
  program: t.Program,
  headerLength: number,
  source: Source,
  options: Options,
): boolean {
  const { filename, path, observer } = source;
  const isListed = isInPackages(filename, options.specialize);
  const { directed, isMarked } = survey(program, source.code);
  if (isMarked || !(isListed || directed.length)) return false;

  const originals = new Map<Node, Node>();
  const [copy, analysis] = prepareCopy(program, source, originals);
  if (hidesGlobalObject(analysis)) return false;
  const statements = copy.body.slice(headerLength);
  const flagsFor = dialectOf(copy, analysis);
  const settling = settlingIn(copy, analysis, filename);
  const recordings = findOutermost(
    statements,
    isListed || hasDirective(copy, DIRECTIVE),
    analysis,
  ).map((definition) => record(definition, analysis, flagsFor, observer?.origins));
  const units = recordings.map(({ tree, closedOver, hasBareFields }) => {
    const text = writeStored({ tree, summaries: [] });
    observer?.onTree(text, tree.root);
    return { text, settled: settling.among(closedOver), hasBareFields };
  });

  // Bundlers warn of a directive that they do not know.
  for (const node of directed) {
    const prologue = prologueOf(node)!;
    prologue.directives = prologue.directives.filter(({ value }) => value.value !== DIRECTIVE);
  }
  const fresh = freshNames(program);
  const helpers = new Helpers(fresh, (filename && installedPath(filename)) || path, units);
  const scopes = new Map(
    analysis.scopes.get(undefined)!.map(({ node, bindings }) => [node, bindings]),
  );
  const answering = {
    analysis,
    fresh,
    isFixed: (binding: Binding) => binding.kind === "const" || settling.isSettled(binding),
    declaredBy: (node: Node) => scopes.get(node),
    originalOf: <N extends Node>(node: N) => originals.get(node) as N | undefined,
  };
  recordings.forEach((recording, index) =>
    addAnswers(recording, () => helpers.tree(index), answering),
  );
  stampMadeFunctions(statements, helpers, answering);
  if (recordings.length) declareAsk(program, headerLength);
  program.body = [...program.body, ...helpers.declarations()];
  return true;
}
