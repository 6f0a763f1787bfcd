import { dirname, relative, resolve } from "node:path";
import { isFile } from "../../host/is-file.ts";
import type { Resolver } from "../../host/resolver.ts";
import { installedPath } from "../../host/packages.ts";
import { isRelative, moveSpecifier, specifierOf } from "../../host/specifiers.ts";
import { compiledName, hasTypes, isInside, type Layout } from "./layout.ts";

/**
 * What a specifier in a source file must be in the output, for Node to find the compiled file.
 * `guesses` says whether Node will try extensions, as it does for `require`.
 */
export function moveImport(
  specifier: string,
  importer: string,
  guesses: boolean,
  { input, places }: Layout,
  resolver: Resolver,
): string {
  const place = places.get(importer)!;
  const isAlias = !isRelative(specifier);
  if (isAlias && !resolver.projectOf(importer).placesOf(specifier).length) return specifier;

  // The resolver follows links, but the output has a copy in the link's place.
  const spelled = resolve(dirname(importer), specifier);
  const found =
    !isAlias && isFile(spelled) ? spelled : resolver.resolve(specifier, importer, !guesses);
  const target = found && places.get(found);
  if (target) {
    const isStillRight =
      guesses && !isAlias && compiledName(specifier) === specifier && !/\.[cm]js$/.test(target);
    return isStillRight ? specifier : specifierOf(target, place);
  }
  if (isAlias ? !found || installedPath(found) : isInside(spelled, input)) return specifier;
  if (found && hasTypes(found) && !isInside(found, input)) {
    throw new Error(
      `${relative("", importer)} imports ${specifier}, which is TypeScript outside the folder that is built.`,
    );
  }
  return isAlias ? specifierOf(found!, place) : moveSpecifier(specifier, importer, place);
}
