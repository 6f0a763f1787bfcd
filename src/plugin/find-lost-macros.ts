/**
 * Warns where a macro would get to a file by way of another module. The plugin would not know it
 * there, and the call would throw `plugin-missing`.
 *
 *     export * from "staged-js";          import { run } from "./barrel.js"; run.atBuild(…)
 */
import * as t from "@babel/types";
import { PACKAGE } from "../host/package.ts";
import type { Warn } from "./diagnostics.ts";
import { findUses, namesPackage } from "./find-uses.ts";
import type { Scopes } from "./syntax/analyze-scopes.ts";
import type { ScopeAnalysis } from "./syntax/bindings.ts";
import type { Node } from "./syntax/nodes.ts";
import { isCall, isMember, keyOf } from "./syntax/shapes.ts";
import { walk } from "./syntax/walk.ts";

/** The package's whole namespace, or a variable that holds it. */
function isNamespace(node: Node, analysis: ScopeAnalysis): boolean {
  if (isCall(node)) return keyOf(node.callee) === "require" && namesPackage(node.arguments[0]);
  const declaration = analysis.references.get(node)?.binding?.declaration;
  if (declaration?.type === "VariableDeclarator")
    return (
      declaration.id.type === "Identifier" &&
      t.isCallExpression(declaration.init) &&
      isNamespace(declaration.init, analysis)
    );
  return (
    declaration?.type === "ImportNamespaceSpecifier" &&
    namesPackage((analysis.parents.get(declaration) as t.ImportDeclaration).source)
  );
}

function exportsNamespace(node: Node, analysis: ScopeAnalysis): boolean {
  switch (node.type) {
    case "ExportAllDeclaration":
      return node.exportKind !== "type" && namesPackage(node.source);
    case "ExportNamedDeclaration":
      return (
        node.exportKind !== "type" &&
        node.specifiers.some((it) =>
          it.type === "ExportSpecifier"
            ? isNamespace(it.local, analysis)
            : namesPackage(node.source),
        )
      );
    case "ExportDefaultDeclaration":
      return isNamespace(node.declaration, analysis);
    case "AssignmentExpression": {
      const target = isMember(node.left) && node.left.object;
      return (
        Boolean(target && /^(module|exports)$/.test(keyOf(target) ?? "")) &&
        isNamespace(node.right, analysis)
      );
    }
    default:
      return false;
  }
}

/** The calls of `atBuild` on something that comes from another module. */
function isForeignAtBuild(node: Node, analysis: ScopeAnalysis): boolean {
  if (!isCall(node) || !isMember(node.callee)) return false;
  if (keyOf(node.callee.property, node.callee.computed) !== "atBuild") return false;
  let owner: Node = node.callee;
  while (isMember(owner)) owner = owner.object;
  const declaration = analysis.references.get(owner)?.binding?.declaration;
  if (declaration?.type !== "VariableDeclarator")
    return declaration?.type.startsWith("Import") ?? false;
  return t.isCallExpression(declaration.init) && keyOf(declaration.init.callee) === "require";
}

/** Most files have none of these words, and need no analysis. */
const MAY_LOSE = /export\s*\*|import\s*\*|require\(|atBuild/;

export function findLostMacros(program: t.Program, code: string, scopes: Scopes, warn: Warn): void {
  if (code && !(MAY_LOSE.test(code) && (code.includes(PACKAGE) || code.includes("atBuild"))))
    return;
  const { analysis } = scopes;
  const known = new Set(findUses(program, analysis).uses.map(({ call }) => call));
  walk(program, (node) => {
    const place = node.loc?.start ?? { line: 1, column: 0 };
    if (exportsNamespace(node, analysis))
      warn(
        place,
        "uncompiled-macro",
        "This exports the macros too, but they work only in a file that imports them itself. Export the other functions by name.",
      );
    else if (isForeignAtBuild(node, analysis) && !known.has(node))
      warn(
        place,
        "uncompiled-macro",
        "This call of `atBuild` is left as it is, because its `run` does not come straight from the package.",
      );
  });
}
