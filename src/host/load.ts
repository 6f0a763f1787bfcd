import { createRequire } from "node:module";

/** Loads a dependency when it is first needed. Most files need few of them, and each start pays for what it loads. */
export const load = createRequire(import.meta.url);
