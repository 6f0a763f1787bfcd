/**
 * Babel takes a plugin's dependencies before it has seen any file, so it has no way to pass on those of
 * a generator. Under a tool that caches Babel's output, a call that has some is refused.
 */
import { basename, dirname, relative } from "node:path";
import type { Program } from "@babel/types";
import { projectOf } from "../host/tsconfig.ts";
import type { Inputs } from "../at-build/protocol.ts";
import type { Source } from "../plugin/diagnostics.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isMember, keyOf } from "../plugin/syntax/shapes.ts";
import { walk } from "../plugin/syntax/walk.ts";

/** What a tool tells Babel of itself. */
export interface Caller {
  readonly name?: string;
  /** It follows `metadata.stagedJs`, whatever its name. */
  readonly tracksStagedJs?: boolean;
}

export interface CachingHost {
  readonly name: string;
  /** What to use in its place. */
  readonly entry: string;
}

const ENTRIES = new Map([
  ["babel-jest", "staged-js/jest"],
  ["babel-loader", "staged-js/webpack"],
  ["next-babel-turbo-loader", "staged-js/loader"],
  ["@rollup/plugin-babel", "staged-js/rollup"],
  ["@babel/register", "staged-js/register"],
  ["@babel/node", "staged-js/register"],
  ["metro", "`staged-js compile`"],
]);

export function cachingHostOf({ name = "", tracksStagedJs }: Caller): CachingHost | undefined {
  // Babel's own command keeps its output only while it watches, and says so to no plugin.
  if (
    name === "@babel/cli" &&
    process.argv.some((flag) => /^(--watch|-[a-z]*w[a-z]*)$/i.test(flag))
  )
    return { name: "babel --watch", entry: "`staged-js build --watch`" };
  const entry = ENTRIES.get(name);
  const hasNoCache = entry === "staged-js/register" && process.env.BABEL_DISABLE_CACHE;
  return entry && !tracksStagedJs && !hasNoCache ? { name, entry } : undefined;
}

/** The place for the error. It must be found before the calls are replaced. */
export function firstCallIn(program: Program): Node {
  let first: Node | undefined;
  walk(program, (node) => {
    if (isMember(node) && keyOf(node.property, node.computed) === "atBuild") first ??= node;
  });
  return first ?? program;
}

export function refuseUntracked(
  { name, entry }: CachingHost,
  { dependencies, isVolatile }: Inputs,
  call: Node,
  { filename = "", code = "", report }: Source,
): void {
  if (isVolatile) report(call, "untracked-dependency", "what buildMayUse lists", name, entry);
  if (!dependencies.size) return;
  const { files: tsconfigs } = projectOf(filename);
  // Every call depends on the files that say how it is compiled. One that the source names, as in
  // `import { version } from "./package.json"`, is data too.
  const isSetting = (path: string): boolean =>
    (basename(path) === "package.json" || tsconfigs.includes(path)) &&
    !code.includes(basename(path));
  const read = [...dependencies].find((path) => path !== filename && !isSetting(path));
  if (read)
    report(call, "untracked-dependency", relative(dirname(filename), read) || ".", name, entry);
}
