/**
 * Asks a function for its mark, by calling it; see `tree/marked.ts`.
 *
 * A call must have no effect. So a function is called only if its text, as minifiers and other tools
 * have left it, shows that it answers and returns before it does anything else.
 */
import { parse } from "acorn";
import type * as es from "acorn";
import { ASK, type Answer } from "../../tree/marked.ts";
import { flagsOf, FunctionFlag, type Node } from "../../tree/nodes.ts";
import { anything, hear, isOfThisRealm, MAX_ELEMENTS, type Approach } from "./hear.ts";

/** The text may be from a module, a class or a sloppy script. */
const OPTIONS: es.Options = {
  ecmaVersion: "latest",
  allowImportExportEverywhere: true,
  allowSuperOutsideMethod: true,
  checkPrivateFields: false,
};

/** An expression, a method, or a private method. The function around it allows `new.target`. */
function parseText(text: string): es.AnyNode | undefined {
  for (const [before, after] of [
    ["(", ")"],
    ["({", "})"],
    ["(class{", "})"],
  ]) {
    try {
      const [wrapper] = parse(`function _(){${before}${text}${after}}`, OPTIONS).body as [
        es.FunctionDeclaration,
      ];
      const { expression } = wrapper.body.body[0] as es.ExpressionStatement;
      if (before === "(") return expression;
      const members =
        expression.type === "ClassExpression"
          ? expression.body.body
          : (expression as es.ObjectExpression).properties;
      return (members[0] as es.Property).value;
    } catch (error) {
      if (!(error instanceof SyntaxError)) throw error;
    }
  }
}

const isAsk = (node: es.AnyNode): boolean => node.type === "Identifier" && node.name === ASK;

/** The value of a test while the specializer asks, if it tests just that. */
function whenAsked(test: es.AnyNode): boolean | undefined {
  if (test.type !== "BinaryExpression" || !/^[!=]==?$/.test(test.operator)) return undefined;
  const sides = [test.left, test.right];
  const isTest =
    sides.some(
      (side) =>
        side.type === "UnaryExpression" && side.operator === "typeof" && isAsk(side.argument),
    ) &&
    sides.some(
      (side) =>
        (side.type === "TemplateLiteral"
          ? !side.expressions.length && side.quasis[0]!.value.raw
          : (side as es.Literal).value) === "function",
    );
  return isTest ? test.operator[0] === "=" : undefined;
}

/** Minifiers write `true` as `!0`. */
const isInert = (value: es.AnyNode | null | undefined): boolean =>
  !value ||
  /^(Literal|(Arrow)?FunctionExpression)$/.test(value.type) ||
  (value.type === "TemplateLiteral" && !value.expressions.length) ||
  (value.type === "UnaryExpression" && value.argument.type === "Literal");

/** Whether running it does nothing, as what a minifier moves to the top of a function. */
function isIdle(statement: es.AnyNode): boolean {
  if (statement.type === "VariableDeclaration")
    return statement.declarations.every(
      ({ id, init }) => id.type === "Identifier" && isInert(init),
    );
  if (statement.type === "ExpressionStatement") return isInert(statement.expression);
  return statement.type === "FunctionDeclaration" || statement.type === "EmptyStatement";
}

/** Whether the expression, or what the statement returns, is the answer. */
function answers(node: es.AnyNode | null | undefined): boolean {
  switch (node?.type) {
    case "CallExpression":
      return isAsk(node.callee);
    case "ReturnStatement":
      return answers(node.argument);
    case "BlockStatement":
      return answers(node.body.find((statement) => !isIdle(statement)));
    case "IfStatement":
    case "ConditionalExpression": {
      const holds = whenAsked(node.test);
      return holds !== undefined && answers(holds ? node.consequent : node.alternate);
    }
    case "LogicalExpression":
      // Minifiers write `test ? answer : false` so.
      return (
        whenAsked(node.left) === (node.operator === "&&") &&
        node.operator !== "??" &&
        answers(node.right)
      );
    default:
      return false;
  }
}

/** With a value for every part, no default runs. But a computed key would, and so would a default after a rest. */
function isHarmless(pattern: es.AnyNode | null): boolean {
  switch (pattern?.type) {
    case "AssignmentPattern":
      return isHarmless(pattern.left);
    case "RestElement":
      return pattern.argument.type === "Identifier";
    case "ArrayPattern":
      return pattern.elements.length <= MAX_ELEMENTS && pattern.elements.every(isHarmless);
    case "ObjectPattern":
      return pattern.properties.every(isHarmless);
    case "Property":
      return !pattern.computed && isHarmless(pattern.value);
    default:
      return true;
  }
}

const functionAnswers = ({ params, body }: es.Function): boolean =>
  params.every(isHarmless) && answers(body);

function approachTo(node: es.AnyNode | undefined): Approach | undefined {
  if (node?.type === "ClassExpression") {
    const members = node.body.body;
    const constructor = members.find(
      (each) => each.type === "MethodDefinition" && each.kind === "constructor",
    ) as es.MethodDefinition | undefined;
    // The fields of a base class come before its constructor.
    const field = node.superClass
      ? undefined
      : (members.find(
          (each) => each.type === "PropertyDefinition" && !each.static && !isInert(each.value),
        ) as es.PropertyDefinition | undefined);
    const isSafe = field ? answers(field.value) : constructor && functionAnswers(constructor.value);
    return isSafe
      ? {
          isClass: true,
          isAsync: false,
          isGenerator: false,
          arity: constructor?.value.params.length ?? 0,
        }
      : undefined;
  }
  const isFunction =
    node?.type === "FunctionExpression" || node?.type === "ArrowFunctionExpression";
  if (!isFunction || !functionAnswers(node)) return undefined;
  return {
    isClass: false,
    isAsync: node.async,
    isGenerator: node.generator,
    arity: node.params.length,
  };
}

/** By text, which all the closures of one function share. */
const approaches = new Map<string, Approach | undefined>();

export interface Asked {
  readonly answer: Answer | undefined;
  /** Whether the function is that definition, and not one into which a minifier has inlined it. */
  readonly isFrom: (definition: Node) => boolean;
}

const textOf = (target: object): string => Function.prototype.toString.call(target);

export const mentionsMark = (target: object): boolean => textOf(target).includes(ASK);

export function ask(target: object): Asked | undefined {
  const text = textOf(target);
  if (!text.includes(ASK) || !isOfThisRealm(target)) return undefined;
  if (!approaches.has(text)) approaches.set(text, approachTo(parseText(text)));
  const approach = approaches.get(text);
  if (!approach) return undefined;
  const args = Array.from({ length: approach.arity }, anything);
  const answer = hear(target, approach, args);
  const isFrom = (definition: Node): boolean =>
    definition.kind === "class"
      ? approach.isClass
      : !approach.isClass &&
        approach.arity === definition.children[1]!.children.length &&
        approach.isAsync === Boolean(flagsOf(definition) & FunctionFlag.ASYNC) &&
        approach.isGenerator === Boolean(flagsOf(definition) & FunctionFlag.GENERATOR) &&
        answer!.slice(3).every((parameter, index) => parameter === args[index]);
  return { answer, isFrom };
}

const OWN: Approach = { isClass: false, isAsync: false, isGenerator: false, arity: 4 };

/** For a function of the specializer's own, which is known to be harmless. */
export const askOwn = (target: object): Answer | undefined =>
  mentionsMark(target) ? hear(target, OWN, Array.from({ length: OWN.arity }, anything)) : undefined;
