/** What an import, a `require` or an `import(…)` loads, and which names it takes from there. */
import { isBuiltin } from "node:module";
import { SCRIPT } from "../../host/dialects.ts";
import { isPackage } from "../../host/package.ts";
import { installedPackage, nearestPackage } from "../../host/packages.ts";
import { hasTypeKind } from "../../host/type-kind.ts";
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import { importedSource } from "../../plugin/syntax/imported-source.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { keyOf } from "../../plugin/syntax/shapes.ts";
import { walk } from "../../plugin/syntax/walk.ts";
import { chainFrom, surround } from "../syntax.ts";
import { ALL, exportOf, type Name } from "./model.ts";

export interface Source {
  /** Set for a file of the project, which is cut. */
  readonly filename?: string;
  namesOf(key: string): Name[];
  /** What it may change by being loaded. A package that extends another lists it among its peers. */
  extended(): Name[];
}

export const loadedBy = (node: Node): string | undefined =>
  hasTypeKind(node) || node.type === "TSExternalModuleReference"
    ? undefined
    : importedSource(node.type === "TSImportEqualsDeclaration" ? node.moduleReference : node)
        ?.value;

/** The exports that a specifier or a call takes. Those of `import * as all` are taken where it is used. */
export function keysTakenBy(node: Node, analysis: ScopeAnalysis): string[] {
  if (node.type === "ImportNamespaceSpecifier") return [];
  if (node.type === "ImportDefaultSpecifier") return ["default"];
  if (node.type === "ImportSpecifier") return [keyOf(node.imported)!];
  if (node.type === "ExportSpecifier") return [keyOf(node.local)!];
  if (node.type !== "CallExpression" && node.type !== "ImportExpression") return [ALL];
  const isRequire = node.type === "CallExpression" && node.callee.type !== "Import";
  const [, around] = surround(node, analysis);
  if (!isRequire && around.type !== "AwaitExpression") return [ALL];
  const { keys, parent } = chainFrom(isRequire ? node : around, analysis);
  if (keys.length) return [keys[0] ?? ALL];
  if (parent.type === "ExpressionStatement") return [];
  if (parent.type !== "VariableDeclarator" || parent.id.type !== "ObjectPattern") return [ALL];
  return parent.id.properties.map(
    (part) => (part.type === "ObjectProperty" && keyOf(part.key, part.computed)) || ALL,
  );
}

const asOne = (names: Name[], extended = (): Name[] => names): Source => ({
  namesOf: () => names,
  extended,
});

export const needsResolving = (specifier: string): boolean =>
  !isBuiltin(specifier) && !isPackage(specifier);

/** `path` is the file that the specifier names, if there is one. */
export function sourceAt(specifier: string, path: string | undefined, importer: string): Source {
  // This package has no state that a program could set up.
  if (isPackage(specifier)) return asOne([]);
  if (isBuiltin(specifier))
    return asOne([`built-in:${specifier.replace(/^node:|\/.*/g, "")} in ${importer}`]);
  const owner = path && installedPackage(path);
  if (owner && owner !== installedPackage(importer)) {
    const peers = (): string[] =>
      Object.keys(nearestPackage(path, true)?.manifest.peerDependencies ?? {});
    return asOne([`package:${owner}`], () =>
      [owner, ...peers()].map((name): Name => `package:${name}`),
    );
  }
  if (!path || !SCRIPT.test(path) || specifier.includes("?") || path === importer)
    return asOne([`package:${path ?? specifier}`]);
  return { filename: path, namesOf: (key) => [exportOf(path, key)], extended: () => [] };
}

/** Whether the code has a `require` or an `import(…)` whose specifier it does not spell out. */
export function hasComputedLoad(root: Node): boolean {
  let found = false;
  walk(root, (node) => {
    const callee = node.type === "CallExpression" ? node.callee : node;
    const isRequire = callee !== node && callee.type === "Identifier" && callee.name === "require";
    const loads = isRequire || (callee !== node ? callee.type === "Import" : node.type === "ImportExpression");
    found ||= loads && loadedBy(node) === undefined;
  });
  return found;
}
