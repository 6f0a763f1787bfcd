/** Which functions of a file are marked, and which of those could ever be early values. */
import * as t from "@babel/types";
import { DIRECTIVE } from "../../host/package.ts";
import { ancestors, type Binding, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCalleeOf, isFunction, isMember, keyOf } from "../syntax/shapes.ts";
import { contains, walk } from "../syntax/walk.ts";

export type Definition = t.Function | t.Class;

export const isClass = (node: Node): node is t.Class =>
  node.type === "ClassDeclaration" || node.type === "ClassExpression";

const isDefinition = (node: Node): node is Definition => isFunction(node) || isClass(node);

/** The node that holds the directives of a file or a function, if it can have any. */
export function prologueOf(node: Node): t.Program | t.BlockStatement | undefined {
  if (node.type === "Program") return node;
  return isFunction(node) && node.body.type === "BlockStatement" ? node.body : undefined;
}

export const hasDirective = (node: Node, text: string): boolean =>
  prologueOf(node)?.directives.some(({ value }) => value.value === text) ?? false;

/** A method is recorded with its class, since it may name the class's private members. */
const asksForMarks = (node: Node): boolean =>
  isClass(node)
    ? node.body.body.some((member) => hasDirective(member, DIRECTIVE))
    : hasDirective(node, DIRECTIVE);

const isExports = (node: Node | undefined): boolean =>
  node !== undefined &&
  (keyOf(node) === "exports" || t.matchesPattern(node as t.Node, "module.exports"));

/**
 * Node finds a CommonJS file's exports by the exact text of these two calls, and of the functions in them:
 *
 *     Object.defineProperty(exports, "a", { get: function () { return m.a; } });
 *     Object.keys(m).forEach(function (key) { … exports[key] … });
 */
function isReadByNode(node: Node): boolean {
  if (node.type !== "CallExpression" || node.callee.type !== "MemberExpression") return false;
  const { callee, arguments: args } = node;
  if (t.matchesPattern(callee, "Object.defineProperty")) {
    const properties = t.isObjectExpression(args[2]) ? args[2].properties : [];
    return (
      isExports(args[0]) &&
      t.isStringLiteral(args[1]) &&
      properties.some((each) => "key" in each && keyOf(each.key) === "get")
    );
  }
  const { object, property } = callee;
  return (
    keyOf(property) === "forEach" &&
    t.isCallExpression(object) &&
    t.matchesPattern(object.callee, "Object.keys") &&
    contains(node, isExports)
  );
}

/** Whether a function's text must stay as it is, for Node or for the engine's checker of asm.js. */
export function mustKeepText(fn: Node, analysis: ScopeAnalysis): boolean {
  const around = [fn, ...Array.from(ancestors(fn, analysis), ([parent]) => parent)];
  return around.some((node) => hasDirective(node, "use asm") || isReadByNode(node));
}

/** The outermost marked definitions among the statements. Each gets a tree, which leaves a bundle when it does. */
export function findOutermost(
  statements: readonly Node[],
  marksAll: boolean,
  analysis: ScopeAnalysis,
): Definition[] {
  const found: Definition[] = [];
  for (const statement of statements) {
    walk(statement, (node) => {
      if (!isDefinition(node) || !(marksAll || asksForMarks(node))) return true;
      // A function that only wraps a module runs once, and a minifier drops what it does not use.
      if (isFunction(node) && node.type !== "FunctionDeclaration" && isShortLived(node, analysis))
        found.push(...findOutermost([node.body], true, analysis));
      else found.push(node);
      return false;
    });
  }
  return found;
}

/** Whether it is called on the spot, as in `(function () {}).call(this)`. */
function isInvoked(node: Node, { parents }: ScopeAnalysis): boolean {
  const parent = parents.get(node)!;
  if (isCalleeOf(node, parent)) return true;
  if (!isMember(parent) || parent.object !== node) return false;
  const name = keyOf(parent.property, parent.computed);
  return (name === "call" || name === "apply") && isCalleeOf(parent, parents.get(parent)!);
}

function isLocalHelper(binding: Binding | undefined, node: Node, analysis: ScopeAnalysis): boolean {
  const host = binding?.scope.stage.host;
  return (
    host !== undefined &&
    binding!.references.every(
      (use) =>
        isInvoked(use.node, analysis) && (use.stage.host === host || use.stage.host === node),
    )
  );
}

/** Whether the function is gone once the code around it has run. Then nobody can ask it. */
export function isShortLived(node: t.Function, analysis: ScopeAnalysis): boolean {
  const { declarations, parents } = analysis;
  const name = "id" in node && node.id ? declarations.get(node.id) : undefined;
  if (node.type === "FunctionDeclaration") return isLocalHelper(name, node, analysis);
  if (name?.references.length) return false;
  const parent = parents.get(node)!;
  if (parent.type !== "VariableDeclarator") return isInvoked(node, analysis);
  return isLocalHelper(declarations.get(parent.id), node, analysis);
}
