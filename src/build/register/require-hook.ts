/** The hook for `require`, which those for `import` do not see. */
import { createRequire } from "node:module";
import { addHook } from "pirates";
import { installedPackage } from "../../host/packages.ts";
import type { Options } from "../../plugin/options.ts";
import { compileForNode, EXTENSIONS, isCompiledForNode } from "./compile-for-node.ts";

const { cache } = createRequire(import.meta.url);

export function hookRequire(options: Options): void {
  const isListed = (path: string): boolean => options.specialize.includes(installedPackage(path)!);
  let isCompiling = false;

  function takeListed(): typeof cache {
    const entries = Object.entries(cache).filter(([path]) => isListed(path));
    for (const [path] of entries) delete cache[path];
    return Object.fromEntries(entries);
  }

  const compile = (source: string, filename: string): string =>
    compileForNode(source, filename, options, true)?.code ?? source;

  /**
   * Babel may itself need a package that is to be marked, such as semver, and cannot compile it
   * while it loads. So it gets an unmarked copy that the program never sees.
   */
  function compileApart(source: string, filename: string): string {
    if (isCompiling) return isListed(filename) ? source : compile(source, filename);
    const loaded = takeListed();
    isCompiling = true;
    try {
      return compile(source, filename);
    } finally {
      isCompiling = false;
      takeListed();
      Object.assign(cache, loaded);
    }
  }

  const hook = (source: string, filename: string): string =>
    options.specialize.length && isCompiledForNode(source, filename, options)
      ? compileApart(source, filename)
      : compile(source, filename);
  addHook(hook, { exts: EXTENSIONS, ignoreNodeModules: false });
}
