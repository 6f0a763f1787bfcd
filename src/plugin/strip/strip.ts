/**
 * Takes the marks out of a chunk of a bundle that has no specializer. A function that linked code names
 * keeps its mark, with a fingerprint for its tree; see `tree/fingerprint.ts`.
 *
 *     (x) => typeof ASK === "function" ? ASK(tree, 0, …) : x + n   →   (x) => x + n
 */
import type * as t from "@babel/types";
import { parseFile } from "../../host/parse.ts";
import { fingerprintOf, markName } from "../../tree/fingerprint.ts";
import { memoize } from "../../tree/memo.ts";
import { analyzeScopes } from "../syntax/analyze-scopes.ts";
import type { Binding, ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { forEachChild, walk } from "../syntax/walk.ts";
import { keepOnly, remove, type Edit } from "./edits.ts";
import { declaresAsk, functionsNamedIn, markAt, stampAt, treeOf } from "./recognize.ts";

const fingerprintAt = memoize((_literal: Node, text: string) => fingerprintOf(text));

/** What the marks and stamps of a chunk come to. */
interface Sites {
  readonly edits: Edit[];
  /** The nodes that the edits cut out. */
  readonly cut: Set<Node>;
  /** The trees, the stamping helpers, and the functions that those name. */
  readonly helpers: Set<Binding>;
  readonly askDeclarations: t.Node[];
}

function cutSites(code: string, names: ReadonlySet<string>, analysis: ScopeAnalysis): Sites {
  const { parents } = analysis;
  const sites: Sites = { edits: [], cut: new Set(), helpers: new Set(), askDeclarations: [] };

  /** Only the first name is a helper for sure. An accessor or an argument may name any function. */
  function addHelperOf(node: Node): void {
    const [first] = functionsNamedIn(node, analysis);
    if (first) sites.helpers.add(first);
  }

  walk(analysis.program.node, (node) => {
    if (sites.cut.has(node)) return false;
    if (declaresAsk(node)) sites.askDeclarations.push(node);
    if (node.type !== "IfStatement" && node.type !== "ConditionalExpression") return true;
    const mark = markAt(node, analysis);
    const stamp = !mark && node.type === "ConditionalExpression" && stampAt(node, analysis);
    if (!mark && !stamp) return true;
    const plain = mark ? mark.plain : node.alternate;
    const isNeeded = mark
      ? names.has(markName(fingerprintAt(mark.tree.literal, mark.tree.text), mark.index))
      : stamp === "bound" && names.size > 0;
    forEachChild(node, (part) => {
      if (part === plain) return;
      addHelperOf(part);
      if (!isNeeded) sites.cut.add(part);
    });
    if (!isNeeded) sites.edits.push(...keepOnly(plain, node, parents.get(node)!, code));
    return true;
  });
  // Another tool may have added functions inside a helper, or exported ones beside it.
  for (const { declaration } of sites.helpers)
    for (const named of functionsNamedIn(declaration, analysis))
      if (parents.get(named.declaration) === parents.get(declaration)) sites.helpers.add(named);
  return sites;
}

/** The helpers that the rest of the chunk names, and those that they name. */
function findUsed({ cut, helpers }: Sites, analysis: ScopeAnalysis): Set<Binding> {
  const skipped = new Set([...cut, ...Array.from(helpers, ({ declaration }) => declaration)]);
  const used = new Set<Binding>();
  walk(analysis.program.node, (node) => {
    if (skipped.has(node)) return false;
    const binding = analysis.references.get(node)?.binding;
    if (binding && helpers.has(binding)) used.add(binding);
    return true;
  });
  for (const { declaration } of used)
    for (const named of functionsNamedIn(declaration, analysis)) used.add(named);
  return used;
}

/** A mark that stays is faster if its global is declared, but once is enough. */
function dropAskDeclarations(
  calls: readonly t.Node[],
  keepsMarks: boolean,
  code: string,
  { parents }: ScopeAnalysis,
): Edit[] {
  return calls.slice(keepsMarks ? 1 : 0).flatMap((call) => {
    const parent = parents.get(call)!;
    if (parent.type === "ExpressionStatement") return [remove(parent, parents.get(parent)!, code)];
    const isUnused =
      parent.type === "SequenceExpression" &&
      (parent.expressions.at(-1) !== call || parents.get(parent)!.type === "ExpressionStatement");
    return isUnused ? [remove(call, parent, code)] : [];
  });
}

/** `names` are those of the marks to keep. The edits are in the order of the text, and do not overlap. */
export function stripMarks(code: string, names: ReadonlySet<string>): Edit[] {
  const analysis = analyzeScopes(parseFile(code, "chunk.js"));
  const sites = cutSites(code, names, analysis);
  const used = findUsed(sites, analysis);
  const edits = [...sites.edits];
  let keepsMarks = false;
  for (const helper of sites.helpers) {
    const declaration = helper.declaration as t.Node;
    const tree = treeOf(helper, analysis);
    if (!used.has(helper))
      edits.push(remove(declaration, analysis.parents.get(declaration)!, code));
    else if (tree) {
      edits.push([tree.literal.start!, tree.literal.end!, `"${fingerprintOf(tree.text)}"`]);
      keepsMarks = true;
    }
  }
  return edits
    .concat(dropAskDeclarations(sites.askDeclarations, keepsMarks, code, analysis))
    .sort((a, b) => a[0] - b[0] || a[1] - b[1]);
}
