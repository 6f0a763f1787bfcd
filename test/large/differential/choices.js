import { seededRandom } from "../../support/random.js";

export function choicesFrom(seed) {
  // Neighbouring seeds would begin with almost the same number.
  const random = seededRandom(Math.imul(seed, 0x9e3779b1));
  const between = (least, most) => least + Math.floor(random() * (most - least + 1));
  return {
    between,
    chance: (share) => random() < share,
    pick: (items) => items[between(0, items.length - 1)],
    several: (least, most, make) =>
      Array.from({ length: between(least, most) }, (_, at) => make(at)),
  };
}
