import { SlotKind } from "../format.ts";
import { toFragment } from "../quote.ts";
import type { Expression, Statements } from "../types.ts";

/**
 * About how many characters the code adds to the function that it is spliced into. A code value knows
 * its size, so this takes no walk over it.
 */
export const sizeOf = (code: Statements<unknown, never> | Expression<never>): number =>
  toFragment(code, SlotKind.STATEMENTS, "").size;
