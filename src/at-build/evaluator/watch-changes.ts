/** Compares packages, globals and variables before and after a statement that runs only in the build. */
import { installedPackage } from "../../host/packages.ts";
import type { Watch } from "../protocol.ts";
import { isHostObject } from "./hidden-parts.ts";
import { isEsModule, type Loaded, type Modules } from "./modules.ts";
import { areSame, isObject, partsOf } from "./parts.ts";
import { standardPrototypes } from "./save-globals.ts";
import { Snapshot } from "./snapshot.ts";
import type { Variables } from "./variables.ts";

/** A snapshot does not look into the standard functions, so their properties are listed here. */
const withParts = (value: unknown): unknown[] =>
  isObject(value) && !isHostObject(value) ? [value, ...partsOf(value)] : [value];

/** A function of CommonJS may reach the other exports through `this`. */
function exportedAs(key: string | undefined, module: Loaded): unknown[] {
  if (key === undefined || !isEsModule(module)) return [module.exports];
  const exports = module.exports as Record<string, unknown>;
  return Object.hasOwn(exports, key) ? [exports[key]] : [];
}

/** Gives the function that ends the watch, with the index of the first to have changed, or -1. */
export function watchChanges(
  watches: readonly Watch[],
  variables: Variables,
  { loaded }: Modules,
): () => number {
  function valuesOf({ kind, name, key }: Watch): unknown[] {
    if (kind === "variable")
      return variables.all.filter(({ spot }) => spot === name).map(({ read }) => read());
    if (kind === "package")
      return [...loaded.values()]
        .filter(({ id }) => installedPackage(id) === name)
        .flatMap((module) => exportedAs(key, module));
    const owners = name === "prototype" ? standardPrototypes() : [Reflect.get(globalThis, name)];
    return owners.flatMap(withParts);
  }

  const before = watches.map(valuesOf);
  const snapshot = new Snapshot({
    exact: before.filter((_, index) => watches[index]!.isExact).flat(),
    deep: before.flat(),
  });
  return () => {
    const hasChanged = snapshot.compare();
    return before.findIndex(
      (values, index) => !areSame(values, valuesOf(watches[index]!)) || hasChanged(values),
    );
  };
}
