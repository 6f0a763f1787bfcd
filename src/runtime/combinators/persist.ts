import { persist as reference } from "../data.ts";
import type { Code } from "../types.ts";
import { asCode } from "./parts.ts";

/**
 * Code that gives this very value, as naming it in a bracket does. It also takes code and generators,
 * whose names in a bracket would be a forgotten escape.
 */
export const persist = <T>(value: T): Code<T> => asCode(reference(value));
