/** The plugin's work on a file that the project's own Babel has parsed. */
import type { BabelFile } from "@babel/core";
import type * as t from "@babel/types";
import type { Options } from "../plugin/options.ts";
import { clone } from "../plugin/syntax/walk.ts";
import { compileFile } from "./compile-file.ts";
import { failOnFirst } from "../plugin/fail-on-first.ts";
import { cachingHostOf } from "./untracked.ts";

export function compileInBabel(file: BabelFile, options: Options): void {
  const { generatorOpts, plugins, filename, root, caller } = file.opts;
  // With either of these, Babel takes every place for one in the file itself.
  const isRemapped = generatorOpts?.retainLines || (file as { inputMap?: object }).inputMap;
  const parsed = {
    program: file.path.node,
    code: file.code,
    filename: filename ?? undefined,
    root: root ?? undefined,
    report: failOnFirst((node, message) =>
      file.hub.buildError(node as t.Node, message, SyntaxError),
    ),
    sourceName: isRemapped ? undefined : (generatorOpts?.sourceFileName ?? "unknown"),
  };
  const isInstrumented = plugins!.some((plugin) =>
    /istanbul/.test((plugin as { key: string }).key),
  );
  const cachingHost = cachingHostOf(caller ?? {});
  const { hasChanged, metadata } = compileFile(parsed, options, { isInstrumented, cachingHost });
  if (hasChanged) {
    // Babel caches paths and scopes by node, and many nodes are no longer what they were.
    parsed.program.body = parsed.program.body.map(clone);
    file.scope.crawl();
  }
  Object.assign(file.metadata, metadata);
}
