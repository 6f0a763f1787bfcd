/** Where a module names others, and what it takes from them. */
import type { NodePath } from "@babel/core";
import * as t from "@babel/types";
import { keyOf } from "../../plugin/syntax/shapes.ts";

export interface Import {
  readonly source: t.StringLiteral;
  readonly isRequire: boolean;
  /** The declaration or the call. */
  readonly path: NodePath;
}

/** Of `require`, `require.resolve` and `import`, the kind that a call is. */
function loaderOf(callee: t.Node): "require" | "import" | undefined {
  if (t.isImport(callee)) return "import";
  return t.isIdentifier(callee, { name: "require" }) || t.matchesPattern(callee, "require.resolve")
    ? "require"
    : undefined;
}

export function findImports(program: NodePath<t.Program>): Import[] {
  const imports: Import[] = [];
  program.traverse({
    ImportOrExportDeclaration(path) {
      const { node } = path;
      if ("source" in node && node.source)
        imports.push({ source: node.source, isRequire: false, path });
    },
    CallExpression(path) {
      const { callee, arguments: args } = path.node;
      const loader = loaderOf(callee);
      if (!loader) return;
      if (t.isTemplateLiteral(args[0]) && !args[0].expressions.length)
        args[0] = t.stringLiteral(args[0].quasis[0]!.value.cooked!);
      if (t.isStringLiteral(args[0]))
        imports.push({ source: args[0], isRequire: loader === "require", path });
    },
  });
  return imports;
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
