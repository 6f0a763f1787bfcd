/** Node reads every file as UTF-8, and puts U+FFFD for the bytes that are not. */
import { existsSync, readFileSync } from "node:fs";
import { installedPath } from "../../host/packages.ts";
import { readSource } from "../../host/read-source.ts";

const REPLACEMENT = "\uFFFD";

/** The text of what a loader gave, or else of the file. */
export function decode(
  given: string | ArrayBuffer | NodeJS.TypedArray | null | undefined,
  filename: string,
): string {
  return typeof given === "string"
    ? given
    : new TextDecoder().decode(given ?? readFileSync(filename));
}

/** Both of its byte-order marks read as two bad bytes. */
export const isUtf16 = (text: string): boolean => text.startsWith(REPLACEMENT + REPLACEMENT);

/** Reads UTF-16 again, and refuses other encodings. A package's comments may be in any. */
export function repair(text: string, filename: string): string {
  if (!text.includes(REPLACEMENT) || !existsSync(filename)) return text;
  if (isUtf16(text)) return readSource(filename);
  // It throws unless the file really holds that character.
  if (!installedPath(filename)) readSource(filename);
  return text;
}
