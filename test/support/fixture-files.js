import { existsSync, readdirSync, readFileSync } from "node:fs";
import { resolve } from "node:path";

/** Tests run from the repository's root. */
const FOLDER = resolve("fixtures");

export const fixturePath = (name, file) => resolve(FOLDER, name, file);

export const fixtureNames = readdirSync(FOLDER, { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map((entry) => entry.name);

export const sourcePath = (name) =>
  ["source.js", "source.ts"].map((file) => fixturePath(name, file)).find(existsSync);

export function expectedText(name, file) {
  const path = fixturePath(name, file);
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}
