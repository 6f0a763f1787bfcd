// Reads the READMEs that a newcomer meets, and the pages in docs/, from the repository's root.
import { existsSync, readdirSync, readFileSync } from "node:fs";

const FENCE = /^( *)(`{3,})(.*)\n([^]*?)^\1\2$/gm;

export const pages = [
  "README.md",
  "examples/README.md",
  "playground/README.md",
  "test/README.md",
  "CHANGELOG.md",
  ...readdirSync("docs").map((name) => `docs/${name}`),
].filter((path) => path.endsWith(".md") && existsSync(path));

export const proseOf = (page) => readFileSync(page, "utf8").replace(FENCE, "");

/**
 * A sample is a `js` or `ts` fence, and a whole module. An `output` fence after it is what it prints.
 * Words after the language change that:
 *
 * - `continued`: it goes on from the sample before it, and its output holds only the new lines.
 * - `fails`: it fails in the build or when run, and its output is a part of the error.
 * - `excerpt`: it is only parsed.
 * - `file=name.js`: it is not run, but the page's other samples can import it.
 * - Any other `name=value` is a plugin option.
 */
export function samplesOf(page) {
  const text = readFileSync(page, "utf8");
  const samples = [];
  for (const { 1: indent, 3: info, 4: indented, index } of text.matchAll(FENCE)) {
    const body = indented.replace(new RegExp(`^${indent}`, "gm"), "");
    const [language, ...words] = info.trim().split(/\s+/);
    if (language === "output") samples.at(-1).output = body;
    if (language !== "js" && language !== "ts") continue;

    const { continued, fails, excerpt, file, ...options } = Object.fromEntries(
      words.map(parseWord),
    );
    const previous = continued && samples.findLast((sample) => sample.runs && !sample.fails);
    samples.push({
      place: `${page}:${text.slice(0, index).split("\n").length}`,
      source: previous ? previous.source + body : body,
      earlierOutput: previous ? previous.earlierOutput + previous.output : "",
      output: "",
      runs: !excerpt && !file,
      language,
      fails,
      file,
      options,
    });
  }
  return samples;
}

function parseWord(word) {
  const [name, value = "true"] = word.split("=");
  return [name, /^(true|false|\d+)$/.test(value) ? JSON.parse(value) : value];
}
