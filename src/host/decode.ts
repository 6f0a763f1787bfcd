/** The one place where bytes become text. */
import type * as encoding from "@exodus/bytes/encoding.js";
import { load } from "./load.ts";

export interface Decoding {
  /** For bytes with no byte-order mark. UTF-8 by default; an unknown name is a `RangeError`. */
  readonly encoding?: string;
  /** Whether bytes that are not of the encoding are a `TypeError`, or become U+FFFD. */
  readonly fatal: boolean;
}

/** As a browser does it. Node's own decoder heeds no UTF-16 mark, and some versions get windows-1252 wrong. */
export function decode(bytes: Uint8Array, { encoding: named, fatal }: Decoding): string {
  const { getBOMEncoding, TextDecoder }: typeof encoding = load("@exodus/bytes/encoding.js");
  return new TextDecoder(getBOMEncoding(bytes) ?? named, { fatal }).decode(bytes);
}
