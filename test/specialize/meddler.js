// Changes a random program's early data behind its back: between calls, from callbacks, and from getters.
const PRIMITIVES = [0, 1, 2, 5, -0, "x", "y", null, undefined];
const KEYS = ["x", "y", "z"];

/** `data` gives what can be changed, and `note` logs an effect. Equal seeds meddle alike. */
export function meddlerOf(random, data, note) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const own = (object, key) => Object.getOwnPropertyDescriptor(object, key);
  const define = (object, key, descriptor) =>
    Reflect.defineProperty(object, key, { configurable: true, enumerable: true, ...descriptor });

  /** It mostly gives the old value, so that only its effects show that it has run. */
  function toAccessor(object, key) {
    let value = own(object, key)?.value;
    define(object, key, {
      get() {
        note(`get ${key} of ${this === object ? "itself" : "an heir"}`);
        if (random() < 0.2) meddle();
        if (random() < 0.05) throw "from a getter";
        return value;
      },
      set(given) {
        note(`set ${key}`);
        value = given;
      },
    });
  }

  const CHANGES = [
    ({ records }) => define(pick(records), pick(KEYS), { value: pick(PRIMITIVES), writable: true }),
    ({ records }) => Reflect.deleteProperty(pick(records), pick(KEYS)),
    ({ records }) => toAccessor(pick(records), pick(KEYS)),
    ({ records }) => Reflect.setPrototypeOf(pick(records), { z: pick(PRIMITIVES) }),
    ({ records }) => define(pick(records), pick(KEYS), { writable: false }),
    ({ array }) => define(array, pick([0, 1, 2]), { value: pick(PRIMITIVES), writable: true }),
    ({ array }) => Reflect.deleteProperty(array, pick([0, 1])),
    ({ array }) => Reflect.set(array, "length", pick([0, 1, 3])),
    ({ array }) => toAccessor(array, pick([0, 1])),
    ({ map }) => map.set(pick(KEYS), pick(PRIMITIVES)),
    ({ map }) => map.delete(pick(KEYS)),
    ({ counter }) => counter.add(1),
    ({ set }) => set(pick(PRIMITIVES)),
    ({ set }) => set(2, (n) => (note("the other function"), n)),
    ({ prototypes }) => toAccessor(pick(prototypes), pick(["sum", ...KEYS])),
    ({ prototypes }) => define(pick(prototypes), "sum", { value: () => 7, writable: true }),
  ];

  const meddle = () => void pick(CHANGES)(data());
  return meddle;
}
