/** Numbers in [0, 1) from a linear congruential sequence, so that a failure can be repeated. */
export function seededRandom(seed) {
  let state = seed;
  return () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
}
