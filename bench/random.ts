/** Gives a function for whole numbers below a bound, which are the same on every run. */
export function randomBelow(seed: number): (bound: number) => number {
  let state = seed;
  return (bound) => (state = (state * 48271) % 0x7fffffff) % bound;
}
