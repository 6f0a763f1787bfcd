/** Whether a file is an ES module or CommonJS, as far as that is known without its text. */
import { dirname } from "node:path";
import { packageType } from "../../host/packages.ts";

export type Format = "module" | "commonjs";

/** Node also has `module-typescript` and `commonjs-typescript`. */
export const formatIn = (name: string | null | undefined): Format | undefined =>
  /^(module|commonjs)(-typescript)?$/.exec(name ?? "")?.[1] as Format | undefined;

const byFolder = new Map<string, Format | undefined>();

export function declaredFormat(filename: string): Format | undefined {
  if (/\.m[jt]s$/.test(filename)) return "module";
  if (/\.c[jt]s$/.test(filename)) return "commonjs";
  const folder = dirname(filename);
  if (!byFolder.has(folder)) byFolder.set(folder, formatIn(packageType(filename)));
  return byFolder.get(folder);
}
