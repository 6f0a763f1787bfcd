// Both operators join texts, and so do not commute. Each visit writes the length of the text before it.
import { $, bracket, run } from "staged-js";
import { chunkedScan, range } from "../../../examples/fused-streams/index.ts";

const joining = { unit: bracket(""), combine: (a, b) => bracket($(a) + $(b)) };

function digit(byte) {
  if (byte === 100) process.exit(3);
  if (byte > 9) throw new RangeError(`${byte} is no digit`);
  return byte;
}

export default run(
  chunkedScan({
    items: (chunk) => range(bracket(0), bracket($(chunk).input.length)),
    accumulator: joining,
    step: (text, at, chunk) => bracket($(text) + digit($(chunk).input[$(at)])),
    visit: (text, at, chunk) =>
      bracket((($(chunk).output[$(at)] = $(text).length), $(chunk).input[$(at)])),
    result: joining,
  }),
);
