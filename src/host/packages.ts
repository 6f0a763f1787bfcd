/** The package that a file is in, or would be in. */
import { existsSync, readFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";

interface Manifest {
  readonly name?: string;
  readonly type?: string;
  readonly browser?: unknown;
}

function nearestManifest(path: string, needsName: boolean): Manifest | undefined {
  const folder = dirname(path);
  if (folder === path || basename(folder) === "node_modules") return undefined;
  const file = join(folder, "package.json");
  const manifest: Manifest | undefined = existsSync(file)
    ? JSON.parse(readFileSync(file, "utf8").replace(/^\uFEFF/, ""))
    : undefined;
  return manifest && (manifest.name || !needsName) ? manifest : nearestManifest(folder, needsName);
}

export const packageType = (path: string): string | undefined => nearestManifest(path, false)?.type;

/** It can put another file in the place of any of the package's own. */
export const hasBrowserField = (path: string): boolean =>
  Boolean(nearestManifest(path, false)?.browser);

/** The path from the last node_modules, which begins with the package's name. */
export const installedPath = (path: string): string | undefined =>
  /^.*\/node_modules\/(.+)/.exec(path.replaceAll("\\", "/"))?.[1];

export const installedPackage = (path: string): string | undefined =>
  /^(@[^/]+\/)?[^/]+(?=\/)/.exec(installedPath(path) ?? "")?.[0];

/** A linked package, such as a workspace's, lies outside node_modules and is known by its manifest. */
export function isInPackages(path: string | null | undefined, names: readonly string[]): boolean {
  if (!path || !names.length) return false;
  return names.includes(installedPackage(path) ?? nearestManifest(path, true)?.name ?? "");
}
