import { $, bracket, type Block, type Code } from "staged-js";
import { unsafeParse, type ParseError } from "staged-js/parse";
import { templateError } from "./errors.ts";
import { escapeHtml } from "./escape-html.ts";
import { scan } from "./scan.ts";
import { writeScript } from "./script.ts";

type Variables = Readonly<Record<string, Code>>;

/** The engine shares one text with the template's code, so it takes names which that does not have. */
function unusedName(name: string, source: string): string {
  while (source.includes(name)) name += "$";
  return name;
}

function statements(source: string, variables: Variables, output: Code<string>): Block {
  const out = unusedName("$out", source);
  const escape = unusedName("$escape", source);
  const { text, toTemplate } = writeScript(scan(source), { out, escape });
  try {
    return unsafeParse(text, { ...variables, [out]: output, [escape]: bracket(escapeHtml) });
  } catch (error) {
    if ((error as Error).name !== "SyntaxError") throw error;
    const { reason, offset } = error as ParseError;
    throw templateError(reason, source, toTemplate(offset));
  }
}

/** The code of a function that renders a trusted template. That sees `it`, the helpers and the globals. */
export const template = <Data>(
  source: string,
  helpers: Variables = {},
): Code<(it: Data) => string> =>
  bracket((it: Data) => {
    // eslint-disable-next-line prefer-const -- the template's statements assign it
    let out = "";
    $(statements(source, { ...helpers, it: bracket(it) }, bracket(out)));
    return out;
  });
