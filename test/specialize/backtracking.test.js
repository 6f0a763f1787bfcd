import fc from "fast-check";
import { countMatchSteps, search } from "../../src/specialize/built-ins/backtracking.ts";

const LIMIT = 1e5;
const steps = (source, text, flags = "") => countMatchSteps(source, flags, text, LIMIT);

test("an ordinary pattern takes a few steps for each character", () => {
  expect(steps("^[\\w.+-]+@[a-z\\d-]+(?:\\.[a-z]{2,})+$", "ada@example.org", "i")).toBeLessThan(
    100,
  );
  expect(steps("^(?:a|b)*$", "ab".repeat(5000))).toBeLessThan(LIMIT);
});

test("the limit is the most steps allowed", () => {
  const needed = steps("a+b", "aaaa");
  expect(countMatchSteps("a+b", "", "aaaa", needed)).toBe(needed);
  expect(countMatchSteps("a+b", "", "aaaa", needed - 1)).toBe(Infinity);
});

test.each([
  ["^(a+)+$", "a".repeat(28) + "!"],
  ["^(?!(a|a)*$)", "a".repeat(28) + "!"],
  ["\\s+$", " ".repeat(1000) + "!"],
  ["(?:){1000000000}", ""],
  ["((){99999}){99999}", ""],
  ["(?:|){40}x", ""],
])("%s passes the limit", (source, text) => {
  expect(steps(source, text)).toBe(Infinity);
});

test("only the g flag counts what follows the first match", () => {
  const text = "b" + "a".repeat(28);
  expect(steps("b|(a+)+c", text)).toBeLessThan(10);
  expect(steps("b|(a+)+c", text, "g")).toBe(Infinity);
  expect(steps("b|(a+)+c", "!" + text, "gy")).toBe(Infinity);
});

test.each([
  ["a back reference from afar", "(a)b\\1", ""],
  ["a back reference that ignores case", "(a)\\1", "i"],
  ["a named back reference", "(?<x>a)\\k<x>", ""],
  ["a lookbehind", "(?<=a)>", ""],
  ["a negative lookbehind", "(?<!a)>", ""],
  ["a modifier", "(?i:a)", ""],
  ["the v flag", "a", "v"],
  ["an octal escape", "\\01", ""],
  ["\\c without a letter", "\\c1", ""],
  ["a wrong pattern", "(a", ""],
  ["deep nesting", "(".repeat(200) + ")".repeat(200), ""],
  ["a very long pattern", "a".repeat(5000), ""],
  ["\\B inside a surrogate pair", "\\B", "u"],
])("%s has no bound", (_, source, flags) => {
  expect(steps(source, "a😀", flags)).toBe(Infinity);
});

test("the search finds the matches that the engine finds", () => {
  const atoms = String.raw`a a b A . ^ $ \b \B \w \W \d \s \n \. \0 \cJ \x61 \x \u0061 \u{2} \u{61}
    \p{Lu} [ab] [^a] [\]a] [(|] [] [^] { } ] {,2} 😀 [😀] \ud83d\ude00 \ud83d`.split(/\s+/);
  const quantifiers = ["", "", "", ..."* + ? *? +? ?? {0} {2} {1,} {0,2} {2,3}?".split(" ")];
  const joined = (part, separator, maxLength) =>
    fc.array(part, { maxLength }).map((parts) => parts.join(separator));
  const glued = (...parts) => fc.tuple(...parts).map((texts) => texts.join(""));

  function patternOf(depth) {
    const atom = fc.constantFrom(...atoms);
    const opening = fc.constantFrom("(", "(?:", "(?=", "(?!", "(?<name>");
    const primary = depth
      ? fc.oneof(atom, glued(opening, patternOf(depth - 1), fc.constant(")")))
      : atom;
    return joined(joined(glued(primary, fc.constantFrom(...quantifiers)), "", 3), "|", 2);
  }

  const flagSets = fc.subarray([..."gimsu"]).map((flags) => flags.join(""));
  const texts = joined(fc.constantFrom(..."aaabbA1u .\n{]😀", "\ud83d"), "", 8);
  const cases = fc.sample(fc.tuple(patternOf(2), flagSets, texts), { seed: 1, numRuns: 5000 });
  let compared = 0;
  for (const [source, flags, text] of cases) {
    const found = search(source, flags, text, LIMIT);
    if (!found) continue;
    const regex = new RegExp(source, flags);
    const all = regex.global ? [...text.matchAll(regex)] : [regex.exec(text)].filter(Boolean);
    const matches = all.map((match) => [match.index, match.index + match[0].length]);
    expect({ source, flags, text, matches: found.matches }).toEqual({
      source,
      flags,
      text,
      matches,
    });
    compared++;
  }
  // Some of the patterns are wrong, such as `^*`.
  expect(compared).toBeGreaterThan(cases.length / 2);
});
