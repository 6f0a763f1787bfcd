/** Keeps compiled files from one run to the next. Whatever goes wrong with it costs only time. */
import { createHash, randomUUID } from "node:crypto";
import fs from "node:fs";
import { join } from "node:path";
import { buildId } from "./build-id.ts";
import { areCurrent, stampAll, type Stamps, type Tracked } from "./stamp.ts";
import { isUnfinishedConfig } from "./surroundings.ts";

export interface Slot {
  readonly folder: string;
  /** Entries of one name replace each other, so that edits do not fill the disk. */
  readonly name: unknown;
  /** All else that the value depends on, apart from its `dependencies` and this package. */
  readonly key: unknown;
}

interface Entry<Value> {
  readonly value: Value;
  readonly stamps: Stamps;
}

export const digest = (...parts: unknown[]): string =>
  createHash("sha256").update(JSON.stringify(parts)).digest("hex").slice(0, 32);

const WRITABLE_BY_OTHERS = 0o022;

/** An entry is code that will run, so nobody else may have written it. Windows has no such bits. */
function readOwnFile(path: string): string {
  const descriptor = fs.openSync(path, "r");
  try {
    const { uid, mode } = fs.fstatSync(descriptor);
    const isOwn = !process.geteuid || (uid === process.geteuid() && !(mode & WRITABLE_BY_OTHERS));
    return isOwn ? fs.readFileSync(descriptor, "utf8") : "";
  } finally {
    fs.closeSync(descriptor);
  }
}

/** The first line is a digest of the key and the rest, so a damaged entry is as good as none. */
function readEntry<Value>(path: string, key: string): Entry<Value> | undefined {
  try {
    const [seal, body] = readOwnFile(path).split("\n");
    return seal === digest(key, body) ? JSON.parse(body!) : undefined;
  } catch {
    return undefined;
  }
}

/** Other processes see the old entry or the new one, and never a part. */
function writeEntry(folder: string, path: string, key: string, entry: Entry<unknown>): void {
  const body = JSON.stringify(entry);
  const draft = `${path}.${randomUUID()}`;
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.writeFileSync(draft, `${digest(key, body)}\n${body}`, { flag: "wx", mode: 0o600 });
    fs.renameSync(draft, path);
  } catch {
    fs.rm(draft, { force: true }, () => {});
  }
}

/** Gives the stored value if nothing that it depends on has changed, and otherwise a new one. */
export function cached<Value extends Tracked>(slot: Slot | undefined, compute: () => Value): Value {
  if (!slot) return compute();
  const path = join(slot.folder, digest(slot.name));
  const key = digest(buildId(), slot.name, slot.key);
  const stored = readEntry<Value>(path, key);
  if (stored && areCurrent(stored.stamps)) return stored.value;

  const start = Date.now();
  const value = compute();
  if (!value.isVolatile && !value.dependencies.some(isUnfinishedConfig))
    writeEntry(slot.folder, path, key, { value, stamps: stampAll(value.dependencies, start) });
  return value;
}
