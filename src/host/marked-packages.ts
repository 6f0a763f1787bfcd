/** Which files the option `specialize` names: those of its packages, and of all that they depend on. */
import { existsSync, realpathSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { PACKAGE } from "./package.ts";
import { installedPackage, installedPath, nearestPackage, readManifest } from "./packages.ts";

/** The real folder in which Node would find a package. */
function findPackage(name: string, from: string): string | undefined {
  const folder = join(from, "node_modules", name);
  if (basename(from) !== "node_modules" && existsSync(join(folder, "package.json")))
    return realpathSync(folder);
  return from === dirname(from) ? undefined : findPackage(name, dirname(from));
}

/** Peers are left out: they belong to the application, and may be as large as React. */
function withDependencies(roots: readonly (string | undefined)[]): Set<string | undefined> {
  const folders = new Set(roots);
  for (const folder of folders) {
    if (!folder) continue;
    const { dependencies, optionalDependencies } = readManifest(folder) ?? {};
    for (const name of Object.keys({ ...dependencies, ...optionalDependencies }))
      if (name !== PACKAGE) folders.add(findPackage(name, folder));
  }
  return folders;
}

const known = new Map<string, Set<string | undefined>>();

/** The folders of the named packages as they are seen from a folder, and of their dependencies. */
function markedFrom(from: string, names: readonly string[]): Set<string | undefined> {
  const key = JSON.stringify([from, names]);
  if (!known.has(key)) {
    const own = nearestPackage(join(from, "package.json"), true);
    const roots = names.map((name) => findPackage(name, from));
    known.set(
      key,
      withDependencies([
        ...roots,
        names.includes(own?.manifest.name ?? "") ? own!.folder : undefined,
      ]),
    );
  }
  return known.get(key)!;
}

/** A linked package, such as a workspace's, lies outside node_modules and is known by its manifest. */
export function isInPackages(path: string | null | undefined, names: readonly string[]): boolean {
  if (!path || !names.length) return false;
  const installed = installedPackage(path);
  const linked = installed ? undefined : nearestPackage(path, true);
  if (names.includes(installed ?? linked?.manifest.name ?? "")) return true;
  const folder = installed
    ? path.slice(0, -installedPath(path)!.length) + installed
    : linked?.folder;
  if (!folder || !existsSync(folder)) return false;
  // A dependency may be hoisted above the package that needs it, which then only the project can see.
  return [folder, process.cwd()].some((from) => markedFrom(from, names).has(realpathSync(folder)));
}
