/** Sorts statements by what running them can do. */
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isFunction, isMember, unwrap } from "../../plugin/syntax/shapes.ts";
import { contains, walk } from "../../plugin/syntax/walk.ts";
import { loadedBy } from "./loads.ts";
import type { Statement } from "./model.ts";

/** What a slice can take of a statement: a declaration without its `export`, or one declarator. */
export function partsOf(node: Node): Node[] {
  if (node.type === "ExportNamedDeclaration" || node.type === "ExportDefaultDeclaration")
    return node.declaration ? partsOf(node.declaration) : [];
  return node.type === "VariableDeclaration" ? node.declarations : [node];
}

const EVALUATES_IN_ORDER =
  /^((Optional)?(Call|Member)|New|Array|Object|Binary|Logical|Sequence)Expression$|^TemplateLiteral$/;

/** Whether the child has been evaluated by the time that any later child is. */
export const isOperand = (child: Node, key: string, parent: Node): boolean =>
  (EVALUATES_IN_ORDER.test(parent.type) && !/^(type|quasis)/.test(key)) ||
  key === "discriminant" ||
  (key === "test" && /^(If|Conditional)/.test(parent.type)) ||
  (parent.type === "AssignmentExpression" && isMember(child));

function isPlainClass(node: Node): boolean {
  if (node.type !== "ClassDeclaration" && node.type !== "ClassExpression") return false;
  return (
    (!node.superClass || unwrap(node.superClass).type === "Identifier") &&
    !contains(node, ({ type }) => type === "Decorator") &&
    node.body.body.every(
      (member) =>
        member.type !== "StaticBlock" &&
        !("computed" in member && member.computed) &&
        (isFunction(member) || !("static" in member && member.static)),
    )
  );
}

function isRequired(node: Node): boolean {
  if (isMember(node) && !node.computed) return isRequired(unwrap(node.object));
  return node.type === "CallExpression" && node.callee.type !== "Import" && !!loadedBy(node);
}

export function kindOf(node: Node, { declarations }: ScopeAnalysis): Statement["kind"] {
  if (node.type === "TSImportEqualsDeclaration" && loadedBy(node)) return "link";
  const isDeclarator = node.type === "VariableDeclarator";
  const value = unwrap(isDeclarator ? (node.init ?? node) : node);
  if (isDeclarator && isRequired(value)) {
    const mayDiffer = (part: Node): boolean =>
      part.type === "AssignmentPattern" ||
      Boolean(declarations.get(part)?.references.some(({ isWrite }) => isWrite));
    return contains(node.id, mayDiffer) ? "action" : "link";
  }
  if (isDeclarator && node.id.type !== "Identifier") return "action";
  return isFunction(value) || isPlainClass(value) ? "definition" : "action";
}

const NAMES_TYPE =
  /^TS(TypeReference|TypeQuery|ExpressionWithTypeArguments|ClassImplements|InterfaceHeritage)$/;

export function typeNamesIn(root: Node): string[] {
  const names: string[] = [];
  walk(root, (node) => {
    if (!NAMES_TYPE.test(node.type)) return true;
    walk(node, (part) => void (part.type === "Identifier" && names.push(part.name)));
    return false;
  });
  return names;
}
