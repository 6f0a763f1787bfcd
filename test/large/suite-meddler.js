// Changes what a published interpreter reads early: its program, and its own operations.
const VALUES = [0, 1, 2, -1, "a", "string", "", true, false, null, [], ["a"], {}, { var: "a" }];
const KEYS = ["var", "!", "type", "minimum", "required", "not", "items", "enum"];

/** Without running a getter. */
export function objectsIn(value, found = new Set()) {
  if (typeof value !== "object" || value === null || found.has(value)) return found;
  found.add(value);
  for (const part of Object.values(Object.getOwnPropertyDescriptors(value)))
    objectsIn(part.value, found);
  return found;
}

const own = (object, key) => Object.getOwnPropertyDescriptor(object, key);
const define = (object, key, descriptor) =>
  Reflect.defineProperty(object, key, { configurable: true, ...descriptor });
const put = (object, key, value) =>
  define(object, key, { value, writable: true, enumerable: own(object, key)?.enumerable ?? true });

/** `note` logs an effect. Equal seeds meddle alike. */
export function meddlerOf(name, { library, early }, random, note) {
  const pick = (items) => items[Math.floor(random() * items.length)];
  const anyValue = () => structuredClone(pick(VALUES));
  const keyOf = (object) => pick(Object.getOwnPropertyNames(object).filter(isFree)) ?? pick(KEYS);
  const isFree = (key) => key !== "length";
  const objects = [...objectsIn(early)].slice(1);

  /** It gives the old value, so that only its effects show that it has run. */
  function toGetter(object, key) {
    const { value, get } = own(object, key) ?? {};
    if (get) return;
    define(object, key, {
      get() {
        note(`get ${key}`);
        if (random() < 0.1) meddle();
        if (random() < 0.02) throw new Error("from a getter");
        return value;
      },
    });
  }

  function wrap(object, key) {
    const inner = own(object, key)?.value;
    if (!inner) return;
    put(object, key, function (...args) {
      note(`call ${key}`);
      return inner.apply(this, args);
    });
  }

  const OF_DATA = [
    (object) => put(object, keyOf(object), anyValue()),
    (object) => put(object, pick(KEYS), anyValue()),
    (object) => Reflect.deleteProperty(object, keyOf(object)),
    (object) => toGetter(object, keyOf(object)),
    (object) => toGetter(object, keyOf(object)),
    (object) => toGetter(object, pick(KEYS)),
    (object) => Array.isArray(object) && Reflect.set(object, "length", pick([0, 1, 3])),
    (object) => Array.isArray(object) && put(object, object.length, anyValue()),
    (object) =>
      Array.isArray(object) || Reflect.setPrototypeOf(object, { [pick(KEYS)]: anyValue() }),
    Object.freeze,
  ];

  const method = () => pick(["apply", "truthy", "is_logic", "get_operator"]);
  const keysInUse = objects.flatMap(Object.keys).filter(isNaN);
  const operator = () => pick([...keysInUse, "var"]);
  const formatInUse = objects.find((one) => own(one, "format")?.value)?.format ?? "email";
  const OF_LIBRARY = {
    "json-logic-js": [
      () => library.add_operation(operator(), (first) => (note("the new operation"), first)),
      () => library.rm_operation(operator()),
      () => put(library, "truthy", (value) => (note("the new truthy"), !value)),
      () => wrap(library, method()),
      () => toGetter(library, method()),
    ],
    jmespath: [() => wrap(library, "search"), () => toGetter(library, "search")],
    "@cfworker/json-schema": [
      () => put(library.format, formatInUse, () => (note("the new format"), false)),
      () => Reflect.deleteProperty(library.format, formatInUse),
      () => toGetter(library.format, formatInUse),
    ],
  }[name];

  function meddle() {
    if (objects.length && random() < 0.75) pick(OF_DATA)(pick(objects));
    else pick(OF_LIBRARY)();
  }
  return meddle;
}
