/** Questions about a node's form. */
import * as t from "@babel/types";
import { widen, type Escape, type Node } from "./nodes.ts";

const FUNCTIONS = new Set<string>(t.FUNCTION_TYPES);
const LOOPS = new Set<string>(t.LOOP_TYPES);

export const isFunction = (node: Node): node is t.Function => FUNCTIONS.has(node.type);
export const isLoop = (node: Node): node is t.Loop => LOOPS.has(node.type);

export const isField = (
  node: Node,
): node is t.ClassProperty | t.ClassPrivateProperty | t.ClassAccessorProperty =>
  node.type === "ClassProperty" ||
  node.type === "ClassPrivateProperty" ||
  node.type === "ClassAccessorProperty";

export const isMember = (node: Node): node is t.MemberExpression | t.OptionalMemberExpression =>
  node.type === "MemberExpression" || node.type === "OptionalMemberExpression";

export const isCall = (node: Node): node is t.CallExpression | t.OptionalCallExpression =>
  node.type === "CallExpression" || node.type === "OptionalCallExpression";

/** Whether `node` is what `parent` calls, so that a member there would pass a receiver. */
export const isCalleeOf = (node: Node, parent: Node): boolean =>
  isCall(parent)
    ? parent.callee === node
    : parent.type === "TaggedTemplateExpression" && parent.tag === node;

export const isAnonymousFunction = (node: Node): boolean =>
  node.type === "ArrowFunctionExpression" ||
  ((node.type === "FunctionExpression" || node.type === "ClassExpression") && !node.id);

/** The escape of a statement that consists of one. */
export function statementEscape(statement: Node): Escape | undefined {
  if (statement.type !== "ExpressionStatement") return undefined;
  const expression = widen(statement.expression);
  return expression.type === "Escape" && !expression.isPlace ? expression : undefined;
}

const WRAPPERS = new Set([
  "ParenthesizedExpression",
  "TSAsExpression",
  "TSInstantiationExpression",
  "TSNonNullExpression",
  "TSSatisfiesExpression",
  "TSTypeAssertion",
  "TypeCastExpression",
]);

/** Parentheses and casts, which mean nothing at run time. */
export const isWrapper = (node: Node): node is t.ParenthesizedExpression => WRAPPERS.has(node.type);

export const unwrap = (node: Node): Node => (isWrapper(node) ? unwrap(node.expression) : node);

/** The statements of a block, a static block or a `case`. */
export function statementsOf(node: Node): t.Statement[] | undefined {
  if (node.type === "BlockStatement" || node.type === "StaticBlock") return node.body;
  return node.type === "SwitchCase" ? node.consequent : undefined;
}

/** Whether `continue` can name this label. */
export const labelsLoop = (node: Node): boolean =>
  node.type === "LabeledStatement" ? labelsLoop(node.body) : isLoop(node);

type QuotedFunction = t.ArrowFunctionExpression | t.FunctionExpression;

/** The function that a macro takes only to hold statements. It cannot have a name: nothing calls it. */
export function quotedFunction(argument: Node): QuotedFunction | undefined {
  const node = unwrap(argument);
  return node.type === "ArrowFunctionExpression" || (node.type === "FunctionExpression" && !node.id)
    ? node
    : undefined;
}

/** Directives are dropped: the code is strict, and it may not come first where it lands. */
export const quotedStatements = ({ body }: QuotedFunction): t.BlockStatement =>
  t.blockStatement(body.type === "BlockStatement" ? body.body : [t.returnStatement(body)]);

/** The name that a key or a member's property spells, if the source alone tells. */
export function keyOf(key: Node, isComputed = false): string | undefined {
  if (key.type === "StringLiteral") return key.value;
  return key.type === "Identifier" && !isComputed ? key.name : undefined;
}

/** Babel parses CommonJS as a module unless told otherwise, so `sourceType` cannot tell. */
export const isEsModule = (program: t.Program): boolean =>
  program.body.some((statement) => t.isImportOrExportDeclaration(statement)) ||
  program.extra?.topLevelAwait === true;
