/** Istanbul would count residual code against the lines of the calling file, whatever file it is from. */
import type * as t from "@babel/types";
import { unseenByCoverage } from "../../plugin/syntax/build.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { walk } from "../../plugin/syntax/walk.ts";

/** What it counts within an expression; a hint on one of these covers all that is inside. */
const COUNTED =
  /Function|Method$|^Class\w*Property$|Statement$|^(Conditional|Logical)Expression$|^AssignmentPattern$/;

export function hideFromCoverage(root: Node): void {
  walk(root, (node) => {
    if (!COUNTED.test(node.type)) return true;
    unseenByCoverage(node as t.Node);
    return false;
  });
}
