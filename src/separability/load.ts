/** The check is large and off by default, so it loads when it is first called. */
import { loadBuilt } from "../host/built-files.ts";
import type * as separability from "./index.ts";

export const loadSeparability = (): typeof separability => loadBuilt("separability.cjs");

export const checkSeparability: typeof separability.checkSeparability = (...args) =>
  loadSeparability().checkSeparability(...args);
