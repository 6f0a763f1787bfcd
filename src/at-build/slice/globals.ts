/**
 * What the mention of a global stands for. `globalThis.x` is `x`.
 *
 * A standard global can be changed only by a store to it, such as `Math.square = …`. One that the program
 * makes is a variable like any other.
 */
import type { Defines } from "../../host/view.ts";
import { findDefined } from "../../plugin/apply-defines.ts";
import type { Reference, ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import { chainFrom, isStoredTo, isTarget } from "../syntax.ts";
import { GLOBAL_OBJECT, PROTOTYPES, spellingOf, type Mention, type Name } from "./model.ts";

/** Test environments and newer versions of Node define these, though they describe no page. */
const BROWSER = new Set(["window", "self", "document", "location", "navigator", "localStorage"]);

function isConstant(source: string): boolean {
  try {
    JSON.parse(source);
    return true;
  } catch {
    return /^(undefined|void 0|'[^'\\]*')$/.test(source);
  }
}

export function mentionOfGlobal(
  reference: Reference,
  analysis: ScopeAnalysis,
  defines: Defines,
): Pick<Mention, "name" | "node" | "use" | "lack"> | undefined {
  let { node, name } = reference;
  const defined = findDefined(reference, analysis, defines);
  if (defined) {
    const lack = "is defined as code that runs with the program";
    return isConstant(defined.source)
      ? undefined
      : { name: `global:${defined.source}`, node: defined.node, use: "read", lack };
  }
  const chain = chainFrom(node, analysis);
  let { keys } = chain;
  if (name === "globalThis" || name === "global") {
    if (keys[0] === undefined) return { name: GLOBAL_OBJECT, node, use: "other" };
    [node, name, keys] = [chain.members[0]!, keys[0], keys.slice(1)];
  }
  if (name in globalThis && !BROWSER.has(name)) {
    if (!isStoredTo(chain, analysis)) return { name: `global:${name}`, node, use: "read" };
    return { name: keys[0] === "prototype" ? PROTOTYPES : `global:${name}`, node, use: "store" };
  }
  return !keys.length && isTarget(chain.end, analysis)
    ? { name: `global:${name}`, node, use: "store" }
    : {
        name: `global:${name}`,
        node,
        use: "other",
        lack: "is a global that the build does not have",
      };
}

export const describesPage = (name: Name): boolean => BROWSER.has(spellingOf(name));
