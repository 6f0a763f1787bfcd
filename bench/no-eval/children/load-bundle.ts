import { pathToFileURL } from "node:url";
import type { Evaluate } from "../../interpreters/libraries.ts";

export type Calls = Record<string, Evaluate>;

export const loadBundle = async (path: string): Promise<Calls> =>
  (await import(pathToFileURL(path).href)).calls;
