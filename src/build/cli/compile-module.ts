/** Turns a module of code values into a module of their residual values, in memory. */
import { realpathSync } from "node:fs";
import { basename, dirname, join, resolve } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { dependenciesOf, mapComment } from "../lazy.ts";
import { packageType } from "../../host/packages.ts";
import { readSource } from "../../host/read-source.ts";
import { specifierOf } from "../../host/specifiers.ts";
import { transformSource, type SourceMap } from "../transform-source.ts";
import type { Compile } from "./arguments.ts";
import { declarationPath, writeDeclarations } from "./declarations.ts";
import { findExports } from "./find-exports.ts";
import { finishModule } from "./finish-module.ts";
import { stageExports } from "./stage-exports.ts";

export interface Compiled {
  readonly code: string;
  /** The text of each file to write. */
  readonly files: ReadonlyMap<string, string>;
  readonly dependencies: readonly string[];
  readonly warnings: readonly string[];
}

const CODE_FRAME = /(\n[> ] +\d* \|.*)+$/;

function isCommonJs({ format, output }: Compile): boolean {
  if (format || !output) return format === "cjs";
  return (
    output.endsWith(".cjs") || (!output.endsWith(".mjs") && packageType(output) === "commonjs")
  );
}

/** The file's real path, as the paths of its sources are, though it may not exist yet. */
function realPlace(path: string): string {
  try {
    return join(realpathSync(dirname(path)), basename(path));
  } catch {
    return join(realPlace(dirname(path)), basename(path));
  }
}

export function compileModule(command: Compile): Compiled {
  const { options, withMap } = command;
  const filename = realpathSync(command.input);
  const output = command.output ? realPlace(command.output) : filename;
  const original = readSource(filename);
  const dependencies = new Set([command.input]);
  const warnings: string[] = [];

  function portable(map: SourceMap): string {
    const sources = map.sources.map((path) => specifierOf(path, output));
    const sourcesContent = map.sources.map((path, index) =>
      resolve(path) === filename ? original : map.sourcesContent![index],
    );
    return JSON.stringify({ ...map, file: basename(output), sources, sourcesContent }) + "\n";
  }

  try {
    const exports = findExports(original, filename, options, dependencies);
    const staged = stageExports(original, filename, exports);
    const toCommonJs = isCommonJs(command);
    const finish = finishModule(staged.names, filename, output, (warning) =>
      warnings.push(warning),
    );
    const request = {
      source: staged.source,
      originals: staged.originals,
      filename,
      options,
      toCommonJs,
      withMap,
    };
    const lowering = output.endsWith(".jsx") ? { eraseTypes: true } : { toJavaScript: true };
    const result = transformSource({ ...request, ...lowering, plugins: [finish] });
    warnings.push(...result.warnings);
    for (const path of result.dependencies) dependencies.add(path);

    const link = withMap ? mapComment(`${encodeURIComponent(basename(output))}.map`) : "";
    const code = `${result.code}${link}\n`;
    const files = new Map([[output, code]]);
    if (command.output)
      files.set(declarationPath(output), writeDeclarations(staged, exports, filename, output));
    if (result.map) files.set(`${output}.map`, portable(result.map));
    return { code, files, dependencies: [...dependencies], warnings };
  } catch (thrown) {
    const error = thrown as Error & { loc?: { line: number } };
    // The calls that this command adds are not the user's to look at.
    if (error.loc && error.loc.line > original.split("\n").length)
      error.message = stripVTControlCharacters(error.message).replace(CODE_FRAME, "");
    const all = [...dependencies, ...dependenciesOf(error)];
    throw Object.assign(error, { stagedJs: { dependencies: all } });
  }
}
