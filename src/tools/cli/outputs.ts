/**
 * Puts a command's files on the disk. It replaces or removes only a file that it wrote itself and that is
 * unchanged since, and it checks every file before it touches any.
 */
import fs from "node:fs";
import { dirname, join, relative } from "node:path";
import { isFile } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { isInside } from "../../host/specifiers.ts";
import type { Tracked } from "../../host/stamp.ts";
import { fingerprint } from "./fingerprints.ts";

/** Bytes are a copy of some file, whose mode comes with them. */
export type Content = string | { readonly bytes: Buffer; readonly mode: number };

export interface Outputs extends Tracked {
  readonly files: ReadonlyMap<string, Content>;
  readonly warnings: readonly string[];
}

/** What a command has made, and what it knows of its earlier work. */
export interface Delivery extends Outputs {
  /** The real path of the folder that holds every file. */
  readonly folder: string;
  /** Whether a file is as an earlier run wrote it. */
  readonly isOwn: (path: string, bytes: Buffer) => boolean;
  /** What an earlier run wrote, and this one does not. */
  readonly earlier: readonly string[];
}

export const bytesOf = (content: Content): Buffer =>
  typeof content === "string" ? Buffer.from(content) : content.bytes;

/** Nothing can be below a file. */
function entryAt(path: string): fs.BigIntStats | undefined {
  try {
    return fs.lstatSync(path, { bigint: true, throwIfNoEntry: false });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ENOTDIR") throw error;
  }
}

/** The same for every path to one file. */
function identityOf(path: string): string | undefined {
  const stats = isFile(path) ? fs.statSync(path, { bigint: true }) : undefined;
  return stats && `${stats.dev} ${stats.ino}`;
}

/** The folders between `folder` and a path in it, innermost first. */
const foldersAbove = (path: string, folder: string): string[] =>
  dirname(path) === folder ? [] : [dirname(path), ...foldersAbove(dirname(path), folder)];

function refuse(path: string, what: string): never {
  throw new Error(
    `${relative("", path)} ${what}. Move or delete it, or choose another output. Nothing was written.`,
  );
}

function isCurrent(path: string, content: Content): boolean {
  if (!entryAt(path)?.isFile()) return false;
  const bytes = fs.readFileSync(path);
  return typeof content === "string"
    ? fingerprint(bytes) === fingerprint(content)
    : bytes.equals(content.bytes);
}

export interface Changes {
  readonly written: readonly string[];
  readonly removed: readonly string[];
}

export function findChanges({ files, folder, earlier, isOwn, dependencies }: Delivery): Changes {
  const inputs = new Set(dependencies.map(identityOf));
  const removed = earlier.filter(
    (path) =>
      path !== folder &&
      isInside(path, folder) &&
      foldersAbove(path, folder).every((above) => entryAt(above)?.isDirectory()) &&
      entryAt(path)?.isFile() &&
      !inputs.has(identityOf(path)) &&
      isOwn(path, fs.readFileSync(path)),
  );
  // Where names ignore case, a file that was renamed is the one that is removed.
  const going = new Set(removed.map(identityOf));
  const written = [...files.keys()].filter(
    (path) => !isCurrent(path, files.get(path)!) || going.has(identityOf(path)),
  );
  return { written, removed };
}

function check(
  { files, folder, isOwn, dependencies }: Delivery,
  { written, removed }: Changes,
): void {
  const inputs = new Set(dependencies.map(identityOf).filter(Boolean));
  const going = new Set(removed.map(identityOf));
  const goes = (path: string): boolean => {
    const entry = entryAt(path)!;
    if (!entry.isDirectory()) return entry.isFile() && going.has(identityOf(path));
    const names = fs.readdirSync(path);
    return names.length > 0 && names.every((name) => goes(join(path, name)));
  };
  for (const path of files.keys()) {
    if (inputs.has(identityOf(path)))
      throw new Error(`${relative("", path)} is one of the inputs. Choose another output.`);
    for (const above of foldersAbove(path, folder).reverse()) {
      const entry = entryAt(above);
      if (entry && !entry.isDirectory() && !goes(above))
        refuse(
          above,
          entry.isSymbolicLink()
            ? "is a link, which may lead out of the output"
            : "is a file, where the output has a folder",
        );
    }
  }
  for (const path of written) {
    const entry = entryAt(path);
    if (!entry || goes(path)) continue;
    if (!entry.isFile())
      refuse(
        path,
        `is a ${entry.isDirectory() ? "folder" : "link or device"}, where the output has a file`,
      );
    if (!isOwn(path, fs.readFileSync(path)))
      refuse(path, `was not written by this version of ${PACKAGE}, or has been changed since`);
  }
  for (const path of [...written, ...removed]) {
    const existing = [...foldersAbove(path, folder), folder].find((above) =>
      entryAt(above)?.isDirectory(),
    );
    if (existing) fs.accessSync(existing, fs.constants.W_OK);
  }
}

function modeFor(path: string, content: Content): number {
  if (typeof content !== "string") return content.mode;
  const old = entryAt(path);
  return old?.isFile() ? Number(old.mode) : content.startsWith("#!") ? 0o777 : 0o666;
}

/** The files are written apart and then moved, so that a full disk leaves the old ones whole. */
export function write(delivery: Delivery): void {
  const { files, folder } = delivery;
  const changes = findChanges(delivery);
  check(delivery, changes);
  const { written, removed } = changes;
  if (!written.length && !removed.length) return;

  fs.mkdirSync(folder, { recursive: true });
  const drafts = fs.mkdtempSync(join(folder, `.${PACKAGE}-`));
  try {
    written.forEach((path, index) => {
      const content = files.get(path)!;
      fs.writeFileSync(join(drafts, `${index}`), bytesOf(content), {
        mode: modeFor(path, content),
      });
    });
    for (const path of removed) {
      fs.rmSync(path);
      for (const above of foldersAbove(path, folder))
        if (!fs.readdirSync(above).length) fs.rmdirSync(above);
    }
    written.forEach((path, index) => {
      fs.mkdirSync(dirname(path), { recursive: true });
      fs.renameSync(join(drafts, `${index}`), path);
    });
  } finally {
    fs.rmSync(drafts, { recursive: true });
  }
}
