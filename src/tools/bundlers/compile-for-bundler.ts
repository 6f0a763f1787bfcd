/** Compiles one file for a bundler, and tells the bundler what that took. */
import { realpathSync } from "node:fs";
import { isAbsolute } from "node:path";
import { isFile } from "../../host/is-file.ts";
import type { View } from "../../host/view.ts";
import { COMPONENT } from "../../host/dialects.ts";
import { dependenciesOf } from "../metadata.ts";
import { loadCompiler } from "../load-compiler.ts";
import type { BareImport } from "../../at-build/protocol.ts";
import type { Request, Transformed } from "../transform-source.ts";

export interface Bundler {
  /** It is told after a failure too, so that mending a generator starts a build. */
  watch(paths: readonly string[]): void;
  warn(message: string): void;
  resolve(specifier: string, importer: string): Promise<string | undefined>;
}

/** With any of these, an import asks for something other than the module. */
export const OTHER_FORM = /[?&](raw|url|worker|sharedworker)(&|$)/;

/**
 * A bundler's resolver is asynchronous, so a generator cannot wait for it. It is asked afterwards: about
 * the imports that failed, and about all of them if it has not shown its settings.
 */
async function corrections(
  imports: BareImport[],
  view: View,
  bundler: Bundler,
): Promise<[string, string][]> {
  const found: [string, string][] = [];
  for (const { specifier, importer, path } of imports) {
    if ((path && view.conditions) || Object.hasOwn(view.resolved ?? {}, specifier)) continue;
    const answer = await bundler.resolve(specifier, importer).catch(() => undefined);
    if (answer && isAbsolute(answer) && isFile(answer) && realpathSync(answer) !== path)
      found.push([specifier, realpathSync(answer)]);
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
