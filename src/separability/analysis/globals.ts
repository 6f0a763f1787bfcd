/** What the standard library's functions do with values. */
import { apply, invoke } from "./calls.ts";
import { iterate, peek, write } from "./heap.ts";
import { collectionMethod, modelOf } from "./methods.ts";
import {
  ANY,
  MAP_KEYS,
  MIXINS,
  PROTOTYPES,
  type Call,
  type Model,
  type Site,
  type Values,
} from "./model.ts";
import { allocate, argument, argumentsFrom, arrayOf, poolOf, pairOf, union } from "./values.ts";

const first = (site: Site, call: Call): Values => argument(site, call, 0);

/** What `new` makes, or else what `super()` is making. */
function fill(
  site: Site,
  call: Call,
  kind: "object" | "array" | "set" | "map",
  ...fields: [symbol | string, Values][]
): void {
  call.result.add(allocate(site, kind, ...fields));
  if (call.isNew) for (const [key, values] of fields) write(site, call.receiver, key, values);
}

/** The message becomes a string, so only the options are kept. */
export const makeError: Model = (site, call) =>
  fill(site, call, "object", [MIXINS, argumentsFrom(site, call, 1)]);

const makeMap: Model = (site, call) => {
  const entries = iterate(site, first(site, call));
  fill(site, call, "map", [MAP_KEYS, peek(site, entries, "0")], [ANY, peek(site, entries, "1")]);
};

const makeSet: Model = (site, call) =>
  fill(site, call, "set", [ANY, iterate(site, first(site, call))]);

const makeArray: Model = (site, call) =>
  fill(site, call, "array", [ANY, argumentsFrom(site, call, 0)]);

const defineProperty = modelOf((site, call) => {
  const descriptor = argument(site, call, 2);
  const got = apply(site, peek(site, descriptor, "get"), [], first(site, call));
  write(site, first(site, call), ANY, union(site, [peek(site, descriptor, "value"), got]));
  return first(site, call);
});

const storeInFirst = (key: symbol, from: number): Model =>
  modelOf((site, call) => {
    write(site, first(site, call), key, argumentsFrom(site, call, from));
    return first(site, call);
  });

const groups = (kind: "object" | "map"): Model =>
  modelOf((site, call) => {
    const items = iterate(site, first(site, call));
    const keys = apply(site, argument(site, call, 1), [items]);
    return allocate(site, kind, [MAP_KEYS, keys], [ANY, poolOf(site, arrayOf(site, items))]);
  });

const MODELS: [names: string, model: Model][] = [
  ["Array Array.of WeakRef", makeArray],
  ["Map WeakMap", makeMap],
  ["Set WeakSet", makeSet],
  ["Error TypeError RangeError SyntaxError ReferenceError EvalError URIError", makeError],
  ["AggregateError", (site, call) => fill(site, call, "object", ["errors", first(site, call)])],
  [
    "Object Object.freeze Object.seal Object.preventExtensions Promise.resolve Promise.all",
    modelOf(first),
  ],
  ["Promise.reject", (site, call) => site.thrown.add({ site, values: first(site, call) })],
  [
    "Array.from Array.fromAsync Iterator.from",
    modelOf((site, call) => {
      const items = iterate(site, first(site, call));
      return arrayOf(site, call.args[1] ? apply(site, call.args[1], [items]) : items);
    }),
  ],
  ["Object.assign Object.setPrototypeOf Reflect.setPrototypeOf", storeInFirst(MIXINS, 1)],
  ["Reflect.set", storeInFirst(ANY, 2)],
  ["Object.defineProperty Reflect.defineProperty", defineProperty],
  [
    "Object.defineProperties",
    (site, call) => {
      const descriptors = peek(site, argument(site, call, 1), ANY);
      defineProperty(site, { ...call, args: [first(site, call), descriptors, descriptors] });
    },
  ],
  [
    "Object.create",
    modelOf((site, call) => allocate(site, "object", [PROTOTYPES, first(site, call)])),
  ],
  ["Object.values", modelOf((site, call) => arrayOf(site, peek(site, first(site, call), ANY)))],
  [
    "Object.entries",
    modelOf((site, call) => {
      const pair = pairOf(site, site.contour.world.nothing, peek(site, first(site, call), ANY));
      return arrayOf(site, poolOf(site, pair));
    }),
  ],
  [
    "Object.keys Object.getOwnPropertyNames Reflect.ownKeys",
    modelOf((site) => allocate(site, "array")),
  ],
  [
    "Object.fromEntries",
    modelOf((site, call) => {
      const values = peek(site, iterate(site, first(site, call)), "1");
      return allocate(site, "object", [ANY, values]);
    }),
  ],
  ["Object.groupBy", groups("object")],
  ["Map.groupBy", groups("map")],
  ["Reflect.get", modelOf((site, call) => peek(site, first(site, call), ANY))],
  [
    "Reflect.apply",
    (site, call) => {
      const rest = peek(site, argument(site, call, 2), ANY);
      const receiver = argument(site, call, 1);
      invoke(site, first(site, call), { receiver, args: [], rest, result: call.result });
    },
  ],
];

const models = new Map(
  MODELS.flatMap(([names, model]) => names.split(" ").map((name) => [name, model] as const)),
);

export function globalFunction(path: readonly string[]): Model | undefined {
  const [owner, member, name] = path;
  const method =
    member === "prototype" && /^(Array|Map|Set)$/.test(owner!) && collectionMethod(name!);
  return method && method.kind === "builtin" ? method.model : models.get(path.join("."));
}

/** Whether the path leads to a function that has a model, or towards one. */
export function isKnownGlobal(path: readonly string[]): boolean {
  const name = path.join(".");
  return globalFunction(path) !== undefined || /^(Array|Map|Set)\.prototype$/.test(name);
}

const KEEPS_NOTHING = new RegExp(
  "^(console|JSON|Math|String|Number|Boolean|BigInt|Symbol|RegExp|Date|Intl|URL|Buffer|DataView" +
    "|\\w+Array(Buffer)?|ArrayBuffer|Text(En|De)coder|parse(Int|Float)|is(NaN|Finite)|structuredClone" +
    "|(en|de)codeURI(Component)?|Array\\.isArray|Reflect\\.has|process\\.std(out|err)" +
    "|Object\\.(is\\w*|hasOwn|getPrototypeOf|prototype))(\\.|$)",
);

/** Whether a global neither keeps its arguments nor gives them back. */
export const keepsNothing = (path: readonly string[]): boolean =>
  KEEPS_NOTHING.test(path.join("."));
