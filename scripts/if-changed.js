// Spares a build whose files are as the last one left them. It goes by content: a checkout resets times.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const RECORDS = "node_modules/.cache/staged-js-build";

/** The files at these paths, or under them. */
export const filesAt = (...paths) =>
  paths
    .filter(existsSync)
    .flatMap((path) =>
      statSync(path).isDirectory()
        ? filesAt(...readdirSync(path).map((name) => join(path, name)))
        : path,
    );

function digest(files) {
  const hash = createHash("sha256");
  for (const file of files.toSorted()) hash.update(`\0${file}\0`).update(readFileSync(file));
  return hash.digest("hex");
}

/** `outputs` lists what `make` has written, so that a file that is lost or edited is made again. */
export async function ifChanged(name, { inputs, outputs }, make) {
  const path = join(RECORDS, name);
  // Taken first, so that an edit during the build is seen by the next one.
  const before = digest(inputs);
  const record = () => before + digest(outputs());
  if (existsSync(path) && readFileSync(path, "utf8") === record()) return;
  await make();
  mkdirSync(RECORDS, { recursive: true });
  writeFileSync(path, record());
}
