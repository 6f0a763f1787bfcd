/** A compiled module as files, whose bytes do not depend on the folder that the project is in. */
import { realpathSync } from "node:fs";
import { basename, dirname, isAbsolute, join, resolve } from "node:path";
import { specifierOf } from "../../host/specifiers.ts";
import { mapComment } from "../map-comment.ts";
import type { Transformed } from "../transform-source.ts";

/** The file's real path, as the paths of its sources are, though it may not exist yet. */
export function realPlace(path: string): string {
  try {
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return join(realPlace(dirname(path)), basename(path));
  }
}

/** The text of the module, and of its map if it has one, by their paths. */
export function withItsMap(
  { code, map }: Pick<Transformed, "code" | "map">,
  source: { readonly path: string; readonly text: string },
  output: string,
  mapFields = {},
): Map<string, string> {
  if (!map) return new Map([[output, `${code}\n`]]);
  const file = basename(output);
  const sources = map.sources.map((path) => (isAbsolute(path) ? specifierOf(path, output) : path));
  const sourcesContent = map.sources.map((path, index) =>
    resolve(path) === source.path ? source.text : map.sourcesContent?.[index],
  );
  return new Map([
    [output, `${code}${mapComment(`${encodeURIComponent(file)}.map`)}\n`],
    [
      `${output}.map`,
      `${JSON.stringify({ ...map, file, sources, sourcesContent, ...mapFields })}\n`,
    ],
  ]);
}
