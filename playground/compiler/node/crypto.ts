/** As much of `node:crypto` as the plugin uses. */
import { sha256 } from "@noble/hashes/sha2.js";
import { bytesToHex, utf8ToBytes } from "@noble/hashes/utils.js";

export const createHash = (_algorithm: "sha256") => ({
  update: (text: string) => ({
    digest: (_encoding: "hex"): string => bytesToHex(sha256(utf8ToBytes(text))),
  }),
});
