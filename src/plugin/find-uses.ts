/** Follows the package from each import or `require`, through members and aliases, to its macros. */
import type * as t from "@babel/types";
import { PACKAGE } from "../host/package.ts";
import type { ScopeAnalysis } from "./syntax/bindings.ts";
import type { Node } from "./syntax/nodes.ts";
import { isCall, isMember, isWrapper, keyOf } from "./syntax/shapes.ts";
import { walk } from "./syntax/walk.ts";

export interface Use {
  /** The macro's own name, such as `bracket.block`. */
  readonly macro: string;
  readonly node: Node;
  /** Missing if the macro is used as a value. */
  readonly call?: Node;
  /** The `.value` after the call. */
  readonly valueAccess?: Node;
}

const NAMESPACE = "*";

const MEMBERS = new Map([
  [NAMESPACE, ["bracket", "escape", "$", "run"]],
  ["bracket", ["block", "break", "continue", "open", "declare", "members"]],
  ["escape", ["ref", "declare", "members"]],
  ["run", ["atBuild"]],
]);

const isMacro = (name: string): boolean => name !== NAMESPACE && name !== "run";

function memberOf(owner: string, key: string | undefined): string | undefined {
  if (key === undefined || !MEMBERS.get(owner)?.includes(key)) return undefined;
  if (owner !== NAMESPACE) return `${owner}.${key}`;
  return key === "$" ? "escape" : key;
}

export const namesPackage = (node: Node | null | undefined): boolean =>
  node?.type === "TemplateLiteral"
    ? node.quasis.length === 1 && node.quasis[0]!.value.cooked === PACKAGE
    : node?.type === "StringLiteral" && node.value === PACKAGE;

/** What Babel, esbuild and tsc put around `require` for a namespace import. */
const INTEROP = /interopRequireWildcard|__toESM|__importStar/;

function isTransparent(parent: Node, child: Node): boolean {
  if (parent.type === "SequenceExpression")
    return parent.expressions.length === 2 && parent.expressions[0]!.type === "NumericLiteral";
  if (parent.type !== "CallExpression" || parent.arguments[0] !== child) return isWrapper(parent);
  return INTEROP.test(
    keyOf(isMember(parent.callee) ? parent.callee.property : parent.callee) ?? "",
  );
}

function specifierOf(load: Node): Node | undefined {
  if (load.type === "ImportExpression") return load.source;
  return load.type === "CallExpression" && load.callee.type === "Import"
    ? load.arguments[0]
    : undefined;
}

export function findUses(
  program: t.Program,
  analysis: ScopeAnalysis,
): { uses: Use[]; specifiers: Set<Node> } {
  const uses: Use[] = [];
  const specifiers = new Set<Node>();

  /** The node with its casts, and with what compilers put around an import. */
  function outermost(node: Node): [node: Node, parent: Node] {
    const parent = analysis.parents.get(node)!;
    return isTransparent(parent, node) ? outermost(parent) : [node, parent];
  }

  function followAlias(target: Node, name: string): void {
    if (target.type === "ObjectPattern") {
      for (const property of target.properties) {
        if (property.type !== "ObjectProperty") continue;
        const member = memberOf(name, keyOf(property.key, property.computed));
        if (member) followAlias(property.value, member);
      }
    }
    for (const { node } of analysis.declarations.get(target)?.references ?? []) follow(node, name);
  }

  function follow(inner: Node, name: string, isExport = false): void {
    const [node, parent] = outermost(inner);
    const member =
      isMember(parent) &&
      parent.object === node &&
      memberOf(name, keyOf(parent.property, parent.computed));
    if (member) return follow(parent, member, name === NAMESPACE);
    if (parent.type === "VariableDeclarator" && (isExport || !isMacro(name)))
      return followAlias(parent.id, name);
    if (!isMacro(name)) return;
    if (!isCall(parent) || parent.callee !== node) return void uses.push({ macro: name, node });
    const [call, access] = outermost(parent);
    const isValue =
      isMember(access) &&
      access.object === call &&
      keyOf(access.property, access.computed) === "value";
    uses.push({ macro: name, node, call: parent, valueAccess: isValue ? access : undefined });
  }

  function followImport({ specifiers: imported }: t.ImportDeclaration): void {
    for (const specifier of imported) {
      const name =
        specifier.type === "ImportSpecifier"
          ? memberOf(NAMESPACE, keyOf(specifier.imported))
          : NAMESPACE;
      if (name) followAlias(specifier.local, name);
      if (name && isMacro(name)) specifiers.add(specifier);
    }
  }

  function refuseExports({ specifiers: exported }: t.ExportNamedDeclaration): void {
    for (const specifier of exported) {
      const macro =
        specifier.type === "ExportSpecifier" && memberOf(NAMESPACE, keyOf(specifier.local));
      if (macro && isMacro(macro)) uses.push({ macro, node: specifier });
    }
  }

  walk(program, (node) => {
    if (node.type === "ImportDeclaration" && namesPackage(node.source)) followImport(node);
    else if (node.type === "ExportNamedDeclaration" && namesPackage(node.source))
      refuseExports(node);
    else if (node.type === "TSImportEqualsDeclaration") {
      const source = node.moduleReference;
      if (source.type === "TSExternalModuleReference" && namesPackage(source.expression))
        followAlias(node.id, NAMESPACE);
    } else if (node.type === "CallExpression" && keyOf(node.callee) === "require") {
      if (namesPackage(node.arguments[0]) && analysis.parents.has(node)) follow(node, NAMESPACE);
    } else if (node.type === "AwaitExpression") {
      if (namesPackage(specifierOf(node.argument))) follow(node, NAMESPACE);
    }
  });
  uses.sort((a, b) => ((a.node as t.Node).start ?? 0) - ((b.node as t.Node).start ?? 0));
  return { uses, specifiers };
}
