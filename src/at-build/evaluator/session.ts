/**
 * Keeps packages loaded from one file to the next, until something that they read changes. The project's
 * modules are cut for each file, and run again, so no file's output depends on the files before it.
 */
import { keyOfSettings } from "../../host/view.ts";
import type { Job } from "../protocol.ts";
import { areCurrent, stampOf } from "../../host/stamp.ts";
import { send } from "./channel.ts";
import { Modules, type Loaded } from "./modules.ts";
import { callingFiles } from "./stack.ts";
import { watchReads } from "./watch-reads.ts";

/** Files with other options get other modules, since the options decide how those are compiled. */
const sessions = new Map<string, Modules>();
const stamps = new Map<string, string>();
let current: { modules: Modules; slice: Loaded } | undefined;

function noteRead(path: string, ...readers: Loaded[]): void {
  if (!stamps.has(path)) stamps.set(path, stampOf(path));
  for (const { reads } of readers) reads.add(path);
  send({ kind: "dependencies", paths: [path] });
}

// A module may keep what it has read, so later users of that module depend on the file too.
watchReads((path) => {
  if (!current) return;
  const { modules, slice } = current;
  const callers = callingFiles().flatMap((file) =>
    file === slice.id ? slice : (modules.loaded.get(file) ?? []),
  );
  noteRead(path, ...(callers.length ? callers : reachable(slice)));
});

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
  if (!areCurrent([...stamps])) forgetPackages();
  const key = keyOfSettings(root, options, view);
  const modules = sessions.get(key) ?? new Modules({ root, options, view }, noteRead);
  sessions.set(key, modules);
  modules.forgetProject();
  current = { modules, slice };
  return modules;
}

export function closeSession(slice: Loaded): void {
  current = undefined;
  const modules = reachable(slice);
  send({ kind: "dependencies", paths: modules.flatMap(({ reads }) => [...reads]) });
  const imports = modules.flatMap(({ id, bareImports }) =>
    [...bareImports].map(([specifier, path]) => ({ specifier, importer: id, path })),
  );
  send({ kind: "imports", imports });
}

export function forgetPackages(): void {
  stamps.clear();
  for (const modules of sessions.values()) modules.clear();
}
