/** The objects that the specializer makes for residual code. Code that the build writes has to make them again. */
import type { Definition, Pause } from "../lower/instructions.ts";
import type { Key } from "./values.ts";

export type Recipe =
  /** An array, a record or a pattern, whose own properties say all. */
  | { readonly kind: "data" }
  | { readonly kind: "maker"; readonly definition: Definition }
  | { readonly kind: "continuer"; readonly point: Pause }
  | { readonly kind: "constructor"; readonly prototype: object }
  | { readonly kind: "instantiator"; readonly prototype: object; readonly keys: readonly Key[] };

const recipes = new WeakMap<object, Recipe>();

export function madeBy<T extends object>(recipe: Recipe, made: T): T {
  recipes.set(made, recipe);
  return made;
}

export const ownData = <T extends object>(made: T): T => madeBy({ kind: "data" }, made);

export const recipeOf = (value: unknown): Recipe | undefined => recipes.get(value as object);
