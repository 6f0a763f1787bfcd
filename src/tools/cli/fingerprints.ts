/**
 * How a command knows its own files. The proof travels with them, so it holds in a fresh clone:
 * `build` lists the fingerprints in its folder, and `compile` puts one in each file.
 */
import { createHash } from "node:crypto";
import { PACKAGE } from "../../host/package.ts";

const LENGTH = 16;

/** Git may change the line endings of text. */
export const fingerprint = (content: Buffer | string): string =>
  createHash("sha256")
    .update(Buffer.from(content).toString("latin1").replaceAll("\r\n", "\n"), "latin1")
    .digest("hex")
    .slice(0, LENGTH);

/** In a text, the last of these is followed by the fingerprint of all the rest. */
export const SIGNATURE = `Written by ${PACKAGE}, unchanged while it matches `;

const endOfSignature = (text: string): number => text.lastIndexOf(SIGNATURE) + SIGNATURE.length;

export function sign(text: string): string {
  const end = endOfSignature(text);
  return text.slice(0, end) + fingerprint(text) + text.slice(end);
}

export function isSigned(text: string): boolean {
  const end = endOfSignature(text);
  return text.includes(SIGNATURE) && sign(text.slice(0, end) + text.slice(end + LENGTH)) === text;
}
