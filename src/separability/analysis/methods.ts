/** What the methods of arrays, sets, maps, iterators and functions do with values. */
import { apply, invoke } from "./calls.ts";
import { iterate, keysOf, lookUp, peek, write } from "./heap.ts";
import {
  ANY,
  MAP_KEYS,
  type Call,
  type Key,
  type Model,
  type Site,
  type Thing,
  type Value,
  type Values,
} from "./model.ts";
import {
  allocate,
  argument,
  argumentsFrom,
  arrayOf,
  builtin,
  poolOf,
  field,
  flatMap,
  functionsAmong,
  pairOf,
  union,
} from "./values.ts";

const itemsOf = (site: Site, { receiver }: Call): Values => peek(site, receiver, ANY);

/** The values, with arrays replaced by their items. */
const flatten = (site: Site, values: Values): Values =>
  flatMap(site, values, (value) => (value.kind === "array" ? lookUp(site, value, ANY) : value));

/** Forgets which item is at which index. */
function shuffle(site: Site, { receiver }: Call): void {
  receiver.watch((array) => {
    if (array.kind === "array") field(site, array, ANY).include(lookUp(site, array, ANY));
  });
}

function store(site: Site, call: Call, values: Values): void {
  write(site, call.receiver, ANY, values);
}

function visit(site: Site, call: Call): Values {
  // An unknown receiver is most likely an array, whose keys are numbers.
  const known = flatMap(site, call.receiver, (value) => value.kind !== "unknown" && value);
  const args = [itemsOf(site, call), keysOf(site, known), call.receiver];
  return apply(site, argument(site, call, 0), args, argument(site, call, 1));
}

function compare(site: Site, call: Call): void {
  apply(site, argument(site, call, 0), [itemsOf(site, call), itemsOf(site, call)]);
}

type Method = (site: Site, call: Call) => Values | Value | void;

const copy: Method = (site, call) => arrayOf(site, itemsOf(site, call));

/** For each group of names: how many arguments they take at most, and what they do. */
const COLLECTION_METHODS: [names: string, arity: number, method: Method][] = [
  ["push", Infinity, (site, call) => store(site, call, argumentsFrom(site, call, 0))],
  [
    "unshift",
    Infinity,
    (site, call) => {
      shuffle(site, call);
      store(site, call, argumentsFrom(site, call, 0));
    },
  ],
  [
    "splice",
    Infinity,
    (site, call) => {
      shuffle(site, call);
      store(site, call, argumentsFrom(site, call, 2));
      return copy(site, call);
    },
  ],
  ["fill", 3, (site, call) => (store(site, call, argument(site, call, 0)), call.receiver)],
  ["add", 1, (site, call) => (store(site, call, argument(site, call, 0)), call.receiver)],
  [
    "set",
    2,
    (site, call) => {
      write(site, call.receiver, MAP_KEYS, argument(site, call, 0));
      store(site, call, argument(site, call, 1));
      return call.receiver;
    },
  ],
  [
    "next",
    1,
    (site, call) => {
      store(site, call, argument(site, call, 0));
      const values = union(site, [itemsOf(site, call), peek(site, call.receiver, "return")]);
      return allocate(site, "object", ["value", values]);
    },
  ],
  ["pop at get deref", 1, itemsOf],
  ["shift", 0, (site, call) => (shuffle(site, call), itemsOf(site, call))],
  ["reverse copyWithin", 3, (site, call) => (shuffle(site, call), call.receiver)],
  ["sort", 1, (site, call) => (shuffle(site, call), compare(site, call), call.receiver)],
  ["toSorted", 1, (site, call) => (compare(site, call), copy(site, call))],
  ["slice subarray values toReversed toArray take drop", 2, copy],
  [
    "concat with toSpliced",
    Infinity,
    (site, call) => {
      const added = argumentsFrom(site, call, 0);
      return arrayOf(site, union(site, [itemsOf(site, call), flatten(site, added)]));
    },
  ],
  [
    "union intersection difference symmetricDifference",
    1,
    (site, call) => {
      const others = iterate(site, argument(site, call, 0));
      return allocate(site, "set", [ANY, union(site, [itemsOf(site, call), others])]);
    },
  ],
  [
    "flat",
    1,
    (site, call) => {
      const items = poolOf(site).include(itemsOf(site, call));
      return arrayOf(site, items.include(flatten(site, items)));
    },
  ],
  ["keys", 0, (site, call) => arrayOf(site, keysOf(site, call.receiver))],
  [
    "entries",
    0,
    (site, call) =>
      arrayOf(site, poolOf(site, pairOf(site, keysOf(site, call.receiver), itemsOf(site, call)))),
  ],
  ["map", 1, (site, call) => arrayOf(site, visit(site, call))],
  ["flatMap", 1, (site, call) => arrayOf(site, flatten(site, visit(site, call)))],
  ["filter", 1, (site, call) => (visit(site, call), copy(site, call))],
  ["find findLast", 1, (site, call) => (visit(site, call), itemsOf(site, call))],
  ["forEach some every findIndex findLastIndex", 1, (site, call) => void visit(site, call)],
  [
    "reduce reduceRight",
    2,
    (site, call) => {
      const items = itemsOf(site, call);
      const total = poolOf(site).include(call.args[1] ?? items);
      const args = [total, items, site.contour.world.nothing, call.receiver];
      return total.include(apply(site, argument(site, call, 0), args));
    },
  ],
  // These give primitives. Those of strings, numbers and patterns are here for unknown receivers.
  [
    "has delete clear includes indexOf lastIndexOf join toString hasOwnProperty test toFixed " +
      "toUpperCase toLowerCase trim trimStart trimEnd padStart padEnd repeat substring charAt " +
      "charCodeAt codePointAt startsWith endsWith localeCompare replace replaceAll split match",
    2,
    () => {},
  ],
];

