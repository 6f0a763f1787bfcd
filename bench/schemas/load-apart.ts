import { loaders, type Copies } from "../interpreters/load.ts";
import { mapValues } from "../map-values.ts";

/** zod keeps its settings and messages on globals, where one copy would find the other's. */
const ZOD_GLOBALS = ["__zod_globalConfig", "__zod_globalRegistry"];

/** A validator as it is and marked, with no state in common. */
export async function loadApart<Library>(name: string, entry?: string): Promise<Copies<Library>> {
  return mapValues(await loaders<Library>(name, entry), (load) => {
    for (const key of ZOD_GLOBALS) Reflect.deleteProperty(globalThis, key);
    return load();
  });
}
