/** Data like that of Aktemur's section 2.3, whose own is not published. */

type Data = Record<string, unknown>;

/** Park and Miller's generator: the data is the same in every run. */
function randomIntegers(): (bound: number) => number {
  let state = 1;
  return (bound) => (state = (state * 48271) % 2147483647) % bound;
}

const SHAPES = 66;
const WORDS = "name type value offset flags parent scope label index owner depth target".split(" ");

/**
 * Shuffled objects in 66 shapes of 3 to 8 fields. Each shape has `decay` times the objects of the one
 * before, and at least one. The defaults follow the thesis, where 14 shapes have over 250 objects.
 */
export function mixedObjects(size = 13_210, decay = 0.858): Data[] {
  const random = randomIntegers();
  const word = (index: number): string => WORDS[index % WORDS.length]!;
  const objects: Data[] = [];
  for (let shape = SHAPES - 1; shape >= 0; shape--) {
    const count = shape ? Math.ceil(size * (1 - decay) * decay ** shape) : size - objects.length;
    for (let made = 0; made < count; made++) {
      const fields = Array.from({ length: 3 + (shape % 6) }, (_, field) => [
        word(shape + field) + (field ? "" : shape),
        [random(1000), word(random(100)), random(2) > 0][(shape + field) % 3],
      ]);
      const place = random(objects.length + 1);
      objects.push(objects[place]!);
      objects[place] = Object.fromEntries(fields);
    }
  }
  // A parsed copy has the compact hidden classes that constructors would give.
  return JSON.parse(JSON.stringify(objects));
}

/** Objects of Aktemur's class `Dummy`, each with two of his class `Simple`. */
export const dummies = (length: number): Data[] =>
  Array.from({ length }, (_, id) => ({ simple1: { id }, simple2: { id: id + 1 }, id }));
