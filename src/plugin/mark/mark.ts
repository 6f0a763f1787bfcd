/** Marks the functions that a directive or the option `specialize` names. */
import type * as t from "@babel/types";
import { DIRECTIVE } from "../../host/package.ts";
import { installedPath, isInPackages } from "../../host/packages.ts";
import { MARK_KEY } from "../../tree/marked.ts";
import { writeStored } from "../../tree/stored.ts";
import type { Source } from "../diagnostics.ts";
import { dropDeadBranches } from "../drop-dead-branches.ts";
import { eraseTypes } from "../normalize/erase-types.ts";
import type { Options } from "../options.ts";
import { applyDefines } from "../apply-defines.ts";
import { analyzeScopes } from "../syntax/analyze-scopes.ts";
import type { ScopeAnalysis } from "../syntax/bindings.ts";
import { freshNames } from "../syntax/fresh-names.ts";
import { embed, type Node } from "../syntax/nodes.ts";
import { isField } from "../syntax/shapes.ts";
import { clone, mapChildren, walk } from "../syntax/walk.ts";
import { stampGenerated } from "./generated.ts";
import { Helpers } from "./helpers.ts";
import { record } from "./record.ts";
import { findOutermost, hasDirective, prologueOf } from "./select.ts";
import { findSettled } from "./settled.ts";
import { stampAll, stampBinds } from "./stamp.ts";

function occurs(root: Node, test: (node: Node) => boolean): boolean {
  let isFound = false;
  walk(root, (node) => !(isFound ||= test(node)));
  return isFound;
}

/** A function takes one stamp only, and a published file may have been through the plugin. */
const isMarkedAlready = (program: t.Program): boolean =>
  occurs(program, (node) => node.type === "StringLiteral" && node.value === MARK_KEY);

/** A polyfill may. The helpers would then have no way to the class that all marked files share. */
const hidesGlobalObject = ({ declarations }: ScopeAnalysis): boolean =>
  Array.from(declarations.values()).some(
    ({ name, scope }) => name === "globalThis" && !scope.stage.host,
  );

/** The first `headerLength` statements are the plugin's own. Gives whether the program has changed. */
export function markFunctions(
  program: t.Program,
  headerLength: number,
  { filename, path, define, observer }: Source,
  options: Options,
): boolean {
  const isListed = isInPackages(filename, options.specialize);
  if (!isListed && !occurs(program, (node) => hasDirective(node, DIRECTIVE))) return false;
  if (isMarkedAlready(program)) return false;

  // Residual code is made from the recorded tree, which the bundler takes for a string.
  if (define) {
    dropDeadBranches(program, analyzeScopes(program), define, true);
    applyDefines(analyzeScopes(program), define, () => true);
  }
  const originals = new Map<Node, Node>();
  function copyOf<N extends Node>(original: N): N {
    const copy = mapChildren(original, copyOf);
    originals.set(copy, original);
    return copy;
  }
  const copy = copyOf(program);
  eraseTypes({ type: "Bracket", body: embed(copy) });
  const statements = copy.body.slice(headerLength);
  const outermost = findOutermost(statements, isListed || hasDirective(copy, DIRECTIVE));
  const analysis = analyzeScopes(copy);
  if (hidesGlobalObject(analysis)) return false;
  const recording = record(copy, outermost, analysis, observer?.origins);
  if (!recording.indexes.size) return false;

  const tree = writeStored({ tree: recording.tree, summaries: [] });
  const fresh = freshNames(program);
  const settled = findSettled(copy, analysis, recording.closedOver, filename);
  const helpers = new Helpers(fresh, tree, settled);
  const originalOf = <N extends Node>(node: N): N => originals.get(node) as N;
  // Bundlers warn of a directive that they do not know.
  walk(program, (node) => {
    const prologue = prologueOf(node);
    if (prologue)
      prologue.directives = prologue.directives.filter(({ value }) => value.value !== DIRECTIVE);
  });
  const stamping = { ...recording, analysis, helpers, fresh, originalOf };
  stampBinds(statements, stamping);
  stampGenerated(statements, stamping);
  stampAll(stamping);
  const hasBareFields = occurs(copy, (node) => isField(node) && !node.value);
  const shownPath = (filename && installedPath(filename)) || path;
  observer?.onTree(shownPath, recording.tree.root);
  program.body = [...program.body, ...helpers.declarations(shownPath, hasBareFields)].map(clone);
  return true;
}
