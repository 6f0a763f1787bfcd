import { gzipSync } from "node:zlib";

export const gzipped = (code: string): number => gzipSync(code, { level: 9 }).length;
