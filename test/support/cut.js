// Cuts a program full of holes without changing its meaning: `e` becomes `$(bracket(e))`.
import { generate } from "@babel/generator";
import { parse } from "@babel/parser";
import * as t from "@babel/types";

/** The macros' names in the cut program. */
export const MACROS =
  'const { bracket: bracket__, escape: escape__, run: run__ } = require("staged-js");';

/** The same, for an ES module. */
export const IMPORTED_MACROS =
  'import { bracket as bracket__, escape as escape__ } from "staged-js";';

const parseProgram = (source) => parse(source, { allowReturnOutsideFunction: true }).program;

const isChain = (node) => t.isOptionalMemberExpression(node) || t.isOptionalCallExpression(node);

export function contains(root, isWanted, entersFunctions = true) {
  let isFound = false;
  const visit = (node) => {
    if (!node || isFound) return;
    isFound = isWanted(node);
    if (entersFunctions || !t.isFunction(node))
      for (const key of t.VISITOR_KEYS[node.type]) [node[key]].flat().forEach(visit);
  };
  visit(root);
  return isFound;
}

const isBoundToClass = (node) => t.isSuper(node) || t.isPrivateName(node);

function isAssigned(node, [parent, grandparent]) {
  if (t.isUpdateExpression(parent)) return true;
  if (t.isObjectProperty(parent)) return parent.value === node && t.isObjectPattern(grandparent);
  return (
    t.isArrayPattern(parent) ||
    t.isRestElement(parent) ||
    (parent.left === node && !t.isBinary(parent))
  );
}

/** How to wrap an expression, unless its form matters where it is. */
function expressionWrapper(node, path) {
  const [parent, grandparent] = path;
  if (
    !t.isExpression(node) ||
    t.isImport(node) ||
    parent.shorthand ||
    (t.isAssignmentPattern(parent) && grandparent.shorthand && parent.left === node)
  )
    return;
  if ((parent.key === node || parent.property === node) && !parent.computed) return;
  if (parent.quasi === node || parent.id === node || parent.label === node || parent.param === node)
    return;
  if (t.isMetaProperty(parent) || t.isPrivateName(parent) || parent.params?.includes(node)) return;
  if (isAssigned(node, path)) {
    const isPlain = t.isAssignmentExpression(parent) || t.isUpdateExpression(parent);
    return isPlain && (t.isIdentifier(node) || t.isMemberExpression(node))
      ? ["escape__.ref(bracket__(", ")).value"]
      : undefined;
  }
  const isReference = t.isMemberExpression(node) || isChain(node);
  if (isReference && (parent.callee === node || parent.tag === node)) return;
  if (isChain(node) && isChain(parent)) return;
  if (t.isUnaryExpression(parent) && /typeof|delete/.test(parent.operator)) return;
  // The parentheses keep a `new` from taking the macro for its callee.
  return ["(escape__(bracket__((", "))))"];
}

function statementWrapper(node, path) {
  if (!t.isStatement(node) || t.isDeclaration(node) || t.isLabeledStatement(path[0])) return;
  if (t.isBlockStatement(node) && !t.isBlockStatement(path[0])) return;
  const leaves = (inner) =>
    t.isVariableDeclaration(inner, { kind: "var" }) ||
    t.isBreakStatement(inner) ||
    t.isContinueStatement(inner);
  if (t.isBreakStatement(node) || t.isContinueStatement(node)) {
    const isSwitch =
      !node.label &&
      t.isSwitchStatement(path.find((outer) => t.isLoop(outer) || t.isSwitchStatement(outer)));
    const keyword = t.isBreakStatement(node) ? "break" : "continue";
    return isSwitch && keyword === "break"
      ? undefined
      : [`escape__(bracket__.${keyword}(${node.label ? `"${node.label.name}"` : ""}));/*`, "*/"];
  }
  if (contains(node, leaves, false)) return;
  const { async, generator } = path.find(t.isFunction) ?? {};
  return [
    `escape__(bracket__.block(${async ? "async " : ""}function${generator ? "*" : ""} () {`,
    "\n}));",
  ];
}

/** `isChosen` is asked about each expression and statement that could become a hole. */
export function cut(original, isChosen) {
  // Printing puts in every semicolon, so no inserted parenthesis can continue the line before it.
  const source = generate(parseProgram(original), { comments: false }).code;
  const insertions = [];
  function visit(node, path) {
    const wrapper = path.length && (expressionWrapper(node, path) ?? statementWrapper(node, path));
    const isCut = wrapper && isChosen(node) && !contains(node, isBoundToClass);
    if (isCut) insertions.push([node.start, " " + wrapper[0]]);
    for (const key of t.VISITOR_KEYS[node.type]) {
      for (const child of [node[key]].flat()) if (child) visit(child, [node, ...path]);
    }
    if (isCut) insertions.push([node.end, wrapper[1] + " "]);
  }
  visit(parseProgram(source), []);

  let result = "";
  let copied = 0;
  for (const [offset, text] of insertions.sort((a, b) => a[0] - b[0])) {
    result += source.slice(copied, offset) + text;
    copied = offset;
  }
  return result + source.slice(copied);
}
