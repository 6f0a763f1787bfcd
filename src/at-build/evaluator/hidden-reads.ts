/** How a function uses a variable that it closes over, and how a bracket uses a value that it persists. */
import { parse } from "@babel/parser";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall } from "../../plugin/syntax/shapes.ts";
import { SlotKind, Trait } from "../../runtime/format.ts";
import type { Slot, Template } from "../../runtime/model.ts";
import { HOST, type Read } from "../protocol.ts";
import { readsBy } from "../slice/reads.ts";
import { isTemplate } from "./describe-template.ts";
import type { HiddenPart } from "./hidden-parts.ts";

/** Nothing stands for a use that may do anything. */
type Reads = Read[] | undefined;

/** Takes the first text that parses. Each is out of its context, so lesser errors are let pass. */
function readsOfName(
  name: string,
  texts: readonly string[],
  readsAt: (node: Node, analysis: ScopeAnalysis) => Reads = plainReads,
): Reads {
  for (const text of texts) {
    let analysis: ScopeAnalysis;
    try {
      analysis = analyzeScopes(parse(text, { errorRecovery: true }).program);
    } catch {
      continue;
    }
    const reads = [...analysis.references.values()]
      .filter((each) => each.name === name && !each.binding)
      .map(({ node }) => readsAt(node, analysis));
    return reads.includes(undefined) ? undefined : (reads.flat() as Read[]);
  }
  return undefined;
}

const plainReads = (node: Node, analysis: ScopeAnalysis): Reads =>
  readsBy([{ node, isLoading: false }], analysis);

export function readsByBracket({ kind, texts, parts, traits }: Template, argument: number): Reads {
  if (kind) return undefined;
  const standIn = (slot: Slot): string => {
    if (slot.kind === SlotKind.VALUE && slot.argument === argument) return HOST;
    return slot.kind === SlotKind.STATEMENTS ? ";" : slot.kind < SlotKind.SITE ? "_" : "";
  };
  const text = String.raw({ raw: texts }, ...parts.map(standIn));
  return readsOfName(HOST, [
    `async function* _() { ${traits & Trait.BLOCK ? text : `(${text})`} }`,
  ]);
}

/** A compiled bracket lists what it persists: `quote(template, [table])` or `bind(template, () => [table])`. */
export function readsByFunction(text: string, name: string, closure: readonly HiddenPart[]): Reads {
  return readsOfName(name, [`(${text})`, `(class { ${text} })`], (node, analysis) => {
    const { parents, references } = analysis;
    const list = parents.get(node)!;
    const around = parents.get(list)!;
    const call = around.type === "ArrowFunctionExpression" ? parents.get(around)! : around;
    const first = isCall(call) ? references.get(call.arguments[0]!) : undefined;
    const template =
      first && !first.binding && closure.find(({ key }) => key === first.name)?.value;
    return list.type === "ArrayExpression" && isTemplate(template)
      ? readsByBracket(template, (list.elements as Node[]).indexOf(node))
      : plainReads(node, analysis);
  });
}
