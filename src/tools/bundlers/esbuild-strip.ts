/** Strips marks under esbuild. It has no hook before its end, when the files are minified and may be written. */
import { readFileSync, writeFileSync } from "node:fs";
import { resolve } from "node:path";
import type { BuildOptions, BuildResult, PluginBuild } from "esbuild";
import { SCRIPT } from "../../host/dialects.ts";
import { compose, type SourceMap } from "../../host/source-maps.ts";
import { inlineMap, mapComment } from "../map-comment.ts";
import { applyEdits, editsFor, neededMarks } from "./strip-bundle.ts";

const INLINE_MAP = mapComment("data:application/json;base64,");

interface Output {
  read(): string;
  write(text: string): void;
}

/** By their paths, whether they are in memory or on the disk. */
function outputsOf({ outputFiles, metafile }: BuildResult, cwd: string): Map<string, Output> {
  const sizes = new Map(
    Object.entries(metafile!.outputs).map(([name, about]) => [resolve(cwd, name), about]),
  );
  const files = new Map(outputFiles?.map((file) => [file.path, file]));
  function outputAt(path: string): Output {
    const file = files.get(path);
    return {
      read: () => file?.text ?? readFileSync(path, "utf8"),
      write(text) {
        if (file) file.contents = new TextEncoder().encode(text);
        else writeFileSync(path, text);
        if (sizes.has(path)) sizes.get(path)!.bytes = Buffer.byteLength(text);
      },
    };
  }
  return new Map(
    Array.from((outputFiles ? files : sizes).keys(), (path) => [path, outputAt(path)]),
  );
}

function splitOffInlineMap(text: string): [code: string, map: string | undefined] {
  const start = text.lastIndexOf(INLINE_MAP);
  if (start < 0) return [text, undefined];
  const data = Buffer.from(text.slice(start + INLINE_MAP.length), "base64");
  return [text.slice(0, start), data.toString()];
}

function stripFile(
  script: Output,
  mapFile: Output | undefined,
  hasInlineMap: boolean,
  names: ReadonlySet<string>,
): void {
  const whole = script.read();
  const [code, json] = hasInlineMap ? splitOffInlineMap(whole) : [whole, mapFile?.read()];
  const edits = editsFor(code, names);
  if (!edits.length) return;
  const text = applyEdits(code, edits);
  if (!json) return script.write(text.toString());
  const earlier = JSON.parse(json) as SourceMap;
  const later = { ...text.generateMap({ hires: "boundary" }), sources: [""] };
  const map = { ...earlier, ...compose(later, earlier, "") };
  script.write(text.toString() + (hasInlineMap ? `${inlineMap(map)}\n` : ""));
  mapFile?.write(JSON.stringify(map));
}

function stripResult(result: BuildResult, options: BuildOptions): void {
  const { absWorkingDir = process.cwd(), outdir, outfile, outExtension, sourcemap } = options;
  // Without any of these, the bundle has gone to the standard output.
  if (result.errors.length || !result.metafile || !(result.outputFiles || outdir || outfile))
    return;
  const outputs = outputsOf(result, absWorkingDir);
  const isScript = (path: string): boolean =>
    SCRIPT.test(path) ||
    path.endsWith(outExtension?.[".js"] ?? ".js") ||
    path === (outfile ? resolve(absWorkingDir, outfile) : "<stdout>");
  const scripts = [...outputs].filter(([path]) => isScript(path));
  const externals = Object.entries(result.metafile.outputs)
    .flatMap(([name, { imports }]) => (name.endsWith(".css") ? [] : imports))
    .flatMap(({ path, external }) => (external ? path : []));
  const names = neededMarks(
    scripts.map(([, script]) => script.read()),
    () => externals,
  );
  if (!names) return;
  const hasInlineMap = sourcemap === "inline" || sourcemap === "both";
  for (const [path, script] of scripts)
    stripFile(script, outputs.get(`${path}.map`), hasInlineMap, names);
}

export function stripAtEnd(build: PluginBuild): void {
  if (!build.initialOptions.bundle) return;
  // Nothing else tells which files were written, and what they import.
  build.initialOptions.metafile = true;
  build.onEnd((result) => stripResult(result, build.initialOptions));
}
