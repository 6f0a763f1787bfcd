import { requireFragment } from "../run.ts";
import { show as showFragment } from "../show.ts";
import type { Block, Code } from "../types.ts";

/** The residual source, laid out for reading. The code may be open. */
export const show = (code: Code<unknown, never> | Block<unknown, never>): string =>
  showFragment(requireFragment(code));
