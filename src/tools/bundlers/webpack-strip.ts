/** Strips marks under webpack and Rspack, before the assets are minified. */
import type { Compilation, Compiler } from "webpack";
import { PACKAGE } from "../../host/package.ts";
import { editsFor, neededMarks } from "./strip-bundle.ts";

/** A module of Module Federation is not `external`, but comes from outside too. */
function externalsIn({ modules }: Compilation): string[] {
  return Array.from(modules)
    .filter((module) => /^(external|remote|consume-shared|container)\b/.test(module.identifier()))
    .map((module) => (module as { userRequest?: string }).userRequest ?? "");
}

function strip(compilation: Compilation, { sources }: Compiler["webpack"]): void {
  const files = new Set(Array.from(compilation.chunks, (chunk) => [...chunk.files]).flat());
  const scripts = compilation
    .getAssets()
    .filter(({ name }) => files.has(name) && !/\.css($|\?)/.test(name))
    .map(({ name, source }) => ({ name, source, code: source.source().toString() }));
  const names = neededMarks(
    scripts.map(({ code }) => code),
    () => externalsIn(compilation),
  );
  if (!names) return;
  for (const { name, source, code } of scripts) {
    const edits = editsFor(code, names);
    if (!edits.length) continue;
    const stripped = new sources.ReplaceSource(source);
    // Its ranges include their ends.
    for (const [start, end, text] of edits) stripped.replace(start, end - 1, text);
    compilation.updateAsset(name, stripped);
  }
}

export function stripAssets({ hooks, webpack }: Compiler): void {
  const stage = webpack.Compilation.PROCESS_ASSETS_STAGE_OPTIMIZE;
  hooks.thisCompilation.tap(PACKAGE, (compilation) =>
    compilation.hooks.processAssets.tap({ name: PACKAGE, stage }, () =>
      strip(compilation, webpack),
    ),
  );
}
