/** Source maps for the code that `run` gives to `Function`. */
import { debugging } from "../evaluate.ts";
import type { Template } from "../model.ts";
import { markedTexts, takeMarks, type Origin } from "./marks.ts";

const BASE64 = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";

/** `Function` puts two lines of its own before the body. */
export const HEADER_LINES = 2;

function vlq(value: number): string {
  let digits = "";
  for (let rest = value < 0 ? 1 - 2 * value : 2 * value; rest || !digits; rest >>>= 5) {
    digits += BASE64[(rest & 31) | (rest > 31 ? 32 : 0)];
  }
  return digits;
}

function encodeMap(origins: Origin[]): string {
  const sources = new Map<string, number>();
  let mappings = "";
  let line = 1 - HEADER_LINES;
  let previous = [0, 0, 1, 0];
  for (const origin of origins) {
    if (!sources.has(origin.file)) sources.set(origin.file, sources.size);
    if (origin.line > line) previous[0] = 0;
    const fields = [
      origin.column,
      sources.get(origin.file)!,
      origin.sourceLine,
      origin.sourceColumn,
    ];
    mappings +=
      (";".repeat(origin.line - line) || ",") +
      fields.map((field, index) => vlq(field - previous[index]!)).join("");
    previous = fields;
    line = origin.line;
  }
  return JSON.stringify({
    version: 3,
    sources: Array.from(sources.keys(), (file) => encodeURI(file)),
    names: [],
    mappings,
  });
}

let programs = 0;

function addSourceMap(marked: string): string {
  const { code, origins } = takeMarks(marked);
  // In two parts, or tools would take it for this file's own map.
  const comment = (name: string, url: string): string => `\n//# source${name}=${url}`;
  return (
    code +
    comment("URL", `staged-js-residual-${++programs}.js`) +
    comment("MappingURL", `data:application/json;base64,${btoa(encodeMap(origins))}`)
  );
}

/** A template compiled with the option `sourceMaps`. From the first one on, all eval'd code has a map. */
export function mapped(template: Template): Template {
  debugging.textsOf = (each) => markedTexts(each, false);
  debugging.finish = addSourceMap;
  return template;
}
