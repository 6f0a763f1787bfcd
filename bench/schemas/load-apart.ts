import { loaders, type Copies } from "../interpreters/load.ts";
import { mapValues } from "../map-values.ts";
import { forgetZodGlobals } from "./zod-globals.ts";

/** A validator as it is and marked, with no state in common. */
export async function loadApart<Library>(name: string, entry?: string): Promise<Copies<Library>> {
  return mapValues(await loaders<Library>(name, entry), (load) => {
    forgetZodGlobals();
    return load();
  });
}
