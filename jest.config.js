import { createHash } from "node:crypto";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";

// babel-jest's cache key knows the Babel config, but neither the plugin's own code nor the
// generators that `run.atBuild` imports.
const inputs = createHash("sha1");
for (const folder of ["dist", "examples", "test/support"]) {
  const path = join(import.meta.dirname, folder);
  for (const file of readdirSync(path, { recursive: true }).sort()) {
    if (/\.[jt]s$/.test(file)) inputs.update(readFileSync(join(path, file)));
  }
}

export default {
  roots: ["test"],
  testMatch: ["**/*.test.[jt]s"],
  testPathIgnorePatterns: ["/node_modules/", "<rootDir>/test/(large|toolchains)/"],
  transform: { "\\.[jt]s$": ["babel-jest", { caller: { inputs: inputs.digest("hex") } }] },
  transformIgnorePatterns: ["/node_modules/", "<rootDir>/dist/"],
  maxWorkers: "100%",
  testTimeout: 300_000,
};
