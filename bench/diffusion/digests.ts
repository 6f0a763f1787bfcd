/** A scan whose visits are costly: a running balance, with a slow digest of each entry and its balance. */
import { $, bracket, run, type Code } from "staged-js";
import { chunkedScan, range } from "../../examples/fused-streams/index.ts";
import type { Columns } from "./matrices.ts";

function digest(balance: number, amount: number): number {
  let state = balance;
  for (let round = 0; round < 300; round++)
    state = Math.imul(state ^ (state >>> 15), 0x2c1b3c6d) ^ amount;
  return state;
}

export function loop({ input, output }: Columns): number {
  let [balance, checksum] = [0, 0];
  for (let at = 0; at < input.length; at++) {
    checksum ^= output[at] = digest(balance, input[at]!);
    balance += input[at]!;
  }
  return checksum;
}

export default run(
  chunkedScan({
    items: (chunk: Code<Columns>) => range(bracket(0), bracket($(chunk).input.length)),
    accumulator: { unit: bracket(0), combine: (a, b) => bracket($(a) + $(b)) },
    step: (balance, at, chunk) => bracket($(balance) + $(chunk).input[$(at)]!),
    visit: (balance, at, chunk) =>
      bracket(($(chunk).output[$(at)] = digest($(balance), $(chunk).input[$(at)]!))),
    result: { unit: bracket(0), combine: (a, b) => bracket($(a) ^ $(b)) },
  }),
);
