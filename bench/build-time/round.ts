/**
 * Bundles a project of many files that call `run.atBuild` on one generator, and prints a `Round` as
 * JSON. A round is a program, because a process has only one first build.
 */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import staged from "staged-js/esbuild";
import { FIELDS, FILES, type Round } from "./project.ts";

const GENERATOR = `
import { $, bracket, type Code } from "staged-js";

export const validator = (fields: string[][]): Code<(value: any) => boolean> =>
  bracket((value: any) => {
    $(fields.map(([name, type]) => bracket.block(() => {
      if (typeof value[name] !== type) return false;
    })));
    return true;
  });`;

const fieldsOf = (file: number): string[][] =>
  Array.from({ length: FIELDS }, (_, field) => [
    `f${file}_${field}`,
    field % 2 ? "string" : "undefined",
  ]);

mkdirSync("tmp", { recursive: true });
const root = mkdtempSync(resolve("tmp/bench-"));

function writeProject(name: string, call: string): string {
  const folder = join(root, name);
  mkdirSync(folder);
  writeFileSync(join(folder, "generator.ts"), GENERATOR);
  const indices = Array.from({ length: FILES }, (_, index) => index);
  for (const index of indices) {
    const source = `import { run } from "staged-js";
      import { validator } from "./generator.ts";
      const fields = ${JSON.stringify(fieldsOf(index))};
      export default ${call}(validator(fields));`;
    writeFileSync(join(folder, `${index}.ts`), source);
  }
  const sample = Object.fromEntries(
    fieldsOf(7).flatMap(([key, type]) => (type === "string" ? [[key, ""]] : [])),
  );
  const imports = indices.map((index) => `import v${index} from "./${index}.ts";`).join("\n");
  const use = `[${indices.map((index) => `v${index}`)}].findIndex((check) => check(${JSON.stringify(sample)}))`;
  writeFileSync(join(folder, "main.ts"), `${imports}\nconsole.log(${use});`);
  return folder;
}

async function timeBuild(folder: string): Promise<number> {
  const outfile = join(folder, "out.mjs");
  const start = performance.now();
  const entryPoints = [join(folder, "main.ts")];
  await build({
    entryPoints,
    outfile,
    bundle: true,
    platform: "node",
    format: "esm",
    plugins: [staged()],
  });
  const nanoseconds = (performance.now() - start) * 1e6;
  assert.equal(execFileSync(process.execPath, [outfile], { encoding: "utf8" }), "7\n");
  return nanoseconds;
}

try {
  const atRunTime = writeProject("run", "run");
  const atBuild = writeProject("at-build", "run.atBuild");
  // The first build loads Babel, which both kinds of project need.
  await timeBuild(atRunTime);
  const baseline = await timeBuild(atRunTime);
  const first = await timeBuild(atBuild);
  const again = await timeBuild(atBuild);
  writeFileSync(join(atBuild, "generator.ts"), `${GENERATOR}\n`);
  const edited = await timeBuild(atBuild);
  console.log(JSON.stringify({ baseline, first, again, edited } satisfies Round));
} finally {
  rmSync(root, { recursive: true });
}
