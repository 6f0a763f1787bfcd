/** A project of 200 files that call `run.atBuild` on one generator, bundled by esbuild. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { build } from "esbuild";
import staged from "staged-js/esbuild";
import { duration, ratio, table, target } from "../report.ts";

const FILES = 200;
const FIELDS = 20;

const GENERATOR = `
import { appendFileSync } from "node:fs";
import { $, bracket, type Code } from "staged-js";

appendFileSync(process.env.LOADS!, "x");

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
const loads = (process.env.LOADS = join(root, "loads"));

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

async function timeBuild(title: string, folder: string) {
  const outfile = join(folder, "out.mjs");
  writeFileSync(loads, "");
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
  const { length: loaded } = readFileSync(loads, "utf8");
  assert.equal(execFileSync(process.execPath, [outfile], { encoding: "utf8" }), "7\n");
  return { title, nanoseconds, loaded };
}

try {
  const atRunTime = writeProject("run", "run");
  const atBuild = writeProject("at-build", "run.atBuild");
  // The first build loads Babel, which both kinds of project need.
  await timeBuild("", atRunTime);
  const baseline = await timeBuild("`run`: nothing is generated", atRunTime);
  const first = await timeBuild("`run.atBuild`: first build", atBuild);
  const again = await timeBuild("`run.atBuild`: all files again", atBuild);
  writeFileSync(join(atBuild, "generator.ts"), `${GENERATOR}\n`);
  const edited = await timeBuild("`run.atBuild`: after editing the generator", atBuild);

  table(
    `Build time: ${FILES} files, each with a validator of ${FIELDS} fields from one generator`,
    [baseline, first, again, edited].map(({ title, nanoseconds, loaded }) => ({
      build: title,
      total: duration(nanoseconds),
      "per file": duration(nanoseconds / FILES),
      "over `run`": ratio(nanoseconds / baseline.nanoseconds),
      "loads of the generator": loaded,
    })),
  );
  const counts = [first.loaded, edited.loaded];
  target(
    "the generator's modules load once per build",
    `${counts.join(" and ")} loads`,
    counts.every((count) => count === 1),
  );
} finally {
  rmSync(root, { recursive: true });
}
