import { dirname, isAbsolute, relative, resolve, sep } from "node:path";

export const isRelative = (specifier: string): boolean => /^\.\.?(\/|$)/.test(specifier);

/** A bundler reads `?raw` and its like. */
export const withoutQuery = (specifier: string): string => specifier.replace(/\?.*/, "");

export const queryOf = (specifier: string): string =>
  specifier.slice(withoutQuery(specifier).length);

/** The relative specifier by which a file imports a path. */
export const specifierOf = (path: string, importer: string): string =>
  relative(dirname(importer), path)
    .replaceAll(sep, "/")
    .replace(/^(?!\.\.(\/|$))/, "./");

/** What a specifier in one file becomes when the code moves to another. */
export const moveSpecifier = (specifier: string, from: string, to: string): string =>
  isRelative(specifier) ? specifierOf(resolve(dirname(from), specifier), to) : specifier;

export function isInside(path: string, folder: string): boolean {
  const steps = relative(folder, path);
  return steps.split(sep)[0] !== ".." && !isAbsolute(steps);
}
