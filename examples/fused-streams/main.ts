import { $, bracket, run, show } from "staged-js";
import { isMatched, matcher } from "./brackets.ts";
import { count, from, max, sum, together } from "./index.ts";

const summary = bracket((numbers: number[]) =>
  $(
    from(bracket(numbers))
      .filter((n) => bracket($(n) % 2 === 0))
      .map((n) => bracket($(n) * $(n)))
      .take(bracket(3))
      .into(together({ count, sum, max })),
  ),
);

console.log(`Three folds over the first three even squares:\n\n${show(summary)}\n`);
console.log(run(summary)([1, 2, 3, 4, 5, 6, 7, 8]));

console.log("\nBrackets, matched in chunks of four characters:\n");
const brackets = run(matcher());
const texts = process.argv.length > 2 ? process.argv.slice(2) : ["g+{[o+o]*d}()", "b{[a}d]", ")("];
for (const text of texts) {
  const chunks = text.match(/.{1,4}/gs) ?? [];
  console.log(chunks.join(" | "), isMatched(brackets, chunks) ? "matches" : "does not match");
}
