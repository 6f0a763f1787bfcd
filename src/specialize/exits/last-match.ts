/** The program may be about to read `RegExp.$1` when an exit is compiled, and compiling runs patterns too. */

const GROUPS = ["$1", "$2", "$3", "$4", "$5", "$6", "$7", "$8", "$9", "lastParen"];

const readParts = (): string[] =>
  ["leftContext", "lastMatch", "rightContext", ...GROUPS].map(
    (name) => Reflect.get(RegExp, name) ?? "",
  );

/** Afterwards, those properties of `RegExp` are as they were. Only a match can set them. */
export function keepingLastMatch<T>(action: () => T): T {
  const parts = readParts();
  const result = action();
  if (readParts().every((part, at) => part === parts[at])) return result;
  const [before, match, after, ...groups] = parts as [string, string, string, ...string[]];
  const input = before + match + after;
  // Each group looks from the start of the input, and so consumes nothing.
  const capture = (text: string): string =>
    `(?<=^(?=[^]{${input.indexOf(text)}}([^]{${text.length}}))[^]{${before.length}})`;
  const same = new RegExp(`${groups.map(capture).join("")}[^]{${match.length}}`, "y");
  same.lastIndex = before.length;
  same.test(input);
  return result;
}
