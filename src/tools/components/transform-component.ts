/**
 * Compiles the scripts of a Vue or Svelte file, before the framework rewrites their code.
 *
 * They are compiled as one program, since they share their imports. The markup is blanked, so places
 * stay true, and a last statement stands for what the markup may do with the scripts' variables.
 */
import * as t from "@babel/types";
import {
  decodedMappings,
  encodedMappings,
  TraceMap,
  type SourceMapSegment,
} from "@jridgewell/trace-mapping";
import { PACKAGE } from "../../host/package.ts";
import { parseSource } from "../../host/parse.ts";
import { describeWarning } from "../../plugin/diagnostics.ts";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import { transformSource, type Request, type Transformed } from "../transform-source.ts";
import { codeIn, findScripts, type Script } from "./scripts.ts";

/** A statement that shows in the output where a script starts or ends. It is shorter than either tag. */
const BORDER = "$$$$$;";
const MARKUP = "$$markup";

interface Line {
  readonly text: string;
  readonly segments: readonly SourceMapSegment[];
}

const blank = (text: string): string => text.replace(/[^\r\n]/g, " ");

/** The stretches of the file around the scripts. */
const markupOf = (source: string, scripts: Script[]): string[] =>
  [0, ...scripts.map(({ end }) => end)].map((from, index) =>
    source.slice(from, scripts[index]?.start),
  );

function programOf(source: string, scripts: Script[]): string {
  const markup = markupOf(source, scripts).map(blank);
  const code = scripts.map(({ start, end }) => source.slice(start, end));
  // A lone script keeps its directives first.
  if (scripts.length === 1) return markup[0]! + code[0];
  const opened = (before: string): string => before.slice(0, -BORDER.length - 1) + ";" + BORDER;
  return code.map((text, index) => opened(markup[index]!) + text).join("");
}

/** Keeps what the markup names from being pruned, and what it could assign from passing for a constant. */
function usesByMarkup(program: t.Program, markupCode: string): string {
  const analysis = analyzeScopes(program);
  const normalized = (name: string): string => name.replace(/^\$|-/g, "").toLowerCase();
  const words = markupCode.match(/[\p{ID_Continue}$]+/gu) ?? [];
  const named = new Set([...words, ...words.map((word) => word.replace(/^\$/, ""))]);
  const tags = new Set(markupCode.match(/(?<=<)\w+(-\w+)+/g)?.map(normalized));
  const uses = [...analysis.program.bindings.values()].flatMap(({ name, kind, declaration }) => {
    const source = (analysis.parents.get(declaration) as t.ImportDeclaration | undefined)?.source;
    if (kind === "implicit" || source?.value === PACKAGE) return [];
    if (!named.has(name) && !tags.has(normalized(name))) return [];
    return kind === "let" || kind === "var" ? `${name} = ${name}` : name;
  });
  return `\n;${MARKUP}(() => [${uses.join(", ")}]);`;
}

/** The lines of each script. What the plugin has put before and after them all goes to the outermost. */
function splitOutput({ code, map }: Transformed, scripts: Script[]): Line[][] {
  const mappings = map ? decodedMappings(new TraceMap(map as never)) : [];
  const parts: Line[][] = [[]];
  code.split("\n").forEach((text, index) => {
    if (text.startsWith(BORDER) || text.startsWith(`${MARKUP}(`)) parts.push([]);
    // The tag's end is found without parsing, so a string must not spell it.
    else
      parts
        .at(-1)!
        .push({ text: text.replace(/<(?=\/script)/gi, "<\\"), segments: mappings[index] ?? [] });
  });
  if (scripts.length === 1) return [parts.flat()];
  const outermost = Math.max(
    0,
    scripts.findIndex(({ isModuleLevel }) => isModuleLevel),
  );
  return parts
    .slice(1, -1)
    .map((lines, index) =>
      index === outermost ? [...parts[0]!, ...lines, ...parts.at(-1)!] : lines,
    );
}

/** Lines that map to themselves, word by word. */
function unchanged(source: string, from: number, text: string): Line[] {
  const before = source.slice(0, from).split("\n");
  return text.split("\n").map((line, index) => ({
    text: line,
    segments: [...line.matchAll(/\w+|\S/g)].map(({ index: column }) => [
      column,
      0,
      before.length - 1 + index,
      column + (index ? 0 : before.at(-1)!.length),
    ]),
  }));
}

export function transformComponent(request: Request): Transformed {
  const { source, filename } = request;
  const scripts = findScripts(source, filename);
  const markup = markupOf(source, scripts);
  const markupCode = codeIn(markup.join(""));
  const language = scripts.find((script) => script.language)?.language ?? "js";
  const program = scripts.length ? programOf(source, scripts) : "";
  const uses = usesByMarkup(parseSource(program, filename, language).program, markupCode);
  const result = transformSource({
    ...request,
    source: program + uses,
    language,
    toJavaScript: false,
    isSingleSource: true,
  });

  const compiled = splitOutput(result, scripts);
  const lines = markup.flatMap((text, index) => [
    ...unchanged(source, scripts[index - 1]?.end ?? 0, text),
    ...(compiled[index] ?? []),
  ]);
  const mappings = lines.map(({ segments }) => segments);
  const map = result.map && {
    ...result.map,
    sources: [filename],
    sourcesContent: [source],
    mappings: encodedMappings(new TraceMap({ ...result.map, mappings } as never)),
  };
  const warnings = /\b(bracket|atBuild)(\.\w+)?\(/.test(markupCode)
    ? [
        describeWarning(
          filename,
          "uncompiled-macro",
          "The markup calls a macro. Move the call into the script.",
        ),
      ]
    : [];
  return {
    ...result,
    code: lines.map(({ text }) => text).join("\n"),
    map,
    warnings: [...result.warnings, ...warnings],
  };
}
