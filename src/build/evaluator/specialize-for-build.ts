/**
 * `specialize`, for code that the build will write out.
 *
 * Residual code may name a library's private parts, which no import reaches. A copy of a table that is
 * only read does as well. For anything else the code stays as it is, and calls the library.
 */
import { requireFragment } from "../../runtime/run.ts";
import type { Fragment } from "../../runtime/model.ts";
import type { SpecializeOptions } from "../../specialize/index.ts";
import { specializeFragment, type Leftovers } from "../../specialize/specialize.ts";
import { describeData } from "./describe-data.ts";
import { isObject, ownEntries } from "./snapshot.ts";

/** With its parts, unless one of them is no data. */
function dataIn(root: unknown): Set<unknown> | undefined {
  const found = new Set([root]);
  for (const value of found) {
    const recipe = describeData(value);
    if (typeof recipe === "string") return undefined;
    for (const part of recipe.parts) found.add(part.value);
  }
  return found;
}

/** The globals that specialized code reads late. Some stand for variables that the slice has left out. */
export const lateGlobals = new Set<string>();

function findObstacle({
  persisted,
  references,
  globals,
  hasIdentity,
}: Leftovers): string | undefined {
  for (const name of globals) lateGlobals.add(name);
  // What the bracket persists is written as it would be without `specialize`, and so are its members.
  const reachable = new Set(
    persisted.flatMap((root) => [
      ...(dataIn(root) ?? [root]),
      ...(isObject(root) ? ownEntries(root).map(([, member]) => member) : []),
    ]),
  );
  const hidden = references.find(
    ({ value }) => !reachable.has(value) && (!dataIn(value) || hasIdentity(value)),
  );
  return hidden && `it would need \`${hidden.name}\`, which the build cannot import`;
}

export const specializeForBuild = (code: unknown, options?: SpecializeOptions): Fragment =>
  specializeFragment(requireFragment(code), options, { findObstacle });
