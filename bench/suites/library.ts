/** What adopting staged-js costs the users of the library in docs/libraries.md. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import {
  cpSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildSync, transformSync } from "esbuild";
import { gzipped } from "../gzipped.ts";
import { mapValues } from "../map-values.ts";
import { takeTurns } from "../measure.ts";
import { duration, factor, table } from "../report.ts";

const ROUNDS = 41;

const root = mkdtempSync(join(tmpdir(), "staged-js-bench-"));
const page = readFileSync("docs/libraries.md", "utf8");

/** A package whose index.js is one of the page's samples. */
function writeSample(name: string): string {
  const folder = join(root, name);
  mkdirSync(folder);
  const [, source] = new RegExp(`\`\`\`js file=${name}.cjs\\n(.*?)\`\`\`\\n`, "s").exec(page)!;
  writeFileSync(join(folder, "package.json"), "{}");
  writeFileSync(join(folder, "index.js"), source!);
  return folder;
}

function build(input: string, ...flags: string[]): string {
  const output = mkdtempSync(join(root, "built-"));
  execFileSync(process.execPath, [resolve("dist/cli.js"), "build", input, "-o", output, ...flags], {
    stdio: "pipe",
  });
  return output;
}

const bundleSize = (folder: string): number =>
  gzipped(
    buildSync({
      entryPoints: [join(folder, "index.js")],
      bundle: true,
      minify: true,
      platform: "node",
      write: false,
    }).outputFiles[0]!.text,
  );

// A program of its own, since Node takes longer over the first file that it loads.
const TIMER = join(root, "timer.cjs");
const TIMER_SOURCE = `const start = process.hrtime.bigint();
require(process.argv[2]);
const end = process.hrtime.bigint();
console.log(String(end - start));`;

const loadTime = (folder: string): number =>
  Number(execFileSync(process.execPath, [TIMER, join(folder, "index.js")]));

function measureLibrary(): void {
  writeFileSync(TIMER, TIMER_SOURCE);
  const staged = writeSample("after");
  const builds: Record<string, string> = {
    "strings and `new Function`": writeSample("before"),
    "`staged-js build`": build(staged),
    "with `--backend eval`": build(staged, "--backend", "eval"),
  };
  for (const folder of Object.values(builds)) {
    const { rowReader } = createRequire(TIMER)(join(folder, "index.js"));
    assert.deepEqual(rowReader(["id"])([1]), { id: 1 });
  }
  const times = takeTurns(
    mapValues(builds, (folder) => () => loadTime(folder)),
    ROUNDS,
  );
  table(
    "Library: bundled, minified and gzipped; and the time of `require` in a new process",
    Object.entries(builds).map(([library, folder]) => ({
      library,
      size: `${bundleSize(folder)} B`,
      load: duration(times[library]!),
    })),
  );
}

/** Each file is minified by itself, and the runtime is not counted. */
function generatorSize(folder: string, extension: string): number {
  const files = readdirSync(folder).filter((file) => file.endsWith(extension));
  const minified = (file: string): string =>
    transformSync(readFileSync(join(folder, file), "utf8"), {
      loader: "ts",
      minify: true,
      format: "esm",
    }).code;
  return gzipped(files.map(minified).join(""));
}

function measureGenerator(): void {
  // As it would be published. Its conformance runner imports flow, which would keep the summaries.
  const example = join(root, "json-schema");
  const filter = (path: string): boolean => !path.endsWith("conformance.ts");
  cpSync("examples/json-schema", example, { recursive: true, filter });
  writeFileSync(join(example, "package.json"), '{ "type": "module" }');
  const source = generatorSize(join(example, "generator"), ".ts");
  const sizes = [[], ["--keep-all"], ["--backend", "eval"]].map((flags) => ({
    flags: flags.join(" ") || "none",
    size: generatorSize(join(build(example, ...flags), "generator"), ".js"),
  }));
  table(
    `Library: the JSON Schema generator built, minified and gzipped, and over its ${source} B of source`,
    sizes.map(({ flags, size }) => ({ flags, size: `${size} B`, ratio: factor(size / source) })),
  );
}

try {
  measureLibrary();
  measureGenerator();
} finally {
  rmSync(root, { recursive: true });
}
