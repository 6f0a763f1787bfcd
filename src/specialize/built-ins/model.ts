/** What the specializer does in place of calling a standard function. */
import type { Machine } from "../machine.ts";
import type { Value } from "../state/values.ts";

/** What a model gives if it has done nothing, and the call must stay. */
export const KEEP = Symbol("keep");

/** No argument is a `Spread`, except for `Function.prototype.call`. */
export type Model = (m: Machine, receiver: Value, args: readonly Value[]) => Value;

/** By the path of the function. `new Map` is "new Map", and a getter is "get Map.prototype.size". */
export type Models = Readonly<Record<string, Model>>;

/** The same model for several methods. */
export const modelsFor = (holder: string, names: string, model: (name: string) => Model): Models =>
  Object.fromEntries(names.split(" ").map((name) => [`${holder}.${name}`, model(name)]));
