/** Says how a call's argument comes to need a value that the build cannot know. */
import { placeOf } from "../plugin/place.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import type { Mention } from "./pieces.ts";
import type { Marker } from "./print-slice.ts";
import { textIn } from "./syntax.ts";
import type { Slice } from "./take-slice.ts";

export function explainChain(
  { module, unknown }: Slice,
  { gap }: Marker,
): { call: Node; chain: string } {
  const links: string[] = [];
  for (let link: Mention | undefined = gap; link; link = link.piece.cause) {
    const text = textIn(module.code, link.node);
    links.unshift(`\`${text}\` (${placeOf(link.node, module.path)})`);
  }
  const { binding, reason = "exists only at run time", piece } = gap!;
  const path = links.join(",\n  which needs ");
  return {
    call: piece.call.node,
    chain: `  It needs ${path},\n  which ${(binding && unknown.get(binding)) ?? reason}.`,
  };
}
