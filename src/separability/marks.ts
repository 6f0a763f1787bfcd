/** Reads the marks in doc comments: `@separable`, a promise, and `@inseparable`, a waiver. */
import type * as t from "@babel/types";
import { ancestors, type ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isFunction } from "../plugin/syntax/shapes.ts";
import { forEachChild, walk } from "../plugin/syntax/walk.ts";
import { spell } from "./names.ts";

/** The text of the doc comments before a node. */
export const docOf = (node: Node): string =>
  ((node as t.Node).leadingComments ?? [])
    .filter(({ type, value }) => type === "CommentBlock" && value.startsWith("*"))
    .map(({ value }) => value)
    .join("\n");

const hasTag = (node: Node): boolean => /[\s*]@separable(?![\w-])/.test(docOf(node));

const hasWaiver = (node: Node): boolean => /[\s*]@inseparable(?![\w-])/.test(docOf(node));

/** Whether the author answers for what is written at `node`. */
export const isWaived = (node: Node, analysis: ScopeAnalysis): boolean =>
  hasWaiver(node) || [...ancestors(node, analysis)].some(([parent]) => hasWaiver(parent));

const declarationIn = (node: Node): Node =>
  (node.type.startsWith("Export") && "declaration" in node && node.declaration) || node;

function nameIn(node: Node): string | undefined {
  const name = ("id" in node && node.id) || ("key" in node && node.key);
  return name ? spell(name) : undefined;
}

/** The expressions, functions and classes that a comment before `node` speaks of, with their names. */
function subjectsOf(node: Node, name = nameIn(node) ?? "default"): [Node, string][] {
  if (declarationIn(node) !== node) return subjectsOf(declarationIn(node));
  switch (node.type) {
    case "VariableDeclaration":
      return node.declarations.flatMap((declarator) => subjectsOf(declarator));
    case "VariableDeclarator":
      return [[node.init ?? node, name]];
    case "ObjectProperty":
      return [[node.value, name]];
    case "ExpressionStatement":
      return subjectsOf(node.expression);
    case "AssignmentExpression":
      return [[node.right, spell(node.left) ?? name]];
    default:
      return [[node, name]];
  }
}

export function findMarked(program: t.Program): Map<Node, string> {
  const marked = new Map<Node, string>();
  walk(program, (parent) => {
    // A mark on one of TypeScript's overloads goes for those after it, and for the implementation.
    let overloaded: string | undefined;
    forEachChild(parent, (node) => {
      const declaration = declarationIn(node);
      const isSignature = /^TSDeclare(Function|Method)$/.test(declaration.type);
      const continues =
        overloaded !== undefined &&
        (isSignature || isFunction(declaration)) &&
        nameIn(declaration) === overloaded;
      const isMarked = continues || hasTag(node);
      if (isMarked) for (const [subject, name] of subjectsOf(node)) marked.set(subject, name);
      overloaded = isMarked && isSignature ? nameIn(declaration) : undefined;
    });
  });
  return marked;
}
