/** Turns a module of code values into a module of their residual values, in memory. */
import { realpathSync } from "node:fs";
import { dirname } from "node:path";
import { stripVTControlCharacters } from "node:util";
import { builtFile } from "../../host/built-files.ts";
import { PACKAGE } from "../../host/package.ts";
import { moveSpecifier } from "../../host/specifiers.ts";
import { ANY_MODULE, declarationPath, declarationsOf, withSpecifiers } from "../declarations.ts";
import { dependenciesOf } from "../metadata.ts";
import { packageType } from "../../host/packages.ts";
import { readSource } from "../../host/read-source.ts";
import { transformSource } from "../transform-source.ts";
import type { Compile } from "./arguments.ts";
import { findExports } from "./find-exports.ts";
import { isSigned, sign, SIGNATURE } from "./fingerprints.ts";
import { finishModule } from "./finish-module.ts";
import type { Delivery } from "./outputs.ts";
import { realPlace, withItsMap } from "./place-module.ts";
import { stageExports } from "./stage-exports.ts";

export interface Compiled extends Delivery {
  readonly code: string;
}

const CODE_FRAME = /(\n[> ] +\d* \|.*)+$/;

function isCommonJs({ format, output }: Compile): boolean {
  if (format || !output) return format === "cjs";
  return (
    output.endsWith(".cjs") || (!output.endsWith(".mjs") && packageType(output) === "commonjs")
  );
}

/** `run.atBuild` already has the right type, so TypeScript can tell those of the staged module. */
function writeDeclarations(source: string, input: string, output: string): string {
  const paths = { [PACKAGE]: [builtFile("index.d.ts")] };
  const settings = { ...ANY_MODULE, allowJs: true, resolveJsonModule: true, paths };
  const text = declarationsOf([input], settings, new Map([[input, source]]))(input)!;
  return withSpecifiers(text.replace(/^#!.*\n/, ""), input, (specifier) =>
    moveSpecifier(specifier, input, output),
  );
}

export function compileModule(command: Compile): Compiled {
  const { options, withMap } = command;
  const filename = realpathSync(command.input);
  const output = command.output ? realPlace(command.output) : filename;
  const original = readSource(filename);
  const dependencies = new Set([command.input]);
  const warnings: string[] = [];

  try {
    const exports = findExports(original, filename, options, dependencies);
    const staged = stageExports(original, filename, exports);
    const toCommonJs = isCommonJs(command);
    const finish = finishModule(staged.names, filename, output, { warnings, dependencies });
    const request = {
      source: staged.source,
      originals: staged.originals,
      filename,
      options,
      toCommonJs,
      withMap,
    };
    const lowering = { toJavaScript: true, keepsJsx: output.endsWith(".jsx") };
    const result = transformSource({ ...request, ...lowering, plugins: [finish] });
    warnings.push(...result.warnings);
    for (const path of result.dependencies) dependencies.add(path);

    const signature = `// ${SIGNATURE}`;
    const signed = { ...result, code: `${result.code}\n${signature}` };
    const texts = withItsMap(signed, { path: filename, text: original }, output, {
      x_signature: SIGNATURE,
    });
    if (command.output)
      texts.set(
        declarationPath(output),
        `${writeDeclarations(staged.source, filename, output)}${signature}\n`,
      );
    return {
      code: result.code,
      files: new Map(Array.from(texts, ([path, text]) => [path, sign(text)])),
      folder: dirname(output),
      isOwn: (_, bytes) => isSigned(bytes.toString()),
      earlier: command.withMap ? [] : [`${output}.map`],
      dependencies: [...dependencies],
      warnings,
    };
  } catch (thrown) {
    const error = thrown as Error & { loc?: { line: number } };
    // The calls that this command adds are not the user's to look at.
    if (error.loc && error.loc.line > original.split("\n").length)
      error.message = stripVTControlCharacters(error.message).replace(CODE_FRAME, "");
    const all = [...dependencies, ...dependenciesOf(error)];
    throw Object.assign(error, { stagedJs: { dependencies: all } });
  }
}
