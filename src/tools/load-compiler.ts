import type * as compiler from "./compiler.ts";
import { loadBuilt } from "../host/built-files.ts";

export const loadCompiler = (): typeof compiler => loadBuilt("compiler.cjs");
