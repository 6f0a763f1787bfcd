// Where the steps leave their files. They stay after a run, so that a failure can be looked into.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { dirname, resolve } from "node:path";

/** Inside the package, so that the compiled files can import it by name. */
export const pathTo = (...parts) => resolve("tmp/toolchains", ...parts);

export const read = (path) => readFileSync(pathTo(path), "utf8");

export function write(path, text) {
  mkdirSync(dirname(pathTo(path)), { recursive: true });
  writeFileSync(pathTo(path), text);
}

export const readJson = (path) => JSON.parse(read(path));
export const writeJson = (path, value) => write(path, JSON.stringify(value, null, 2));
