/** All the models, by the function that each stands for. */
import { standardValue, TYPED_ARRAY_PROTOTYPE } from "../early/standard.ts";
import type { Machine } from "../machine.ts";
import { Spread, type Value } from "../state/values.ts";
import { arrayModels } from "./arrays.ts";
import { collectionModels } from "./collections.ts";
import { KEEP, type Model } from "./model.ts";
import { objectModels } from "./objects.ts";
import { pureModels } from "./pure.ts";

let tables:
  { readonly calls: Map<unknown, Model>; readonly constructions: Map<unknown, Model> } | undefined;

function getterAt(path: string): unknown {
  const [, holder, key] = /(.*)\.(.*)/.exec(path)!;
  return Object.getOwnPropertyDescriptor(standardValue(holder!) ?? TYPED_ARRAY_PROTOTYPE, key!)
    ?.get;
}

function index(): NonNullable<typeof tables> {
  const [calls, constructions] = [new Map<unknown, Model>(), new Map<unknown, Model>()];
  for (const [name, model] of Object.entries({
    ...pureModels(),
    ...arrayModels(),
    ...objectModels(),
    ...collectionModels(),
  })) {
    const [path, word] = name.split(" ").reverse() as [string, string?];
    const target = word === "get" ? getterAt(path) : standardValue(path);
    // An older engine lacks some of them.
    if (target) (word === "new" ? constructions : calls).set(target, model);
  }
  return { calls, constructions };
}

export const hasModel = (callee: Value): boolean => (tables ??= index()).calls.has(callee);

/** Gives the call's result, or `KEEP`. */
export function runModel(
  m: Machine,
  callee: Value,
  receiver: Value,
  args: readonly Value[],
  isNew: boolean,
): Value {
  const model = (tables ??= index())[isNew ? "constructions" : "calls"].get(callee);
  const hasSpread =
    callee !== Function.prototype.call && args.some((value) => value instanceof Spread);
  return model && !hasSpread ? model(m, receiver, args) : KEEP;
}
