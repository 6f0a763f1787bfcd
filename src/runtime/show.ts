import { assemble, type AssemblyOptions } from "./assemble.ts";
import { Trait } from "./format.ts";
import type { Fragment, Template } from "./model.ts";
import { prepare } from "./prepare.ts";

/** The text around a template's parts and names, with its layout and its escapes still in place. */
export const layoutsOf = ({ data }: Template): string[] =>
  data.text.filter((piece) => typeof piece === "string");

/** Indents by braces, drops empty lines, and resolves the escapes. */
function layOut(text: string): string {
  let depth = 0;
  return text
    .trim()
    .replace(
      /~(.)|(\{?)\n[ \n]*(\}?)/gs,
      (_, escaped: string | undefined, opening: string, closing: string) => {
        if (escaped) return escaped;
        depth += opening.length - closing.length;
        return opening && closing
          ? "{}"
          : `${opening}\n${"  ".repeat(Math.max(depth, 0))}${closing}`;
      },
    );
}

/** Readable source: the statements of a block, and otherwise one expression. */
export function show(root: Fragment, options: AssemblyOptions = { open: true }): string {
  const { definitions, body } = assemble(prepare(root, Trait.FLOATING), {
    textsOf: layoutsOf,
    ...options,
    pretty: true,
  });
  return layOut(
    definitions && !(root.traits & Trait.BLOCK)
      ? `(() => {\n${definitions}return ${body};\n})()`
      : definitions + body,
  );
}
