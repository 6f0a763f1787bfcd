/** The places where code reads from around it. One run of the program numbers them as another does. */
import type { Fragment } from "../../runtime/model.ts";
import { expandCode } from "../../tree/expand.ts";
import { fingerprintOf } from "../../tree/fingerprint.ts";
import { node, type Node } from "../../tree/nodes.ts";
import { forEachNode } from "../polish/tree.ts";

export const isLeaf = ({ kind }: Node): boolean =>
  kind === "global" || kind === "probe" || kind === "reference";

/** A global, or a persisted object, for each use. */
export function leavesOf(root: Node): Node[] {
  const leaves: Node[] = [];
  forEachNode(root, (at) => {
    if (isLeaf(at)) leaves.push(at.kind === "probe" ? node("global", at.detail) : at);
  });
  return leaves;
}

/** All but the names of the globals, since each run has names of its own for the variables around the code. */
export function outlineOf(code: Fragment): string {
  const parts: string[] = [];
  const root = expandCode(code)?.root;
  if (root)
    forEachNode(root, (at) => {
      const { kind, detail, children } = at;
      const shown = Object.is(detail, -0) ? "-0" : String(detail);
      parts.push(kind, typeof detail, isLeaf(at) ? "" : shown, `${children.length}`);
    });
  return fingerprintOf(JSON.stringify(parts));
}
