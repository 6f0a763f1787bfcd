/**
 * Finds the files that imports name. A build checks one file at a time, and each check passes through
 * many of the same imports, so an answer is kept until one of the paths behind it changes.
 */
import { resolverFor, type Resolver } from "../../host/resolver.ts";
import { isRelative } from "../../host/specifiers.ts";
import { keyOfSettings, type View } from "../../host/view.ts";
import { entry } from "../../tree/memo.ts";
import { versionOf } from "./versions.ts";

export interface Settings {
  readonly view?: View;
  /** The plugin's option. */
  readonly alias?: Readonly<Record<string, string>>;
}

export interface Resolution {
  readonly found: string | undefined;
  /** The paths that were tried in vain. */
  readonly missing: readonly string[];
  /** The tsconfig files that had a say, with their versions. */
  readonly configs: ReadonlyMap<string, string | undefined>;
}

const kept = new Map<string, Map<string, Resolution>>();

function search(resolver: Resolver, specifier: string, importer: string): Resolution {
  const missing = new Set<string>();
  const found = resolver.resolve(specifier, importer, true, missing);
  const configs = isRelative(specifier) ? [] : resolver.projectOf(importer).files;
  return {
    found,
    missing: [...missing].filter((path) => versionOf(path) === undefined),
    configs: new Map(configs.map((path) => [path, versionOf(path)])),
  };
}

/** The result looks at each path only once, so it serves for one check. */
export function resolutionsFor({
  view = {},
  alias = {},
}: Settings): (specifier: string, importer: string) => Resolution {
  const resolver = resolverFor(view, alias);
  const resolutions = entry(kept, keyOfSettings(view, alias), () => new Map<string, Resolution>());
  const versions = new Map<string, string | undefined>();
  const versionNow = (path: string): string | undefined =>
    entry(versions, path, () => versionOf(path));
  const isCurrent = ({ found, missing, configs }: Resolution): boolean =>
    (found === undefined || versionNow(found) !== undefined) &&
    missing.every((path) => versionNow(path) === undefined) &&
    [...configs].every(([path, version]) => versionNow(path) === version);

  return (specifier, importer) => {
    const key = `${importer}\0${specifier}`;
    const known = resolutions.get(key);
    if (!known || !isCurrent(known)) resolutions.set(key, search(resolver, specifier, importer));
    return resolutions.get(key)!;
  };
}
