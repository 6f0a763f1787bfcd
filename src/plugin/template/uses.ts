/**
 * Lists where a bracket uses a persisted value in a way that suits no code value, so that
 * `runtime/missing-escape.ts` can notice a forgotten `$`.
 *
 *     if (!test) …      field.value + 1      block;       // used
 *     f(code)           return code          [code]       // passed on
 */
import * as t from "@babel/types";
import { SlotKind, type Use } from "../../runtime/format.ts";
import type { Binding } from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isMember, keyOf } from "../syntax/shapes.ts";
import type { Plan } from "./plan.ts";

/** The children of each kind of node that it does more with than pass on. */
const USED: Partial<Record<Node["type"], string[]>> = {
  IfStatement: ["test"],
  ConditionalExpression: ["test"],
  WhileStatement: ["test"],
  DoWhileStatement: ["test"],
  ForStatement: ["init", "test", "update"],
  ForInStatement: ["right"],
  ForOfStatement: ["right"],
  SwitchStatement: ["discriminant"],
  SwitchCase: ["test"],
  ExpressionStatement: ["expression"],
  UnaryExpression: ["argument"],
  BinaryExpression: ["left", "right"],
  LogicalExpression: ["left", "right"],
  CallExpression: ["callee"],
  OptionalCallExpression: ["callee"],
  NewExpression: ["callee"],
  TaggedTemplateExpression: ["tag"],
  MemberExpression: ["object", "property"],
  OptionalMemberExpression: ["object", "property"],
  SpreadElement: ["argument"],
  ObjectProperty: ["key"],
  ObjectMethod: ["key"],
  ClassProperty: ["key"],
  ClassMethod: ["key"],
  ClassExpression: ["superClass"],
  ClassDeclaration: ["superClass"],
};

const STORES = new Set(["=", "&&=", "||=", "??="]);

const isPattern = ({ type }: Node): boolean => type === "ObjectPattern" || type === "ArrayPattern";

/** `followed` has the residual variables that the value has been seen to be put in. */
function isUsed(node: Node, plan: Plan, followed = new Set<Binding>()): boolean {
  const { parents, declarations } = plan.analysis;
  const parent = parents.get(node)!;
  if (USED[parent.type]?.some((key) => parent[key as keyof Node] === (node as unknown)))
    return true;
  switch (parent.type) {
    case "ParenthesizedExpression":
    case "ConditionalExpression":
    case "AwaitExpression":
      return isUsed(parent, plan, followed);
    case "SequenceExpression":
      return parent.expressions.at(-1) !== node || isUsed(parent, plan, followed);
    case "TemplateLiteral":
      return parents.get(parent)!.type !== "TaggedTemplateExpression";
    case "YieldExpression":
      return Boolean(parent.delegate);
    case "AssignmentPattern":
      return parent.right === node && isPattern(parent.left);
    case "AssignmentExpression":
      return parent.right === node && (isPattern(parent.left) || !STORES.has(parent.operator));
    case "VariableDeclarator": {
      const binding = declarations.get(parent.id);
      if (!binding) return isPattern(parent.id);
      if (followed.has(binding)) return false;
      followed.add(binding);
      return binding.references.some((use) => !use.isWrite && isUsed(use.node, plan, followed));
    }
    default:
      return false;
  }
}

const PRIMITIVE_TYPE = /^TS(String|Number|Boolean|BigInt)Keyword$/;

/** Whether its declaration shows that a variable holds neither code nor an object with code in it. */
function holdsNoCode({ kind, declaration, identifiers: [id] }: Binding): boolean {
  if (kind === "function" || kind === "class" || kind === "self") return true;
  const { typeAnnotation: annotation } = id ?? {};
  if (t.isTSTypeAnnotation(annotation) && PRIMITIVE_TYPE.test(annotation.typeAnnotation.type))
    return true;
  if (kind !== "const" || declaration.type !== "VariableDeclarator" || declaration.id !== id)
    return false;
  const { init } = declaration;
  return t.isLiteral(init) || t.isFunction(init) || t.isBinaryExpression(init);
}

/** How the runtime can learn a member's key, if it can without running anything. */
function stepOf(
  { property, computed }: t.MemberExpression | t.OptionalMemberExpression,
  { slotAt }: Plan,
): string | number | undefined {
  const slot = slotAt.get(property);
  if (slot) return slot.kind === SlotKind.VALUE ? slot.argument : undefined;
  return property.type === "NumericLiteral" ? String(property.value) : keyOf(property, computed);
}

export function findUses(plan: Plan): Use[] {
  const { parents, references } = plan.analysis;
  const uses = new Map<string, Use>();
  for (const { kind, node, argument } of plan.slots) {
    const reference = kind === SlotKind.VALUE ? references.get(node) : undefined;
    if (!reference?.binding || holdsNoCode(reference.binding)) continue;

    const steps: (string | number)[] = [];
    let whole = node;
    for (let member; isMember((member = parents.get(whole)!)) && member.object === whole;) {
      const step = stepOf(member, plan);
      if (step === undefined) break;
      steps.push(step);
      whole = member;
    }
    // What a property is read from is used, even if the property is only passed on.
    if (!isUsed(whole, plan) && steps.pop() === undefined) continue;
    // `blocks;` is as likely a slip as `block;`.
    if (parents.get(whole)!.type === "ExpressionStatement") steps.push("0");

    const key = JSON.stringify([argument, steps]);
    const { line, column } = (node.loc ?? plan.bracket.loc)?.start ?? { line: 1, column: 0 };
    const use = [`${line}:${column + 1}`, reference.name, argument] as const;
    if (!uses.has(key)) uses.set(key, steps.length ? [...use, steps] : use);
  }
  return [...uses.values()];
}
