/** npm run bench [-- SUITE…]. Each suite has a process to itself, so that none warms V8 for another. */
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join, parse } from "node:path";
import { NOTATION } from "./report.ts";

const folder = join(import.meta.dirname, "suites");
const suites = readdirSync(folder)
  .filter((file) => file.endsWith(".ts"))
  .map((file) => parse(file).name);
const requested = process.argv.slice(2);

const unknown = requested.find((name) => !suites.includes(name));
if (unknown) {
  console.error(`No suite is named ${unknown}. Suites: ${suites.join(", ")}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n${NOTATION}`);
for (const name of requested.length ? requested : suites) {
  const command = ["--expose-gc", "--import", "staged-js/register", join(folder, `${name}.ts`)];
  if (spawnSync(process.execPath, command, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
