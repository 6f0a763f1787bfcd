import { $, bracket, run, type Code } from "staged-js";

// The energy of a smoothed signal. The loop over the weights runs once,
// and drops the zeros. Turn on "optimize" to lose the test of `clips`
// and the division of constants too.
const weights = [1, 0, 4, 6, 4, 0, 1];
const total = 16;
const clips = false;
const { length } = weights;

const weightedSum = (signal: Code<Float64Array>, at: Code<number>) =>
  [...weights.entries()]
    .filter(([, weight]) => weight !== 0)
    .map(([offset, weight]) => bracket($(signal)[$(at) + offset]! * weight))
    .reduce((sum, term) => bracket($(sum) + $(term)));

export const staged = run(
  bracket((signal: Float64Array) => {
    const scale = 1 / total;
    let energy = 0;
    for (let at = 0; at + length <= signal.length; at++) {
      let value = scale * $(weightedSum(bracket(signal), bracket(at)));
      if (clips) value = Math.min(value, 1);
      energy += value * value;
    }
    return energy;
  }),
);

export function plain(signal: Float64Array): number {
  const scale = 1 / total;
  let energy = 0;
  for (let at = 0; at + length <= signal.length; at++) {
    let sum = 0;
    for (let offset = 0; offset < length; offset++) {
      sum += signal[at + offset]! * weights[offset]!;
    }
    const value = clips ? Math.min(scale * sum, 1) : scale * sum;
    energy += value * value;
  }
  return energy;
}

export const inputs = [
  Float64Array.from({ length: 1000 }, (_, at) => at % 7),
];
console.log(staged(inputs[0]!));
