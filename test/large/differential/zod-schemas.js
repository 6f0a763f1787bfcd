// Random zod schemas. Each is `{ text, sample }`: its source, and a function that makes an input for it.
import { log } from "./observe.js";
import { DENIED, FATAL } from "./zod-callbacks.js";

const KEYS = ["a", "b", "c", "d", "e-f", "0"];

const wrongValues = () => [
  ...[undefined, null, true, "", " x ", "far too long a text", -0, 1.5, -7, NaN, 2 ** 53, 5n],
  ...[[], [null], {}, { a: 1 }, new Date(0), new Map(), Object.create(null)],
];

/** `sample` takes `{ ...choices, isFaulty, depth }`, and may be passed over for a wrong value. */
const schema = (text, sample) => ({
  text,
  sample: (source) =>
    source.isFaulty() && source.chance(0.6) ? source.pick(wrongValues()) : sample(source),
});

const oneOf = (text, sound, faulty = sound) =>
  schema(text, ({ pick, isFaulty }) => pick(isFaulty() ? faulty : sound));

const text = (checks) =>
  oneOf(`z.string()${checks}`, ["ab", "abc", "hello"], [DENIED[0], FATAL[0], "a", "ABCDEFG"]);
const number = (checks) => oneOf(`z.number()${checks}`, [2, 4, 40], [DENIED[1], FATAL[1], 0, 101]);

const LEAVES = [
  ...["", ".min(2)", ".min(2).max(5)", ".regex(/^[a-z]+$/)", ".trim().toUpperCase()"].map(text),
  ...["", ".int()", ".positive().max(100)", ".multipleOf(2)"].map(number),
  oneOf("z.boolean()", [true, false]),
  oneOf("z.email()", ["ann@example.org", "bo@example.com"], ["ann@", DENIED[0]]),
  oneOf('z.enum(["red", "green", "deny"])', ["red", "green"], ["blue", DENIED[0]]),
  oneOf('z.literal("on")', ["on"], ["off"]),
  oneOf("z.literal([1, null, 66])", [1, null], [2, FATAL[1]]),
  oneOf("z.coerce.number()", ["12", 3, true], ["x", "13"]),
  oneOf("z.unknown()", [1, "any", null], [...DENIED, ...FATAL]),
];

function sampleObject(entries, source) {
  const object = {};
  for (const [key, { sample }] of source.isFaulty() ? entries.toReversed() : entries) {
    const value = sample(source);
    if (value === undefined && source.chance(0.7)) continue;
    if (source.isFaulty() && source.chance(0.3)) {
      // This shows each read of the input.
      const get = () => (log("getter", key), value);
      Object.defineProperty(object, key, { get, enumerable: true });
    } else object[key] = value;
  }
  if (!source.isFaulty()) return object;
  return source.chance(0.2)
    ? Object.create(object)
    : Object.defineProperty(object, source.pick(["extra", "__proto__"]), {
        value: 1,
        enumerable: true,
      });
}

const objectOf = (kind, entries, suffix = "") =>
  schema(
    `z.${kind}({ ${entries.map(([key, { text }]) => `"${key}": ${text}`).join(", ")} })${suffix}`,
    (source) => sampleObject(entries, source),
  );

const listed = (schemas) => `[${schemas.map(({ text }) => text).join(", ")}]`;
const anyOf = (text, options) => schema(text, (source) => source.pick(options).sample(source));
const orElse = (text, inner, value) =>
  schema(text, (source) => (source.chance(0.3) ? value : inner.sample(source)));

