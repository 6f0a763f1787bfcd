/** How long a small program takes from start to end, under `staged-js/register` and under tsx. */
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { takeTurns, timeCalls } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";

const MODULES = 10;
const ROUNDS = 15;

const plain = (n: number): string => `
const power = (x: number, n: number): number => (n === 0 ? 1 : x * power(x, n - 1));
export const raise = (x: number): number => power(x, ${n});`;

const staged =
  (call: string) =>
  (n: number): string => `
import { $, bracket, run, type Code } from "staged-js";
const power = (x: Code<number>, n: number): Code<number> =>
  n === 0 ? bracket(1) : bracket($(x) * $(power(x, n - 1)));
export const raise = ${call}(bracket((x: number) => $(power(bracket(x), ${n}))));`;

const withEnum = (n: number): string => `${plain(n)}\nexport enum Sign { Plus, Minus }`;

mkdirSync("tmp", { recursive: true });
const root = mkdtempSync(resolve("tmp/bench-"));
// Without it, tsx would take the repository's `paths`, and both would read its settings.
writeFileSync(join(root, "tsconfig.json"), "{}");

/** The first three modules are of the given kind, and the others are plain. */
function writeApp(moduleOf: (n: number) => string): string {
  const folder = mkdtempSync(join(root, "app-"));
  const indices = Array.from({ length: MODULES }, (_, n) => n);
  for (const n of indices) writeFileSync(join(folder, `m${n}.ts`), (n < 3 ? moduleOf : plain)(n));
  const imports = indices.map((n) => `import { raise as r${n} } from "./m${n}";`).join("\n");
  const sum = indices.map((n) => `r${n}(2)`).join(" + ");
  writeFileSync(join(folder, "main.ts"), `${imports}\nconsole.log(String(${sum}));`);
  return folder;
}

const newCache = (): string => mkdtempSync(join(root, "cache-"));

function timeRun(loader: string, app: string, cache: string): number {
  // tsx keeps its cache in the temporary folder.
  const env = { ...process.env, STAGED_JS_CACHE: cache, TMPDIR: cache };
  const command = ["--import", loader, join(app, "main.ts")];
  const options = { cwd: root, env, encoding: "utf8" } as const;
  return timeCalls(() =>
    assert.equal(execFileSync(process.execPath, command, options), `${2 ** MODULES - 1}\n`),
  );
}

/** tsx cannot run brackets, so there it gets the same program without them. */
function compare(title: string, ours: string, theirs: string) {
  const [ourCache, theirCache] = [newCache(), newCache()];
  const timers = {
    cold: () => timeRun("staged-js/register", ours, newCache()),
    tsxCold: () => timeRun("tsx", theirs, newCache()),
    warm: () => timeRun("staged-js/register", ours, ourCache),
    tsxWarm: () => timeRun("tsx", theirs, theirCache),
  };
  // These two runs fill the caches.
  timers.warm();
  timers.tsxWarm();
  return { title, ...takeTurns(timers, ROUNDS) };
}

try {
  const [plainApp, enumApp] = [writeApp(plain), writeApp(withEnum)];
  const results = [
    compare("no brackets", plainApp, plainApp),
    compare("no brackets, with enums", enumApp, enumApp),
    compare("brackets and `run`", writeApp(staged("run")), plainApp),
    compare("brackets and `run.atBuild`", writeApp(staged("run.atBuild")), plainApp),
  ];
  table(
    `Start-up: ${MODULES + 1} TypeScript modules, on Node ${process.versions.node}`,
    results.map(({ title, cold, tsxCold, warm, tsxWarm }) => ({
      program: title,
      warm: duration(warm),
      "tsx, warm": duration(tsxWarm),
      "ratio, warm": ratio(warm, tsxWarm),
      cold: duration(cold),
      "tsx, cold": duration(tsxCold),
      "ratio, cold": ratio(cold, tsxCold),
    })),
  );
} finally {
  rmSync(root, { recursive: true });
}
