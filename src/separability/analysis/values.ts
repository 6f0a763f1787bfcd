/** Making abstract values, and sets of them. */
import { entry } from "../../tree/memo.ts";
import { Pool } from "./pools.ts";
import {
  ANY,
  ANY_METHOD,
  type Call,
  type Context,
  type Key,
  type Model,
  type Origin,
  type Plain,
  type Properties,
  type Thing,
  type Unknown,
  type Value,
  type Values,
} from "./model.ts";

export function poolOf({ contour }: Context, ...values: Value[]): Values {
  const pool = new Pool<Value>(contour.world.solver);
  for (const value of values) pool.add(value);
  return pool;
}

export function union(at: Context, pools: readonly (Values | undefined)[]): Values {
  const { nothing } = at.contour.world;
  const parts = pools.filter((pool): pool is Values => pool !== undefined && pool !== nothing);
  if (parts.length < 2) return parts[0] ?? nothing;
  return parts.reduce((all, part) => all.include(part), poolOf(at));
}

/** The values that `derive` gives for each of `values`. */
export function flatMap(
  at: Context,
  values: Values,
  derive: (value: Value) => Values | Value | false | undefined,
): Values {
  if (values === at.contour.world.nothing) return values;
  const result = poolOf(at);
  values.watch((value) => {
    const derived = derive(value);
    if (derived instanceof Pool) result.include(derived);
    else if (derived) result.add(derived);
  });
  return result;
}

export const functionsAmong = (at: Context, values: Values): Values =>
  flatMap(at, values, (value) => value.kind === "function" && value);

export const argument = (at: Context, call: Call, index: number): Values =>
  call.args[index] ?? call.rest ?? at.contour.world.nothing;

export const argumentsFrom = (at: Context, call: Call, index: number): Values =>
  union(at, [...call.args.slice(index), call.rest]);

export const properties = (isInside: boolean): Properties => ({
  isInside,
  fields: new Map(),
  reads: new Map(),
  declared: new Set(),
});

export function field(at: Context, thing: Thing, key: Key): Values {
  return entry(thing.fields, key, () => {
    const values = poolOf(at);
    if (typeof key === "string") {
      if (thing.kind !== "prototype") thing.reads.get(ANY)?.include(values);
      thing.reads.get(ANY_METHOD)?.include(values);
    }
    return values;
  });
}

export function allocate(
  at: Context,
  kind: Plain["kind"],
  ...fields: (readonly [Key, Values])[]
): Plain {
  const thing = { kind, ...properties(at.contour.isInside) };
  for (const [key, values] of fields) field(at, thing, key).include(values);
  return thing;
}

export const arrayOf = (at: Context, items: Values): Plain => allocate(at, "array", [ANY, items]);

export const pairOf = (at: Context, key: Values, value: Values): Plain =>
  allocate(at, "array", ["0", key], ["1", value]);

export const builtin = (model: Model, holds?: Values): Value => ({ kind: "builtin", model, holds });

export const unknown = (traits: Partial<Unknown> = {}): Unknown => ({
  kind: "unknown",
  ...properties(false),
  origin: { from: "caller" },
  isFresh: false,
  mayBeCode: false,
  ...traits,
});

/** A global or an import. */
export const external = ({ contour }: Context, origin: Origin): Unknown =>
  entry(contour.world.externals, JSON.stringify(origin), () => unknown({ origin }));
