/** The one place where source files become text. */
import { readFileSync, statSync } from "node:fs";

function encodingOf([first, second]: Uint8Array): string {
  if (first === 0xff && second === 0xfe) return "utf-16le";
  return first === 0xfe && second === 0xff ? "utf-16be" : "utf-8";
}

/** Drops a byte-order mark, and refuses bytes that would silently change a string or a name. */
export function readSource(path: string): string {
  if (statSync(path).isDirectory()) throw new Error(`${path}: This is a folder.`);
  const bytes = readFileSync(path);
  try {
    return new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes).replace(/\r\n/g, "\n");
  } catch {
    const lines = bytes.toString().split("\n");
    const line = lines.findIndex((text) => text.includes("\uFFFD")) + 1;
    throw new SyntaxError(`${path}:${line}: This is not UTF-8. Save the file as UTF-8.`);
  }
}
