import type * as compiler from "./compiler.ts";
import { loadBuilt } from "./lazy.ts";

export const loadCompiler = (): typeof compiler => loadBuilt("compiler.cjs");
