/** Calls to plugs. A block gives a signal, which the hole turns back into a native jump. */
import * as t from "@babel/types";
import { Context, Effect, SlotKind } from "../../runtime/format.ts";
import { isFunctionScope, scopesAround, type Binding, type Scope } from "../syntax/bindings.ts";
import { block, call, declaration, expressionStatement } from "../syntax/build.ts";
import { labelsLoop } from "../syntax/shapes.ts";
import type { Slot } from "../template/plan.ts";
import { passedOn } from "./requests.ts";
import {
  contextOf,
  fromFactory,
  inputOf,
  nextSignal,
  signalsOf,
  type Translation,
} from "./translation.ts";
import { element, environmentAt } from "./variables.ts";

function suspendsAt(slot: Slot, translation: Translation): boolean {
  const context = contextOf(slot, translation);
  return context & Context.BOUNDARY ? (context & Effect.SUSPENDS) !== 0 : translation.suspends;
}

function callClosure(plug: t.Expression, slot: Slot, translation: Translation): t.Expression {
  const result = call(plug, environmentAt(slot.scope, translation));
  return suspendsAt(slot, translation) ? t.yieldExpression(result, true) : result;
}

/**
 * What the input of a hole gives; see `runtime/closures/operands.ts`. The call is written
 * at each, so that V8 learns for each what it meets, and can inline that.
 */
function evaluateOperand(slot: Slot, translation: Translation): t.Expression {
  const operand = (): t.Expression => inputOf(slot, translation);
  const frame = (): t.Expression => environmentAt(slot.scope, translation);
  return t.conditionalExpression(
    t.binaryExpression("===", t.unaryExpression("typeof", operand()), t.stringLiteral("function")),
    call(operand(), frame()),
    slot.kind === SlotKind.STATEMENTS
      ? call(t.memberExpression(operand(), t.identifier("run")), frame())
      : call(translation.header.helper("peek"), operand(), frame()),
  );
}

const invoke = (slot: Slot, translation: Translation): t.Expression =>
  suspendsAt(slot, translation)
    ? callClosure(inputOf(slot, translation), slot, translation)
    : evaluateOperand(slot, translation);

export function expressionHole(
  slot: Slot,
  isPlace: boolean,
  translation: Translation,
): t.Expression {
  if (!isPlace) return invoke(slot, translation);
  const part = (index: number): t.Expression =>
    callClosure(element(inputOf(slot, translation), index), slot, translation);
  return t.memberExpression(part(0), part(1), true);
}

/** The labels that a plug could jump to from here. */
function labelsAround(scope: Scope, { plan }: Translation): Binding[] {
  const scopes = scopesAround(scope);
  const boundary = scopes.findIndex(isFunctionScope);
  return scopes
    .slice(0, boundary < 0 ? undefined : boundary)
    .flatMap(({ kind, bindings }) => (kind === "label" ? [...bindings.values()] : []))
    .filter((label) => plan.binders.includes(label));
}

export function statementHole(slot: Slot, translation: Translation): t.Statement {
  const scope = slot.scope!;
  // A dispatcher has one variable for all its holes, which keeps its stack frame small.
  const signal = (): t.Identifier =>
    translation.header.fresh(translation.inputs ? "outcome" : "signal");
  const when = (expected: t.Identifier, jump: t.Statement): t.Statement =>
    t.ifStatement(t.binaryExpression("===", signal(), fromFactory(expected, translation)), jump);

  const jumps = labelsAround(scope, translation).flatMap((label) => {
    const [breaks, continues] = signalsOf(label, translation);
    const name = (): t.Identifier => t.identifier(label.name);
    return [
      when(breaks, t.breakStatement(name())),
      ...(labelsLoop(label.declaration) ? [when(continues, t.continueStatement(name()))] : []),
    ];
  });
  const context = contextOf(slot, translation);
  if (context & Effect.RETURNS || !(context & Context.BOUNDARY))
    jumps.push(t.returnStatement(passedOn(signal(), slot, translation)));

  const isAbrupt = t.binaryExpression("!==", signal(), nextSignal(translation));
  const result = invoke(slot, translation);
  return block([
    translation.inputs
      ? expressionStatement(t.assignmentExpression("=", signal(), result))
      : declaration("const", signal(), result),
    t.ifStatement(isAbrupt, block(jumps)),
  ]);
}

export const siteCall = (slot: Slot, translation: Translation): t.Expression =>
  t.optionalCallExpression(
    inputOf(slot, translation),
    [environmentAt(slot.scope, translation)],
    true,
  );
