/** The package that a file is in, or would be in. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly browser?: unknown;
  readonly dependencies?: object;
  readonly optionalDependencies?: object;
  readonly peerDependencies?: object;
}

export function readManifest(folder: string): Manifest | undefined {
  const file = join(folder, "package.json");
  // Node reads it as UTF-8 too.
  return existsSync(file) ? JSON.parse(new TextDecoder().decode(readFileSync(file))) : undefined;
}

export function nearestPackage(
  path: string,
  needsName: boolean,
): { folder: string; manifest: Manifest } | undefined {
  const folder = dirname(path);
  if (folder === path || basename(folder) === "node_modules") return undefined;
  const manifest = readManifest(folder);
  return manifest && (manifest.name || !needsName)
    ? { folder, manifest }
    : nearestPackage(folder, needsName);
}

export const packageType = (path: string): string | undefined =>
  nearestPackage(path, false)?.manifest.type;

/** It can put another file in the place of any of the package's own. */
export const hasBrowserField = (path: string): boolean =>
  Boolean(nearestPackage(path, false)?.manifest.browser);

/** The path from the last node_modules, which begins with the package's name. */
export const installedPath = (path: string): string | undefined =>
  /^.*\/node_modules\/(.+)/.exec(path.replaceAll("\\", "/"))?.[1];

export const installedPackage = (path: string): string | undefined =>
  /^(@[^/]+\/)?[^/]+(?=\/)/.exec(installedPath(path) ?? "")?.[0];
