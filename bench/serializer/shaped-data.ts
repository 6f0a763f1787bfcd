/** Data like that of Aktemur's section 2.3, whose own is not published. */

type Data = Record<string, unknown>;

/** Park and Miller's generator: the data is the same in every run. */
function randomIntegers(): (bound: number) => number {
  let state = 1;
  return (bound) => (state = (state * 48271) % 2147483647) % bound;
}

const OBJECTS = 13_210;
const SHAPES = 66;
const WORDS = "name type value offset flags parent scope label index owner depth target".split(" ");

/** Each shape has this many objects for one of the shape before, which gives 14 over 250 as in the thesis. */
const DECAY = 0.858;

/** 13,210 objects, shuffled, in 66 shapes of 3 to 8 fields. A few shapes are common, and most are rare. */
export function mixedObjects(): Data[] {
  const random = randomIntegers();
  const word = (index: number): string => WORDS[index % WORDS.length]!;
  const objects: Data[] = [];
  for (let shape = SHAPES - 1; shape >= 0; shape--) {
    const count = shape
      ? Math.ceil(OBJECTS * (1 - DECAY) * DECAY ** shape)
      : OBJECTS - objects.length;
    for (let made = 0; made < count; made++) {
      const fields = Array.from({ length: 3 + (shape % 6) }, (_, field) => [
        word(shape + field) + (field ? "" : shape),
        [random(1000), word(random(100)), random(2) > 0][(shape + field) % 3],
      ]);
      objects.splice(random(objects.length + 1), 0, Object.fromEntries(fields));
    }
  }
  // A parsed copy has the compact hidden classes that constructors would give.
  return JSON.parse(JSON.stringify(objects));
}

/** Objects of Aktemur's class `Dummy`, each with two of his class `Simple`. */
export const dummies = (length: number): Data[] =>
  Array.from({ length }, (_, id) => ({ simple1: { id }, simple2: { id: id + 1 }, id }));
