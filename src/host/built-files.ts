/** The files that scripts/build.js writes. The entries load the large ones only when they need them. */
import { dirname, join, sep } from "node:path";
import { load } from "./load.ts";

/** This module is always in a chunk, one folder below those files. */
export const builtFile = (name: string): string => join(dirname(import.meta.dirname), name);

export const loadBuilt = <Exports>(name: string): Exports => load(builtFile(name));

export const isBuiltFile = (path: string): boolean => path.startsWith(builtFile(sep));
