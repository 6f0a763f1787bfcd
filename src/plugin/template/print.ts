/**
 * Prints a template's text. Babel's generator prints the code with a marker for each slot, name and
 * literal; what is left between the markers is plain tokens, whose spacing is safe to edit.
 */
import { generate } from "@babel/generator";
import * as t from "@babel/types";
import type { TemplateData } from "../../runtime/format.ts";
import { MARKER, OPEN, withMarkers, type Marker } from "./markers.ts";
import { OriginWriter } from "./origins.ts";
import type { Plan } from "./plan.ts";

/** Stands for the unknown first or last character of a slot or a name. */
const ANY = OPEN;
const WORD = /[\w$\\\u0080-\uffff]/;

/** Whether two tokens would run together without the space between them. */
function needsSpace(before: string, after: string): boolean {
  if (WORD.test(before) && WORD.test(after)) return true;
  if (after === ANY) return "+-/<".includes(before);
  return /^(\+\+|--|\/\/|<!|\d\.)$/.test(before + after);
}

/** Escapes the spaces that must stay. The two markers tell what is on either side. */
function withSpacing(
  tokens: string,
  previous: Marker | undefined,
  next: Marker | undefined,
): string {
  // A regular expression ends like a word, with or without flags.
  const first =
    typeof previous?.value === "string" ? previous.value.replace(/^\/.*/s, "g").slice(-1) : ANY;
  const last = typeof next?.value === "string" ? next.value.slice(0, 1) : ANY;
  const context = (first || '"') + tokens.replace(/\n\s*/g, "\n") + (last || '"');
  return context
    .slice(1, -1)
    .replace(/~| /g, (character, at: number) =>
      character === "~" || needsSpace(context[at]!, context[at + 2]!) ? `~${character}` : " ",
    );
}

/** What the generator prints around a list of class members. */
const CLASS_START: Marker = { value: "", after: /^class \{\s*/ };
const CLASS_END: Marker = { value: "", before: /\}$/ };

export function printTemplate(
  plan: Plan,
  sourceMaps: boolean,
): Pick<TemplateData, "text" | "origins"> {
  const markers: Marker[] = [];
  const body = withMarkers(plan, markers);
  const isBlock = body.type === "BlockStatement";
  const printed = generate(isBlock ? t.program(body.body) : (body as t.Node), {
    comments: false,
    sourceMaps,
    sourceFileName: "-",
  });
  const pieces = (isBlock ? printed.code + "\n" : printed.code).split(MARKER);
  const [start, end] = plan.bracket.isMembers ? [CLASS_START, CLASS_END] : [];
  const origins = sourceMaps ? new OriginWriter(printed) : undefined;

  const text: (string | number)[] = [""];
  let offset = 0;
  for (let index = 0; index < pieces.length; index += 2) {
    const piece = pieces[index]!;
    const previous = markers[Number(pieces[index - 1])] ?? start;
    const next = markers[Number(pieces[index + 1])] ?? end;
    const rest = piece.replace(previous?.after ?? /^/, "");
    const tokens = rest.replace(next?.before ?? /$/, "");
    text[text.length - 1] += withSpacing(tokens, previous, next);
    origins?.addTokens(tokens, offset + piece.length - rest.length);
    offset += piece.length + `${OPEN}${pieces[index + 1]}${OPEN}`.length;
    if (typeof next?.value === "string") {
      text[text.length - 1] += next.value.replace(/[~ \n]/g, "~$&");
      origins?.addLiteral(next.value);
    } else if (next) {
      text.push(next.value, "");
      origins?.startPiece();
    }
  }
  return origins ? { text, origins: origins.pieces } : { text };
}
