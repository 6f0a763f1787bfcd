/**
 * Whether generators give the same code for as long as the files that they read stay the same. Under
 * `run` they would see each start's environment and clock, so one word that may lead there is enough
 * to say no.
 */
import { readFileSync } from "node:fs";
import { isBuiltin } from "node:module";
import { extname } from "node:path";
import { isFile } from "../../host/is-file.ts";
import { SCRIPT } from "../../host/dialects.ts";

const OUTSIDE_WORLD =
  /\b(process|Date|random|performance|crypto|fetch|WebSocket|navigator|Intl|Temporal|toLocale\w+|localeCompare|global(This)?|eval|Function|env)\b/;

/** What these read is among the dependencies. */
const WATCHED_MODULE = /^(node:)?(assert|buffer|fs|path|url)(\/|$)/;

const loadsOtherBuiltIn = (text: string): boolean =>
  [...text.matchAll(/(?:from|import|require)\s*\(?\s*["'`]([\w:/]+)["'`]/g)].some(
    ([, name]) => isBuiltin(name!) && !WATCHED_MODULE.test(name!),
  );

export const isRepeatable = (paths: readonly string[]): boolean =>
  paths.every((path) => {
    if (path.endsWith(".node")) return false;
    const isCode = SCRIPT.test(path) || !extname(path);
    if (!isCode || !isFile(path)) return true;
    const text = readFileSync(path, "utf8");
    return !OUTSIDE_WORLD.test(text) && !loadsOtherBuiltIn(text);
  });
