/**
 * A bundler's watcher may miss a link that is pointed elsewhere, or a file that appears. Such paths are
 * polled here, and the bundler watches a file in their place, which is written when one of them changes.
 */
import { existsSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { PACKAGE } from "../../host/package.ts";
import { installedPath } from "../../host/packages.ts";
import { stampOf } from "../../host/stamp.ts";

const POLL_MILLISECONDS = 250;

const stamps = new Map<string, string>();
let standIn: string | undefined;

/** pnpm's links do not count: they move with the package's version, which a bundler does follow. */
export function isLinked(path: string): boolean {
  const real = existsSync(path) ? realpathSync(path) : path;
  return real !== path && !installedPath(real);
}

function startPolling(): string {
  const folder = realpathSync(mkdtempSync(join(tmpdir(), `${PACKAGE}-`)));
  process.on("exit", () => rmSync(folder, { recursive: true, force: true }));
  const file = join(folder, "changed");
  writeFileSync(file, "");
  setInterval(() => {
    const changed = [...stamps].filter(([path, stamp]) => stampOf(path) !== stamp);
    for (const [path] of changed) stamps.set(path, stampOf(path));
    // A cleaner of temporary files may have removed the folder, and that must not end the watcher.
    if (changed.length && existsSync(folder)) writeFileSync(file, `${Date.now()}`);
  }, POLL_MILLISECONDS).unref();
  return file;
}

/** The file to watch for these paths, if there are any. */
export function standInFor(paths: readonly string[]): string[] {
  for (const path of paths) if (!stamps.has(path)) stamps.set(path, stampOf(path));
  return paths.length ? [(standIn ??= startPolling())] : [];
}
