/**
 * `specialize`, for code that the build will write out.
 *
 * Guards and exits hold the early objects themselves, and residual code may name a library's private
 * parts, which no import reaches. Then the code stays as it is, and calls the library.
 */
import { requireFragment } from "../../runtime/run.ts";
import type { Fragment } from "../../runtime/model.ts";
import type { SpecializeOptions } from "../../specialize/index.ts";
import { forEachNode } from "../../specialize/polish/tree.ts";
import { specializeFragment } from "../../specialize/specialize.ts";
import type { Expansion, Reference } from "../../tree/expand.ts";
import { indexOf, textOf } from "../../tree/nodes.ts";
import { HOST } from "../protocol.ts";
import { describeData } from "./describe-data.ts";
import { isObject, ownEntries } from "./parts.ts";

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

function findObstacle(
  { root, references }: Expansion,
  persisted: readonly Reference[],
  hasExits: boolean,
): string | undefined {
  const used: Reference[] = [];
  forEachNode(root, (at) => {
    if (at.kind === "global") lateGlobals.add(textOf(at));
    else if (at.kind === "reference") used.push(references[indexOf(at)]!);
  });
  if (lateGlobals.delete(HOST)) return "it would unfold a function that the build has left out";
  if (hasExits) return "it would need guards, which the build cannot write";
  // What the bracket persists is written as it would be without `specialize`, and so are its members.
  const reachable = new Set(
    persisted.flatMap(({ value }) => [
      ...(dataIn(value) ?? [value]),
      ...(isObject(value) ? ownEntries(value).map(([, member]) => member) : []),
    ]),
  );
  const hidden = used.find(({ value, plug }) => !plug && !reachable.has(value));
  return hidden && `it would need \`${hidden.name}\`, which the build cannot import`;
}

export const specializeForBuild = (code: unknown, options?: SpecializeOptions): Fragment =>
  specializeFragment(requireFragment(code), options, { findObstacle });
