/** Compares the files that a command has made with those on the disk, and writes them. */
import { mkdirSync, readFileSync, renameSync, rmSync, statSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { isFile } from "../../host/is-file.ts";

/** Bytes are a copy of some file, whose mode comes with them. */
export type Content = string | { readonly bytes: Buffer; readonly mode: number };

export interface Outputs {
  readonly files: ReadonlyMap<string, Content>;
  /** What was read, or looked for. */
  readonly dependencies: readonly string[];
  readonly warnings: readonly string[];
}

/** Git may have changed the line endings of text. */
function isCurrent(path: string, content: Content): boolean {
  if (!isFile(path)) return false;
  const bytes = readFileSync(path);
  return typeof content === "string"
    ? bytes.toString().replace(/\r\n/g, "\n") === content
    : bytes.equals(content.bytes);
}

export const staleFiles = ({ files }: Outputs): string[] =>
  [...files].filter(([path, content]) => !isCurrent(path, content)).map(([path]) => path);

/** The same for every path to one file. */
function identityOf(path: string): string | undefined {
  const stats = isFile(path) ? statSync(path, { bigint: true }) : undefined;
  return stats && `${stats.dev} ${stats.ino}`;
}

function writeDraft(draft: string, path: string, content: Content): void {
  mkdirSync(dirname(path), { recursive: true });
  const old = statSync(path, { throwIfNoEntry: false });
  if (old?.isDirectory()) throw new Error(`${path} is a folder, so it cannot be written.`);
  if (typeof content !== "string")
    return writeFileSync(draft, content.bytes, { mode: content.mode });
  writeFileSync(draft, content, { mode: old?.mode ?? (content.startsWith("#!") ? 0o777 : 0o666) });
}

/** Each file is written beside its place and then moved, so that a failure leaves the old ones whole. */
export function write(outputs: Outputs): void {
  const inputs = new Set(outputs.dependencies.map(identityOf).filter(Boolean));
  for (const path of outputs.files.keys()) {
    if (inputs.has(identityOf(path)))
      throw new Error(`${path} is one of the inputs. Choose another output.`);
  }
  const drafts = staleFiles(outputs).map((path) => [`${path}.${process.pid}.tmp`, path] as const);
  try {
    for (const [draft, path] of drafts) writeDraft(draft, path, outputs.files.get(path)!);
    for (const [draft, path] of drafts) renameSync(draft, path);
  } finally {
    for (const [draft] of drafts) if (isFile(draft)) rmSync(draft);
  }
}
