/** Where a module names others, and what it takes from them. */
import type { NodePath } from "@babel/core";
import * as t from "@babel/types";
import type { Resolver } from "../../host/resolver.ts";
import { isRelative, withoutQuery } from "../../host/specifiers.ts";
import { specifierIn } from "../../plugin/syntax/imported-source.ts";
import { keyOf } from "../../plugin/syntax/shapes.ts";
import { become } from "../../plugin/syntax/walk.ts";

export interface Import {
  readonly source: t.StringLiteral;
  readonly isRequire: boolean;
  /** `require.resolve`, which loads nothing. */
  readonly isLookUp: boolean;
  /** The declaration or the call. */
  readonly path: NodePath;
}

export function findImports(program: NodePath<t.Program>): Import[] {
  const imports: Import[] = [];
  program.traverse({
    enter(path) {
      const call = path.isCallExpression() ? path.node : undefined;
      const isLookUp = Boolean(call && t.matchesPattern(call.callee, "require.resolve"));
      const source = isLookUp ? call!.arguments[0] : specifierIn(path.node);
      if (source?.type === "TemplateLiteral" && !source.expressions.length)
        become(source, t.stringLiteral(source.quasis[0]!.value.cooked!));
      if (source?.type === "StringLiteral")
        imports.push({
          source,
          isRequire: Boolean(call && !t.isImport(call.callee)),
          isLookUp,
          path,
        });
    },
  });
  return imports;
}

/** Whether the program is ready for it to fail. */
function isOptional({ path }: Import): boolean {
  const { node, parent } = path;
  const isHandled =
    t.isMemberExpression(parent) && t.isCallExpression(node) && t.isImport(node.callee);
  return (
    isHandled || path.find((each) => each.key === "block" && t.isTryStatement(each.parent)) !== null
  );
}

/** The real path of the file. A relative import that has none would fail for the library's users, so it fails here. */
export function findImported(
  found: Import,
  importer: string,
  resolver: Resolver,
): string | undefined {
  const { value } = found.source;
  const path = resolver.resolve(withoutQuery(value), importer, !found.isRequire);
  if (path || !isRelative(value) || isOptional(found)) return path;
  throw new Error(
    `There is no file for the import "${value}". Mend the path, or if it may be missing, load it in a \`try\`.`,
  );
}

/** `undefined` stands for every name. */
type Names = (string | undefined)[];

const isRead = (id: t.Identifier, path: NodePath): boolean =>
  path.scope.getBinding(id.name)?.referenced ?? true;

const usesOf = (id: t.Identifier, path: NodePath): Names =>
  path.scope.getBinding(id.name)?.referencePaths.flatMap(takenFrom) ?? [undefined];

/** The properties that are read from an expression which is a whole module. */
function takenFrom(module: NodePath): Names {
  const { node, parent, parentPath } = module;
  if (t.isExpressionStatement(parent)) return [];
  if (t.isAwaitExpression(parent)) return takenFrom(parentPath!);
  if (t.isMemberExpression(parent) && parent.object === node)
    return [keyOf(parent.property, parent.computed)];
  if (!t.isVariableDeclarator(parent)) return [undefined];
  if (t.isIdentifier(parent.id)) return usesOf(parent.id, module);
  if (!t.isObjectPattern(parent.id)) return [undefined];
  const { properties } = parent.id;
  if (!properties.every((each) => t.isObjectProperty(each))) return [undefined];
  // A macro's name is still there, though its calls are gone.
  const used = properties.filter(({ value }) => !t.isIdentifier(value) || isRead(value, module));
  parent.id.properties = used;
  if (!used.length && !t.isAwaitExpression(node)) parentPath!.remove();
  return used.map(({ key, computed }) => keyOf(key, computed));
}

function takenBy({ path, isRequire }: Import): Names {
  const { node, parent } = path;
  if (t.isCallExpression(node))
    return isRequire || t.isAwaitExpression(parent) ? takenFrom(path) : [undefined];
  if (t.isExportNamedDeclaration(node))
    return node.specifiers.map((each) => (t.isExportSpecifier(each) ? each.local.name : undefined));
  if (!t.isImportDeclaration(node)) return [undefined];
  node.specifiers = node.specifiers.filter(({ local }) => isRead(local, path));
  return node.specifiers.flatMap((each) =>
    t.isImportSpecifier(each) ? [keyOf(each.imported)] : usesOf(each.local, path),
  );
}

/** The names that an import takes, if the source shows them all. Those that nothing reads are dropped from it. */
export function trimToUsedNames(found: Import): string[] | undefined {
  const names = takenBy(found);
  return names.includes(undefined) ? undefined : (names as string[]);
}