const FUNCTION_METHODS: Record<string, Method> = {
  call(site, call) {
    const receiver = argument(site, call, 0);
    invoke(site, call.receiver, { ...call, receiver, args: call.args.slice(1) });
  },
  apply(site, call) {
    const rest = peek(site, argument(site, call, 1), ANY);
    invoke(site, call.receiver, { ...call, receiver: argument(site, call, 0), args: [], rest });
  },
  bind,
};

/** `f = f.bind(…)` in a loop would make functions without end, were each not entered only once. */
function bind(site: Site, { receiver: targets, args, rest }: Call): Value {
  const [receiver = site.contour.world.nothing, ...bound] = args;
  const entered = new WeakSet<Values>();
  const holds = site.contour.isInside ? union(site, [targets, ...args, rest]) : undefined;
  return builtin((caller, call) => {
    if (entered.has(call.result)) return;
    entered.add(call.result);
    const passed = rest
      ? { args: bound, rest: union(caller, [rest, argumentsFrom(caller, call, 0)]) }
      : { args: [...bound, ...call.args] };
    invoke(caller, targets, { ...call, receiver, ...passed });
  }, holds);
}

export const modelOf =
  (method: Method): Model =>
  (site, call) => {
    const result = method(site, call);
    if (result && "kind" in result) call.result.add(result);
    else if (result) call.result.include(result);
  };

const collectionMethods = new Map<Key, { arity: number; method: Value }>(
  COLLECTION_METHODS.flatMap(([names, arity, method]) =>
    names.split(" ").map((name) => [name, { arity, method: builtin(modelOf(method)) }] as const),
  ),
);

const functionMethods = new Map<Key, Value>(
  Object.entries(FUNCTION_METHODS).map(([name, method]) => [name, builtin(modelOf(method))]),
);

/**
 * An unknown object is taken for a collection if the call fits, as `seen.add(a)` does and
 * `ring.add(a, b)` does not.
 */
export function collectionMethod(key: Key, onUnknown?: Call): Value | undefined {
  const known = collectionMethods.get(key);
  return known && (onUnknown?.args.length ?? 0) <= known.arity ? known.method : undefined;
}

export const functionMethod = (key: Key): Value | undefined => functionMethods.get(key);

/** The methods that can be read as values, for `call`, `apply` and `bind`. */
export function storingMethod({ kind }: Thing, key: Key): Value | undefined {
  const names = kind === "map" || kind === "set" ? /^(set|add)$/ : /^(push|unshift|splice)$/;
  return names.test(String(key)) ? collectionMethod(key) : undefined;
}

/** Strings and promises have no abstract value of their own, so their methods go by name alone. */
export function callAnyValue(site: Site, key: Key, call: Call): void {
  if (key === "split" || key === "match" || key === "matchAll" || key === "exec")
    call.result.add(arrayOf(site, site.contour.world.nothing));
  else if (key === "replace" || key === "replaceAll")
    apply(site, functionsAmong(site, argument(site, call, 1)), []);
  else if (key === "then" || key === "catch" || key === "finally") {
    call.result.include(apply(site, argumentsFrom(site, call, 0), [call.receiver]));
    if (key !== "then") call.result.include(call.receiver);
  }
}
