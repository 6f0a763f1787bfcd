/** Frames and the variables in them, as the closures form writes them. */
import * as t from "@babel/types";
import { Storage } from "../../runtime/format.ts";
import { isConstant } from "../../tree/nodes.ts";
import type { Binding, Reference, Scope } from "../syntax/bindings.ts";
import { arrow, call, declaration, voidZero } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { framesAround, type FrameLayout } from "../template/frames.ts";
import type { Slot } from "../template/plan.ts";
import { frameVariable, inputOf, type Translation } from "./translation.ts";

export const element = (array: t.Expression, index: number): t.MemberExpression =>
  t.memberExpression(array, t.numericLiteral(index), true);

const valueIn = (cell: t.Expression): t.MemberExpression =>
  t.memberExpression(cell, t.identifier("value"));

export function accessor(name: string, isReadOnly: boolean, { header }: Translation): t.Expression {
  const read = arrow([], t.identifier(name));
  const write = arrow(
    [header.fresh("value")],
    t.assignmentExpression("=", t.identifier(name), header.fresh("value")),
  );
  return call(header.helper("cell"), read, ...(isReadOnly ? [] : [write]));
}

const variableOf = (frame: FrameLayout, translation: Translation): t.Identifier =>
  frameVariable(framesAround(frame.scope, translation.plan.frames).length, translation);

/** Whether the variable has its value when its frame is made. The others are stored as they are declared. */
const isInitial = ({ scope, kind }: Binding, frame: FrameLayout): boolean =>
  scope !== frame.scope || kind === "function" || frame.kind === "loop";

function frameLiteral(frame: FrameLayout, translation: Translation): t.Expression {
  const variables = translation.unbuilt.includes(frame) ? [] : frame.variables;
  const values = variables.map((binding) => {
    if (translation.plan.frames.variables.get(binding)!.storage === Storage.CELL)
      return accessor(binding.name, isConstant(binding), translation);
    return isInitial(binding, frame) ? t.identifier(binding.name) : voidZero();
  });
  const outer =
    frame.scope.parent!.stage.bracket === frame.scope.stage.bracket
      ? frame.scope.parent
      : undefined;
  return t.arrayExpression([environmentAt(outer, translation), ...values]);
}

/** The innermost frame at a scope. */
export function environmentAt(scope: Scope | undefined, translation: Translation): t.Expression {
  const [frame] = scope ? framesAround(scope, translation.plan.frames) : [];
  if (!frame) return frameVariable(0, translation);
  return frame.kind === "inline" || translation.unbuilt.includes(frame)
    ? frameLiteral(frame, translation)
    : variableOf(frame, translation);
}

export const declareFrame = (frame: FrameLayout, translation: Translation): t.VariableDeclaration =>
  declaration("const", variableOf(frame, translation), frameLiteral(frame, translation));

/** A copy, so that the closures of one iteration keep that iteration's values. */
export function copyFrame(frame: FrameLayout, translation: Translation): t.Expression {
  const elements = Array.from({ length: frame.variables.length + 1 }, (_, index) =>
    element(variableOf(frame, translation), index),
  );
  return t.assignmentExpression("=", variableOf(frame, translation), t.arrayExpression(elements));
}

/** The assignments that put newly declared variables into their frames. */
export function storeDeclared(target: t.Node, translation: Translation): t.ExpressionStatement[] {
  const { analysis, frames } = translation.plan;
  return Object.values(t.getOuterBindingIdentifiers(target)).flatMap((identifier) => {
    const binding = analysis.declarations.get(identifier);
    const variable = binding && frames.variables.get(binding);
    if (!variable || variable.storage === Storage.CELL || isInitial(binding, variable.frame))
      return [];
    const place = element(variableOf(variable.frame, translation), variable.index);
    return t.expressionStatement(t.assignmentExpression("=", place, t.identifier(binding.name)));
  });
}

/** One of the template's own variables, if a plug can assign it and it therefore lives in a frame. */
export function ownVariable({ binding }: Reference, translation: Translation): Node | undefined {
  const variable = binding && translation.plan.frames.variables.get(binding);
  return variable?.storage === Storage.MUTABLE
    ? element(variableOf(variable.frame, translation), variable.index)
    : undefined;
}

/** A variable of another bracket. */
export function crossingVariable(slot: Slot, isWrite: boolean, translation: Translation): Node {
  const { index, storage } = slot.owner!.frames.variables.get(slot.binding!)!;
  const stored = element(call(inputOf(slot, translation), frameVariable(0, translation)), index);
  if (storage === Storage.CELL) return valueIn(stored);
  return storage === Storage.CONSTANT && isWrite
    ? valueIn(call(translation.header.helper("cell"), arrow([], stored)))
    : stored;
}
