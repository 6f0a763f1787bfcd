/** The entries of this package that a library can take along, and where it keeps them. */
import { join } from "node:path";
import { isPackage, PACKAGE } from "../../host/package.ts";
import { OWN_FOLDER } from "./layout.ts";

export type Format = "esm" | "cjs";

/** The file for each entry. The first two share one, since nearly every module needs both. */
const FILES = {
  index: "runtime",
  internal: "runtime",
  flow: "flow",
  specialize: "specialize",
  link: "link",
  parse: "parse",
};

export type Entry = keyof typeof FILES;

/** The names that a library takes from an entry. */
export interface Need {
  readonly entry: Entry;
  readonly format: Format;
  /** Missing where the source does not show them. */
  readonly names: readonly string[] | undefined;
}

export function entryOf(specifier: string): Entry | undefined {
  if (specifier === PACKAGE) return "index";
  const name = specifier.slice(PACKAGE.length + 1);
  return isPackage(specifier) && Object.hasOwn(FILES, name) ? (name as Entry) : undefined;
}

export const fileOf = (entry: Entry): string => FILES[entry];

export const extensionOf = (format: Format): string => (format === "esm" ? ".mjs" : ".cjs");

export const runtimePath = (output: string, entry: Entry, format: Format): string =>
  join(output, OWN_FOLDER, fileOf(entry) + extensionOf(format));
