/** Compiles one file for a bundler, and tells the bundler what that took. */
import { realpathSync } from "node:fs";
import { isAbsolute } from "node:path";
import { loadBuilt } from "../../host/built-files.ts";
import { isFile } from "../../host/is-file.ts";
import type * as resolver from "../../host/resolver.ts";
import type { View } from "../../host/view.ts";
import { COMPONENT } from "../../host/dialects.ts";
import { dependenciesOf } from "../metadata.ts";
import { loadCompiler } from "../load-compiler.ts";
import type { BareImport } from "../../at-build/protocol.ts";
import type { Request, Transformed } from "../transform-source.ts";

interface Resolved {
  readonly id: string | false;
  /** The import stays in the output. */
  readonly external?: unknown;
}

export interface Bundler {
  /** It is told after a failure too, so that mending a generator starts a build. */
  watch(paths: readonly string[]): void;
  warn(message: string): void;
  resolve(specifier: string, importer: string): Promise<Resolved | null>;
}

/** With any of these, an import asks for something other than the module. */
export const OTHER_FORM = /[?&](raw|url|worker|sharedworker)(&|$)/;

/** The file that the application gets for an import, if the view does not tell. */
async function fileFor(
  { specifier, importer, path }: BareImport,
  { conditions }: View,
  bundler: Bundler,
): Promise<string | false | undefined> {
  const isTold = Boolean(path && conditions);
  const isForNode = conditions?.includes("node");
  if (isTold && !isForNode) return undefined;
  const answer = await bundler.resolve(specifier, importer).catch(() => null);
  // Node will look for it when the output runs, by conditions of its own.
  if (answer?.external && isForNode)
    return loadBuilt<typeof resolver>("resolver.cjs").resolveImport(specifier, importer);
  return !isTold && answer?.id;
}

/** A bundler's resolver is asynchronous, so a generator cannot wait for it. It is asked afterwards. */
async function corrections(
  imports: BareImport[],
  view: View,
  bundler: Bundler,
): Promise<[string, string][]> {
  const found: [string, string][] = [];
  for (const imported of imports) {
    if (Object.hasOwn(view.resolved ?? {}, imported.specifier)) continue;
    const file = await fileFor(imported, view, bundler);
    if (file && isAbsolute(file) && isFile(file) && realpathSync(file) !== imported.path)
      found.push([imported.specifier, realpathSync(file)]);
  }
  return found;
}

export async function compileForBundler(request: Request, bundler: Bundler): Promise<Transformed> {
  const { transformComponent, transformSource } = loadCompiler();
  const transform = COMPONENT.test(request.filename) ? transformComponent : transformSource;
  const { view = {} } = request;
  const imports: BareImport[] = [];
  let result: Transformed | undefined;
  let failure: unknown;
  try {
    result = transform({ ...request, imports });
  } catch (error) {
    failure = error;
  }
  const corrected = await corrections(imports, view, bundler);
  if (corrected.length) {
    const resolved = { ...view.resolved, ...Object.fromEntries(corrected) };
    return compileForBundler({ ...request, view: { ...view, resolved } }, bundler);
  }
  bundler.watch(result?.dependencies ?? dependenciesOf(failure));
  if (!result) throw failure;
  for (const warning of result.warnings) bundler.warn(warning);
  return result;
}
