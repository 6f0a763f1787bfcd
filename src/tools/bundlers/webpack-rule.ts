/** Adds the loader to webpack or Rspack. */
import type { Compiler } from "webpack";
import { digest } from "../../host/disk-cache.ts";
import { PACKAGE } from "../../host/package.ts";
import { keyOfSettings } from "../../host/view.ts";
import type { Options } from "../../plugin/options.ts";
import { builtFile } from "../../host/built-files.ts";
import { COMPONENT, SCRIPT } from "../../host/dialects.ts";
import { UNKNOWN_KIND, warningForUncompiled } from "./uncompiled.ts";
import { webpackView } from "./webpack-view.ts";

function warnOfUncompiled(compiler: Compiler): void {
  compiler.hooks.thisCompilation.tap(PACKAGE, ({ warnings }, { normalModuleFactory }) => {
    normalModuleFactory.hooks.beforeResolve.tap(PACKAGE, ({ request, contextInfo: { issuer } }) => {
      if (request !== PACKAGE || SCRIPT.test(issuer) || COMPONENT.test(issuer)) return;
      const warning = warningForUncompiled(issuer, UNKNOWN_KIND);
      if (warning) warnings.push(new compiler.webpack.WebpackError(warning));
    });
  });
}

export function addLoader(compiler: Compiler, options: Options): void {
  // The persistent cache knows a loader's settings only by this name.
  const settings = keyOfSettings(options, webpackView(compiler));
  const ident = `${PACKAGE}-${digest(settings).slice(0, 8)}`;
  const use = [{ loader: builtFile("loader.cjs"), options, ident }];
  // Loaders run from the last rule to the first.
  compiler.options.module.rules.push({ test: [SCRIPT, COMPONENT], enforce: "pre", use });
  warnOfUncompiled(compiler);
}
