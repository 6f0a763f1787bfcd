/** Reads the calling file and the project's files that it imports. Each is kept until it changes. */
import { isTypeScript } from "../../host/dialects.ts";
import { installedPath } from "../../host/packages.ts";
import { parseFile } from "../../host/parse.ts";
import { readSource } from "../../host/read-source.ts";
import { resolverFor, type Resolver } from "../../host/resolver.ts";
import { isRelative, withoutQuery } from "../../host/specifiers.ts";
import { areCurrent, stampAll, stampOf } from "../../host/stamp.ts";
import { allDefines, keyOfSettings } from "../../host/view.ts";
import type { Options } from "../../plugin/options.ts";
import { portablePath } from "../../plugin/place.ts";
import { analyzeScopes } from "../../plugin/syntax/analyze-scopes.ts";
import { entry } from "../../tree/memo.ts";
import { findMacros, type Call, type Module, type Survey } from "../find-calls.ts";
import type { BareImport, Trail } from "../protocol.ts";
import { needsResolving, sourceAt, type Source } from "./loads.ts";
import type { File } from "./model.ts";
import { outline, type Outline } from "./outline.ts";

interface Reading {
  /** Missing if the file cannot be parsed. It is then loaded whole, if at all. */
  outline?: Outline;
  /** Of all the files that have decided it. */
  readonly stamps: Map<string, string>;
  readonly imports: BareImport[];
}

/** For each of the settings, the files by their paths. */
const readings = new Map<string, Map<string, Reading>>();

const PRAGMA = /@jsx(?:Frag)?\s+([\w$]+)/g;

function read(file: File, module: Module, resolver: Resolver, calls?: readonly Call[]): Reading {
  const { filename, code } = file;
  const consulted = new Set<string>();
  const imports: BareImport[] = [];
  const sources = new Map<string, Source>();

  function findSource(specifier: string, isImport: boolean): Source {
    if (!needsResolving(specifier)) return sourceAt(specifier, undefined, filename);
    const request = withoutQuery(specifier);
    const decisive = new Set<string>();
    const path = resolver.resolveWatched(request, filename, isImport, decisive);
    // A package matters only if it is loaded, and then the evaluator finds it again.
    if (!path || !installedPath(path)) for (const each of decisive) consulted.add(each);
    if (!isRelative(request)) imports.push({ specifier: request, importer: filename, path });
    return sourceAt(specifier, path, filename);
  }

  function sourceOf(specifier: string, isImport: boolean): Source {
    return entry(sources, `${isImport} ${specifier}`, () => findSource(specifier, isImport));
  }

  const mayHaveJsx = !isTypeScript(filename) || filename.endsWith("x");
  const { jsxFactory, jsxFragmentFactory } = {
    ...(mayHaveJsx && resolver.projectOf(filename).compilerOptions),
    ...module.view.compilerOptions,
  };
  const factories = [jsxFactory ?? "React", jsxFragmentFactory ?? "React"];
  const jsxNames = [
    ...factories.map((factory) => factory.split(".")[0]!),
    ...Array.from(code.matchAll(PRAGMA), ([, name]) => name!),
  ];
  return {
    outline: outline(
      file,
      {
        defines: allDefines(module.view),
        jsxNames,
        sourceOf,
        originals: calls && module.originals,
      },
      calls,
    ),
    stamps: new Map(stampAll([...consulted])),
    imports,
  };
}

function readFile(filename: string, module: Module, resolver: Resolver): Reading {
  // Taken first, so that an edit during the reading shows the next time.
  const stamp = stampOf(filename);
  let parsed: Pick<File, "code" | "program">;
  try {
    const code = readSource(filename);
    parsed = { code, program: parseFile(code, filename) };
  } catch {
    return { stamps: new Map([[filename, stamp]]), imports: [] };
  }
  const analysis = analyzeScopes(parsed.program);
  const path = portablePath(filename, module.root);
  const macros = findMacros(parsed.program, analysis);
  const reading = read({ ...parsed, ...macros, filename, path, analysis }, module, resolver);
  reading.stamps.set(filename, stamp);
  return reading;
}

/** The calling file comes first. An edit to any of them may add a statement that a call needs. */
export function readFiles(
  { module, file, calls }: Survey,
  options: Options,
  trail: Trail,
): Outline[] {
  const resolver = resolverFor(module.view, options.alias);
  const key = keyOfSettings(module.root, module.view, options.alias);
  const known = entry(readings, key, () => new Map());

  function readKnown(filename: string): Reading {
    const stamps = known.get(filename)?.stamps;
    if (!stamps || !areCurrent([...stamps]))
      known.set(filename, readFile(filename, module, resolver));
    return known.get(filename)!;
  }

  const found = new Map([[file.filename, read(file, module, resolver, calls)]]);
  for (const { outline, stamps, imports } of found.values()) {
    for (const path of stamps.keys()) trail.dependencies.add(path);
    trail.imports.push(...imports);
    for (const { filename } of outline?.loads ?? [])
      if (!found.has(filename)) found.set(filename, readKnown(filename));
  }
  return [...found.values()].flatMap(({ outline }) => outline ?? []);
}
