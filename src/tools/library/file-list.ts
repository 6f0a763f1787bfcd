/** The list in a built folder of what was written there, with each file's fingerprint. */
import { readFileSync } from "node:fs";
import { join, relative, sep } from "node:path";
import { isFile } from "../../host/is-file.ts";
import { PACKAGE } from "../../host/package.ts";
import { fingerprint } from "../cli/fingerprints.ts";
import { bytesOf, type Content, type Delivery } from "../cli/outputs.ts";

export const FILE_LIST = `.${PACKAGE}-files`;

/** The files with their list, which comes last, and what the list that is there now tells. */
export function withFileList(
  files: ReadonlyMap<string, Content>,
  folder: string,
): Omit<Delivery, "dependencies" | "warnings"> {
  const list = join(folder, FILE_LIST);
  const entries = (isFile(list) ? readFileSync(list, "utf8") : "").matchAll(/^(.+) ([0-9a-f]+)$/gm);
  // After a merge, a file may be listed twice.
  const known = Array.from(entries, ([, name, print]) => [join(folder, name!), print] as const);
  const prints = new Set(known.map((entry) => entry.join()));
  const lines = Array.from(
    files,
    ([path, content]) =>
      `${relative(folder, path).replaceAll(sep, "/")} ${fingerprint(bytesOf(content))}\n`,
  );
  return {
    folder,
    files: new Map([...files, [list, lines.sort().join("")]]),
    isOwn: (path, bytes) => path === list || prints.has([path, fingerprint(bytes)].join()),
    earlier: [...new Set(known.map(([path]) => path))].filter(
      (path) => !files.has(path) && path !== list,
    ),
  };
}
