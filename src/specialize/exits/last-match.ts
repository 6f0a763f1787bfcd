/** The program may be about to read `RegExp.$1` when an exit is compiled, and compiling runs patterns too. */

const GROUPS = ["$1", "$2", "$3", "$4", "$5", "$6", "$7", "$8", "$9", "lastParen"];

/** Afterwards, those properties of `RegExp` are as they were. Only a match can set them. */
export function keepingLastMatch<T>(action: () => T): T {
  const read = (name: string): string => Reflect.get(RegExp, name) ?? "";
  const [before, match] = [read("leftContext"), read("lastMatch")];
  const input = before + match + read("rightContext");
  const groups = GROUPS.map(read);
  const result = action();
  // Each group looks from the start of the input, and so consumes nothing.
  const capture = (text: string): string =>
    `(?<=^(?=[^]{${input.indexOf(text)}}([^]{${text.length}}))[^]{${before.length}})`;
  const same = new RegExp(`${groups.map(capture).join("")}[^]{${match.length}}`, "y");
  same.lastIndex = before.length;
  same.test(input);
  return result;
}
