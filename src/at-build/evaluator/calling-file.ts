/**
 * What a generator gets when it imports the file that calls it. Under `run` that file would be part way
 * through, so its exports are the slice's variables.
 */
import { isPeeking } from "./snapshot.ts";

/** `offers` is filled once the slice's imports have loaded. An export that is not in it needs the whole file. */
export function exportsOfCaller(
  names: readonly string[],
  offers: ReadonlyMap<string, () => unknown>,
  loadWhole: () => unknown,
): object {
  function read(name: string): unknown {
    // To read one is to ask for it, and the evaluator's own look at a module must not do that.
    if (isPeeking()) return undefined;
    return offers.has(name) ? offers.get(name)!() : (loadWhole() as Record<string, unknown>)[name];
  }
  const getters = names.map((name) => [name, { get: () => read(name), enumerable: true }]);
  return Object.create(null, { ...Object.fromEntries(getters), __esModule: { value: true } });
}
