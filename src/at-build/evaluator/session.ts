/**
 * Every module runs afresh for each job, packages too, so no file's output depends on the files before it.
 * What lasts is their compiled code, and the file that each import names.
 */
import { keyOfSettings } from "../../host/view.ts";
import type { Job } from "../protocol.ts";
import { areCurrent, stampOf } from "../../host/stamp.ts";
import { send } from "./channel.ts";
import { Modules, type Loaded } from "./modules.ts";
import { watchReads } from "./watch-reads.ts";

/** Files with other options get other modules, since the options decide how those are compiled. */
const sessions = new Map<string, Modules>();
const stamps = new Map<string, string>();
/** The slice that is running. */
let current: Loaded | undefined;

function noteRead(path: string, reader: Loaded): void {
  if (!stamps.has(path)) stamps.set(path, stampOf(path));
  reader.reads.add(path);
  send({ kind: "dependencies", paths: [path] });
}

watchReads((path) => current && noteRead(path, current));

/** The module and all that it has imported, each after its own imports. */
export function reachable(root: Loaded): Loaded[] {
  const seen = new Set<Loaded>();
  const ordered: Loaded[] = [];
  (function visit(module: Loaded): void {
    if (seen.has(module)) return;
    seen.add(module);
    module.imports.forEach(visit);
    ordered.push(module);
  })(root);
  return ordered;
}

export function openSession({ root, options, view }: Job, slice: Loaded): Modules {
  if (!areCurrent([...stamps])) forgetResolutions();
  const key = keyOfSettings(root, options, view);
  const modules = sessions.get(key) ?? new Modules({ root, options, view }, noteRead);
  sessions.set(key, modules);
  modules.loaded.clear();
  current = slice;
  return modules;
}

export function closeSession(slice: Loaded): void {
  current = undefined;
  const imports = reachable(slice).flatMap(({ id, bareImports }) =>
    [...bareImports].map(([specifier, path]) => ({ specifier, importer: id, path })),
  );
  send({ kind: "imports", imports });
}

function forgetResolutions(): void {
  stamps.clear();
  for (const modules of sessions.values()) modules.clear();
}
