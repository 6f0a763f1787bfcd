import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

// babel-jest's cache key knows the Babel config, but not the plugin's own code.
const plugin = createHash("sha1");
const dist = join(import.meta.dirname, "dist");
for (const file of readdirSync(dist, { recursive: true }).sort()) {
  if (file.endsWith(".cjs")) plugin.update(readFileSync(join(dist, file)));
}

export default {
  roots: ["test"],
  testMatch: ["**/*.test.[jt]s"],
  transform: { "\\.[jt]s$": ["babel-jest", { caller: { build: plugin.digest("hex") } }] },
  transformIgnorePatterns: ["/node_modules/", "<rootDir>/dist/"],
  testTimeout: 120_000,
};