/** The source may name `z`, `unmarked`, `recursive` and the callbacks. */
export function randomSchema({ between, chance, pick, several }, { isAsync }) {
  let callbacks = 0;
  function callback(kind, { canWait = isAsync, argument } = {}) {
    let text = `${kind}("c${++callbacks}"${argument ? `, ${argument}` : ""})`;
    if (canWait && chance(0.7))
      text = chance(0.7) ? `afterTicks(${between(0, 3)}, ${text})` : `promising(${text})`;
    return chance(0.3) ? `unmarked(${text})` : text;
  }
  const fallback = () =>
    chance(0.5) ? '"spare"' : callback("gives", { canWait: false, argument: '"made"' });

  const entries = (depth, most) => {
    const first = between(0, KEYS.length - most);
    return several(1, most, (at) => [KEYS[first + at], any(depth - 1)]);
  };
  const objectKind = () => pick(["object", "object", "strictObject", "looseObject"]);

  const containers = [
    (depth) => objectOf(objectKind(), entries(depth, 4)),
    (depth) => objectOf(objectKind(), entries(depth, 4)),
    (depth) => objectOf("object", entries(depth, 3), pick([".partial()", ".catchall(z.int())"])),
    (depth) => {
      const item = any(depth - 1);
      const checks = pick(["", ".min(1)", ".max(3)"]);
      return schema(`z.array(${item.text})${checks}`, (source) =>
        source.several(...(source.isFaulty() ? [0, 5] : [1, 3]), () => item.sample(source)),
      );
    },
    (depth) => {
      const items = several(1, 3, () => any(depth - 1));
      const rest = chance(0.3) ? [pick(LEAVES)] : [];
      return schema(
        `z.tuple(${[listed(items), ...rest.map(({ text }) => text)].join(", ")})`,
        (source) => {
          const values = [...items, ...rest].map(({ sample }) => sample(source));
          return source.isFaulty() ? source.pick([values.slice(1), [...values, 0]]) : values;
        },
      );
    },
    (depth) => {
      const value = any(depth - 1);
      const key = pick(["z.string()", "z.string().max(2)", 'z.enum(["k0", "k1"])']);
      const least = key.includes("enum") ? 2 : 0;
      return schema(`z.record(${key}, ${value.text})`, (source) =>
        sampleObject(
          source.several(least, 2, (at) => [`k${at}`, value]),
          source,
        ),
      );
    },
    (depth) => {
      const options = several(2, 3, () => any(depth - 1));
      return anyOf(`z.union(${listed(options)})`, options);
    },
    (depth) => {
      const options = several(2, 3, (at) => {
        const tag = oneOf(`z.literal("t${at}")`, [`t${at}`], ["t0", "t9"]);
        return objectOf(objectKind(), [["tag", tag], ...entries(depth, 2)]);
      });
      return anyOf(`z.discriminatedUnion("tag", ${listed(options)})`, options);
    },
    (depth) => {
      const children = schema("z.array(z.lazy(self))", (source) =>
        source.several(0, source.depth < 2 ? 2 : 0, () =>
          node.sample({ ...source, depth: source.depth + 1 }),
        ),
      );
      const node = objectOf(objectKind(), [
        ...entries(Math.min(depth, 1), 2),
        ["children", children],
      ]);
      return { ...node, text: `recursive((self) => ${node.text})` };
    },
  ];

  const followedBy = (suffix) => (inner) => ({ ...inner, text: inner.text + suffix() });
  const effects = [
    followedBy(() => `.refine(${callback("accepts")})`),
    followedBy(() => `.refine(${callback("accepts")}, { error: "no", abort: ${chance(0.5)} })`),
    followedBy(() => `.superRefine(${callback("addsIssues")})`),
    followedBy(() => `.transform(${callback("wraps")})`),
    followedBy(
      () =>
        `.transform(${callback("wraps")}).pipe(z.tuple([z.any().refine(${callback("accepts")})]))`,
    ),
    (inner) => ({ ...inner, text: `z.preprocess(${callback("passes")}, ${inner.text})` }),
  ];
  const wrappers = [
    ...effects,
    (inner) => orElse(`${inner.text}.optional()`, inner, undefined),
    (inner) => orElse(`${inner.text}.optional()`, inner, undefined),
    (inner) => orElse(`${inner.text}.nullable()`, inner, null),
    (inner) => orElse(`${inner.text}.default(${fallback()})`, inner, undefined),
    followedBy(() => `.catch(${fallback()})`),
  ];

  function any(depth) {
    let result = depth > 0 && chance(0.45) ? pick(containers)(depth) : pick(LEAVES);
    while (chance(0.35)) result = pick(wrappers)(result);
    return result;
  }

  const root = chance(0.7)
    ? objectOf(
        objectKind(),
        several(2, 4, (at) => [KEYS[at], chance(0.7) ? pick(containers)(2) : any(1)]),
      )
    : pick(containers)(3);
  // Otherwise a small schema might have nothing to wait for.
  return isAsync || chance(0.3) ? pick(effects)(root) : root;
}
