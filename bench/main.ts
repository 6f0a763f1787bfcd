/**
 * npm run bench [-- SUITE[:PART]…]. Each suite has a process to itself, so that none warms V8 for
 * another. A suite that has parts gets those that are named as its arguments.
 */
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

const unknown = requested.find((request) => !suites.includes(request.split(":")[0]!));
if (unknown) {
  console.error(`No suite is named ${unknown}. Suites: ${suites.join(", ")}`);
  process.exit(2);
}

console.log(`Node ${process.version}, ${cpus().length} × ${cpus()[0]?.model}\n${NOTATION}`);
for (const request of requested.length ? requested : suites) {
  const [name, ...parts] = request.split(":");
  const command = [
    "--expose-gc",
    "--import",
    "staged-js/register",
    join(folder, `${name}.ts`),
    ...parts,
  ];
  if (spawnSync(process.execPath, command, { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
