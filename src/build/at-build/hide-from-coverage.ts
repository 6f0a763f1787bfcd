/** Istanbul would count residual code against the lines of the calling file, whatever file it is from. */
import * as t from "@babel/types";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { walk } from "../../plugin/syntax/walk.ts";

/** What it counts within an expression; a hint on one of these covers all that is inside. */
const COUNTED =
  /Function|Method$|^Class\w*Property$|Statement$|^(Conditional|Logical)Expression$|^AssignmentPattern$/;

export function hideFromCoverage(root: Node): void {
  walk(root, (node) => {
    if (!COUNTED.test(node.type)) return true;
    t.addComment(node as t.Node, "leading", " istanbul ignore next ");
    return false;
  });
}
