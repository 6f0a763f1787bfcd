import { dirname, relative, resolve } from "node:path";
import { isFile } from "../../host/is-file.ts";
import type { Resolver } from "../../host/resolver.ts";
import { installedPath } from "../../host/packages.ts";
import { isInside, isRelative, moveSpecifier, specifierOf } from "../../host/specifiers.ts";
import { compiledName, hasTypes, type Layout } from "./layout.ts";

/** The file that a relative specifier or an alias names. The resolver follows links, but the output has a copy in a link's place. */
export function findSource(
  specifier: string,
  importer: string,
  isImport: boolean,
  resolver: Resolver,
): string | undefined {
  const spelled = resolve(dirname(importer), specifier);
  return isRelative(specifier) && isFile(spelled)
    ? spelled
    : resolver.resolve(specifier, importer, isImport);
}

/**
 * What a specifier in a source file must be in the output, for Node to find the compiled file.
 * `guesses` says whether Node will try extensions, as it does for `require`.
 */
export function moveImport(
  specifier: string,
  importer: string,
  guesses: boolean,
  { input, placeOf }: Layout,
  resolver: Resolver,
): string {
  const place = placeOf(importer)!;
  const isAlias = !isRelative(specifier);
  if (isAlias && !resolver.projectOf(importer).placesOf(specifier).length) return specifier;

  const spelled = resolve(dirname(importer), specifier);
  const found = findSource(specifier, importer, !guesses, resolver);
  const target = found && placeOf(found);
  if (target) {
    const isStillRight =
      guesses && !isAlias && compiledName(specifier) === specifier && !/\.[cm]js$/.test(target);
    return isStillRight ? specifier : specifierOf(target, place);
  }
  if (isAlias ? !found || installedPath(found) : isInside(spelled, input)) return specifier;
  if (found && hasTypes(found) && !isInside(found, input)) {
    throw new Error(
      `${relative("", importer)} imports ${specifier}, which is TypeScript outside the folder that is built. Move it in, or build a folder that holds both.`,
    );
  }
  return isAlias ? specifierOf(found!, place) : moveSpecifier(specifier, importer, place);
}
