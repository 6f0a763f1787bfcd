/** Most files never import the package, so the compiler loads only when one does. */
import { createRequire } from "node:module";
import { dirname, join } from "node:path";
import type * as compiler from "./compiler.ts";

export const PACKAGE = "staged-js";

const require = createRequire(import.meta.url);

/** A file that scripts/build.js writes. This module is always in a chunk, one folder below it. */
export const builtFile = (name: string): string => join(dirname(import.meta.dirname), name);

export const loadCompiler = (): typeof compiler => require(builtFile("compiler.cjs"));

const SPECIFIER = /["'`]staged-js["'`]/;

export const importsPackage = (source: string): boolean =>
  source.includes(PACKAGE) && SPECIFIER.test(source);
