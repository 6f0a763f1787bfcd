/** Source maps: the one that a file came with, and those of the steps that it goes through here. */
import { readFileSync } from "node:fs";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import type remapping from "@jridgewell/remapping";
import { load } from "./load.ts";

/** Its sources are absolute paths, or URLs that name no file. */
export interface SourceMap {
  version: number;
  sources: string[];
  sourcesContent?: string[];
  names: string[];
  mappings: string;
  sourceRoot?: string;
}

/** Only other comments may follow it, so it cannot be in a string. */
const LAST_COMMENT = /^\/\/[#@] sourceMappingURL=([^\s'"`]+)(?:\s*\n\/\/[#@] .*)*\s*$/;

const URL_SCHEME = /^[a-z][\w+.-]+:/i;

export function withAbsoluteSources(map: SourceMap, folder: string): SourceMap {
  const sources = map.sources.map((name) => {
    const source = map.sourceRoot && !URL_SCHEME.test(name) ? `${map.sourceRoot}/${name}` : name;
    if (source.startsWith("file:")) return fileURLToPath(source);
    return URL_SCHEME.test(source) ? source : resolve(folder, source);
  });
  return { ...map, sources, sourceRoot: undefined };
}

function readMap(url: string, filename: string): SourceMap | undefined {
  try {
    const [, isBase64, data] = /^data:[^,]*?(;base64)?,(.*)/.exec(url) ?? [];
    const path = data ? filename : resolve(dirname(filename), decodeURIComponent(url));
    const json = !data
      ? readFileSync(path, "utf8")
      : isBase64
        ? Buffer.from(data, "base64").toString()
        : decodeURIComponent(data);
    const map = JSON.parse(json) as SourceMap;
    return typeof map.mappings === "string" ? withAbsoluteSources(map, dirname(path)) : undefined;
  } catch {
    // Many packages name a map that they do not publish.
    return undefined;
  }
}

/** The source without the comment that names its map, and a function that reads that map. */
export function splitOffMap(
  source: string,
  filename: string,
): [string, () => SourceMap | undefined] {
  const start = source.lastIndexOf("sourceMappingURL=") - "//# ".length;
  const url = start < 0 ? undefined : LAST_COMMENT.exec(source.slice(start))?.[1];
  return url ? [source.slice(0, start), () => readMap(url, filename)] : [source, () => undefined];
}

/** `later` maps into the text of `filename`, and maybe other files. `earlier` maps that text further back. */
export function compose(
  later: SourceMap,
  earlier: SourceMap | undefined,
  filename: string,
): SourceMap {
  if (!earlier) return later;
  const remap: typeof remapping = load("@jridgewell/remapping");
  // It would take the paths for URLs, and so it gets their indexes.
  const paths = [...new Set([...later.sources, ...earlier.sources])];
  const numbered = (map: SourceMap) => ({
    ...map,
    version: 3 as const,
    sources: map.sources.map((path) => `${paths.indexOf(path)}`),
  });
  const { sources, sourcesContent, names, mappings } = remap(numbered(later), (index, { depth }) =>
    depth === 1 && paths[Number(index)] === filename ? numbered(earlier) : null,
  );
  return {
    version: 3,
    sources: sources.map((index) => paths[Number(index)]!),
    sourcesContent: sourcesContent as string[],
    names,
    mappings: mappings as string,
  };
}
