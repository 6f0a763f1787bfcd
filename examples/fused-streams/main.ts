import { $, bracket, run, show } from "staged-js";
import { isMatched, type Effect } from "./brackets.ts";
import { count, from, max, sum, together } from "./index.ts";
import { startThreads } from "./threads.ts";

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

console.log("\nBrackets, matched on two threads:\n");
const matcher = new URL("brackets.ts", import.meta.url);
const threads = await startThreads<{ text: Uint8Array }, Effect, boolean>(matcher, 2);
const texts = process.argv.length > 2 ? process.argv.slice(2) : ["g+{[o+o]*d}()", "b{[a}d]", ")("];
for (const given of texts) {
  const text = new Uint8Array(new SharedArrayBuffer(Buffer.byteLength(given)));
  text.set(Buffer.from(given));
  console.log(given, isMatched(await threads.scan({ text })) ? "matches" : "does not match");
}
await threads.close();
