import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { builtFile } from "./built-files.ts";

/** The CommonJS files hold all of the code. A version would miss a patched or linked package. */
const ownFiles = (): string[] =>
  [builtFile("."), builtFile("chunks")].flatMap((folder) =>
    readdirSync(folder)
      .filter((name) => name.endsWith(".cjs"))
      .map((name) => join(folder, name)),
  );

/** `require.resolve` would take longer, and a package need not export its manifest. */
function manifestsOfDependencies(): string[] {
  const manifest = builtFile("../package.json");
  const folders = createRequire(manifest).resolve.paths("any-package")!;
  return Object.keys(JSON.parse(readFileSync(manifest, "utf8")).dependencies).flatMap(
    (name) => folders.map((folder) => join(folder, name, "package.json")).find(existsSync) ?? [],
  );
}

let id: string | undefined;

/** Changes with this package's code, the versions of its dependencies, and that of Node. */
export function buildId(): string {
  if (id) return id;
  const hash = createHash("sha1").update(process.version);
  for (const path of [...ownFiles(), ...manifestsOfDependencies()]) hash.update(readFileSync(path));
  return (id = hash.digest("hex"));
}
