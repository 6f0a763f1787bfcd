/** The loader of webpack and Rspack. */
import { statSync } from "node:fs";
import type { LoaderContext } from "webpack";
import { isTypeScript } from "../../host/dialects.ts";
import type { Options } from "../../plugin/options.ts";
import { dependenciesOf, needsCompiling } from "../lazy.ts";
import { loadCompiler } from "../load-compiler.ts";

type Context = LoaderContext<Options>;

function depend(context: Context, paths: readonly string[]): void {
  for (const path of paths) {
    const stats = statSync(path, { throwIfNoEntry: false });
    if (!stats) context.addMissingDependency(path);
    else if (stats.isDirectory()) context.addContextDependency(path);
    else context.addDependency(path);
  }
}

export default function loader(this: Context, source: string, inputMap?: string): void {
  const filename = this.resourcePath;
  const options = this.getOptions();
  if (!needsCompiling(source, filename, options)) return this.callback(null, source, inputMap);
  // Types are left for the project's own loader, if it has one.
  const eraseTypes = this.loaderIndex === 0;
  // ts-loader would check the compiled brackets, which have no types.
  const isChecked =
    isTypeScript(filename) && this.loaders.some(({ path }) => /ts-loader/.test(path));
  try {
    const request = {
      source,
      filename,
      eraseTypes,
      options,
      withMap: this.sourceMap,
    };
    const { code, map, dependencies } = loadCompiler().transformSource(request);
    depend(this, dependencies);
    if (!isChecked) return this.callback(null, code, map);
    this.callback(null, `// @ts-nocheck\n${code}`, map && { ...map, mappings: `;${map.mappings}` });
  } catch (error) {
    depend(this, dependenciesOf(error));
    // The message has the code frame and the generator's stack, and the compiler's would bury them.
    this.callback(
      Object.assign(new Error((error as Error).message), { stack: "", hideStack: true }),
    );
  }
}
