/** `staged-js compile`: writes the output, checks it, or keeps it up to date. */
import {
  existsSync,
  mkdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, relative } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { PACKAGE } from "../../host/package.ts";
import { dependenciesOf } from "../lazy.ts";
import { stampOf, stampSince } from "../stamp.ts";
import type { Compile } from "./arguments.ts";
import { compileModule, type Compiled } from "./compile-module.ts";
import { FAILURE, reportError, SUCCESS } from "./report.ts";

const POLL_MILLISECONDS = 100;

const say = (message: string): void => console.error(`${PACKAGE}: ${message}`);

/** Git may have changed the line endings. */
const staleFiles = ({ files }: Compiled): [path: string, text: string][] =>
  [...files].filter(
    ([path, text]) =>
      !existsSync(path) || readFileSync(path, "utf8").replace(/\r\n/g, "\n") !== text,
  );

function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { throwIfNoEntry: false }));
  return Boolean(first?.isFile() && first.ino === second?.ino && first.dev === second.dev);
}

/** Each file is written beside its place and then moved, so that a failure leaves the old ones whole. */
function write(compiled: Compiled): void {
  for (const path of compiled.files.keys()) {
    if (compiled.dependencies.some((source) => isSameFile(path, source)))
      throw new Error(`${path} is one of the inputs. Choose another output.`);
  }
  const stale = staleFiles(compiled).map(([path, text]) => ({
    path,
    text,
    draft: `${path}.${process.pid}.tmp`,
  }));
  try {
    for (const { path, text, draft } of stale) {
      mkdirSync(dirname(path), { recursive: true });
      const mode =
        statSync(path, { throwIfNoEntry: false })?.mode ?? (text.startsWith("#!") ? 0o777 : 0o666);
      writeFileSync(draft, text, { mode });
    }
    for (const { path, draft } of stale) renameSync(draft, path);
  } finally {
    for (const { draft } of stale) if (existsSync(draft)) rmSync(draft);
  }
}

/** Polling sees what file events miss: files that editors replace, and files that do not exist yet. */
async function watch(command: Compile): Promise<never> {
  for (let paths: readonly string[] = [command.input]; ;) {
    const before = new Map(paths.map((path) => [path, stampOf(path)]));
    const start = Date.now();
    let report: () => void;
    try {
      const compiled = compileModule(command);
      paths = compiled.dependencies;
      write(compiled);
      report = () => say(`${relative("", command.output!)} is up to date. Watching for changes.`);
    } catch (error) {
      paths = [...new Set([...paths, ...dependenciesOf(error)])];
      report = () => reportError(error);
    }
    const stamps = paths.map((path) => before.get(path) ?? stampSince(start, path));
    report();
    do await sleep(POLL_MILLISECONDS);
    while (paths.every((path, index) => stampOf(path) === stamps[index]));
  }
}

export async function compile(command: Compile): Promise<number> {
  if (command.mode === "watch") return watch(command);
  const compiled = compileModule(command);
  compiled.warnings.forEach(say);
  if (command.mode === "check") {
    const stale = staleFiles(compiled);
    for (const [path] of stale)
      say(`${relative("", path)} is out of date. Compile without --check.`);
    return stale.length ? FAILURE : SUCCESS;
  }
  if (command.output) write(compiled);
  else process.stdout.write(compiled.code);
  return SUCCESS;
}
