/** What matters here of a Vue or Svelte file: its scripts, and the names that the rest of it may use. */

export interface Script {
  /** Where its code starts and ends. */
  readonly start: number;
  readonly end: number;
  readonly language: string | undefined;
  /** Whether it runs once, and not for each instance of the component. */
  readonly isModuleLevel: boolean;
}

/** A script in a comment, or one that the component puts into the page, is not the component's. */
const SCRIPT_OR_OTHER =
  /<!--.*?-->|<svelte:head\b.*?<\/svelte:head>|(<script(?=[\s>])(?:"[^"]*"|'[^']*'|[^>"'])*>)(.*?)<\/script\s*>/gs;

export function findScripts(source: string, filename: string): Script[] {
  return [...source.matchAll(SCRIPT_OR_OTHER)].flatMap(({ 1: tag, 2: code, index }) => {
    if (!tag || /\s(src=|type=["'](?!module|text\/(java|type)script))/.test(tag)) return [];
    const start = index + tag.length;
    const language = /\slang=["']?([jt]sx?)\b/.exec(tag)?.[1];
    const isModuleLevel = filename.endsWith(".vue")
      ? !/\ssetup\b/.test(tag)
      : /\s(context=["'])?module\b/.test(tag);
    return { start, end: start + code!.length, language, isModuleLevel };
  });
}

/** The markup's tags and what it has in braces, without its prose. */
export function codeIn(markup: string): string {
  let depth = 0;
  let isInTag = false;
  let quote = "";
  return markup.replace(/<!--.*?-->|./gs, (character) => {
    if (character === "{") depth++;
    else if (character === "}") depth = Math.max(0, depth - 1);
    else if (depth) return character;
    else if (quote) quote = character === quote ? "" : quote;
    else if (isInTag && /^["']$/.test(character)) quote = character;
    else if (character === "<" || character === ">") isInTag = character === "<";
    return isInTag && character.length === 1 ? character : " ";
  });
}
