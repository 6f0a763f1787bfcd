import { readFile } from "node:fs/promises";
import type { LoadHook } from "node:module";
import { fileURLToPath } from "node:url";
import { transformAsync } from "@babel/core";
// @ts-expect-error -- the package has no types
import typescript from "@babel/plugin-transform-typescript";
import staged from "./babel.ts";

export const load: LoadHook = async (url, context, next) => {
  if (!url.startsWith("file:") || url.includes("/node_modules/") || !/\.m?[jt]s$/.test(url))
    return next(url, context);
  const filename = fileURLToPath(url);
  const source = await readFile(filename, "utf8");
  const isTypeScript = filename.endsWith("ts");
  if (!isTypeScript && (url.includes("/dist/") || !source.includes("staged-js")))
    return next(url, context);
  const result = await transformAsync(source, {
    filename,
    configFile: false,
    babelrc: false,
    sourceMaps: "inline",
    plugins: isTypeScript ? [staged, [typescript, { allowDeclareFields: true }]] : [staged],
  });
  return { format: "module", source: result!.code!, shortCircuit: true };
};
