/** Copies quoted code into a factory. All of it stays native, but for what touches a hole. */
import * as t from "@babel/types";
import { SlotKind } from "../../runtime/format.ts";
import type { Scope } from "../syntax/bindings.ts";
import {
  block,
  call,
  encloseChain,
  expandShorthand,
  expressionStatement,
  valueOf,
} from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isAnonymousFunction, isCalleeOf, isFunction } from "../syntax/shapes.ts";
import { mapChildren } from "../syntax/walk.ts";
import type { FrameLayout } from "../template/frames.ts";
import type { Slot } from "../template/plan.ts";
import { driveBody } from "./drive.ts";
import { lowerForAwait } from "./for-await.ts";
import { expressionHole, siteCall, statementHole } from "./holes.ts";
import { receiveMembers } from "./members.ts";
import { makesRequests, prepareForClosing, request, returned } from "./requests.ts";
import { fromFactory, inputOf, type Translation } from "./translation.ts";
import {
  copyFrame,
  crossingVariable,
  declareFrame,
  ownVariable,
  storeDeclared,
} from "./variables.ts";

const frameAt = (
  node: Node,
  kind: FrameLayout["kind"],
  { plan }: Translation,
): FrameLayout | undefined => {
  const frame = plan.frames.byNode.get(node);
  return frame?.kind === kind ? frame : undefined;
};

/** A variable in a frame is a member, which must not become the receiver of a call. */
const asVariable = (member: Node, original: Node, { plan }: Translation): Node =>
  isCalleeOf(original, plan.analysis.parents.get(original)!) ? valueOf(member) : member;

function translateSlot(slot: Slot, translation: Translation): Node {
  const { kind, node } = slot;
  if (kind === SlotKind.VALUE) {
    const value = inputOf(slot, translation);
    return value.type === "Identifier" ? value : asVariable(value, node, translation);
  }
  if (kind === SlotKind.STATEMENTS) return statementHole(slot, translation);
  if (kind === SlotKind.VARIABLE) {
    const { isWrite } = translation.plan.analysis.references.get(node)!;
    return asVariable(crossingVariable(slot, isWrite, translation), node, translation);
  }
  if (kind !== SlotKind.SITE)
    return expressionHole(slot, node.type === "Escape" && node.isPlace, translation);
  const site = expressionStatement(siteCall(slot, translation));
  if (node.type !== "ConciseSite") return site;
  const frame = frameAt(node.expression, "block", translation);
  const result = t.returnStatement(translate(node.expression, translation) as t.Expression);
  return block([...(frame ? [declareFrame(frame, translation)] : []), site, result]);
}

/** Each variable goes into its frame before the next declarator, which may have a hole, runs. */
function translateStatement(statement: t.Statement, translation: Translation): Node[] {
  if (statement.type === "ClassDeclaration")
    return [translate(statement, translation), ...storeDeclared(statement.id!, translation)];
  if (statement.type !== "VariableDeclaration") return [translate(statement, translation)];
  const copy = translate(statement, translation) as t.VariableDeclaration;
  const stores = statement.declarations.map(({ id }) => storeDeclared(id, translation));
  if (!stores.flat().length) return [copy];
  return copy.declarations.flatMap((declarator, index) => [
    { ...copy, declarations: [declarator] },
    ...stores[index]!,
  ]);
}

export function translateStatements(
  owner: Node,
  statements: t.Statement[],
  translation: Translation,
): t.Statement[] {
  const frame = frameAt(owner, "block", translation);
  const translated = statements.flatMap((statement) => translateStatement(statement, translation));
  return (frame ? [declareFrame(frame, translation), ...translated] : translated) as t.Statement[];
}

/**
 * The frame is the last variable of the loop, so the engine gives each iteration its own.
 *
 *     for (let i = 0; …; i++)   →   for (let i = 0, f1 = [f0, i]; …; f1 = [f1[0], f1[1]], f1[1]++)
 */
function translateLoop(node: t.ForStatement, frame: FrameLayout, translation: Translation): Node {
  const inHead = { ...translation, unbuilt: [...translation.unbuilt, frame] };
  const loop = mapChildren(node, (child, key) =>
    translate(child, key === "init" ? inHead : translation),
  );
  const init = loop.init as t.VariableDeclaration;
  init.declarations.push(...declareFrame(frame, translation).declarations);
  if (init.kind === "const") return loop;
  const copy = copyFrame(frame, translation);
  loop.update = loop.update ? t.sequenceExpression([copy, loop.update]) : copy;
  return loop;
}

/** Assigning to a member gives a function no name, but a property does. */
function keepName(assignment: t.AssignmentExpression | t.AssignmentPattern, name: string): void {
  const property = t.objectProperty(t.stringLiteral(name), assignment.right, true);
  assignment.right = t.memberExpression(
    t.objectExpression([property]),
    t.stringLiteral(name),
    true,
  );
}

/** terser drops the parentheses in `#a in (b ? c : d)`, so what has become such an operand goes in a call. */
function keepOperand(original: Node, test: t.BinaryExpression): void {
  if (test.right.type === original.type) return;
  test.right = call(t.memberExpression(t.arrayExpression([test.right]), t.identifier("pop")));
}

/** A native tagged template would give all splices of the fragment one array of strings. */
function callTag(
  original: Node,
  { tag, quasi }: t.TaggedTemplateExpression,
  translation: Translation,
): Node {
  const { header, constants } = translation;
  if (!constants.has(original)) {
    const blanks = quasi.expressions.map(() => t.numericLiteral(0));
    const strings = t.taggedTemplateExpression(header.helper("ownStrings"), {
      ...quasi,
      expressions: blanks,
    });
    constants.set(
      original,
      t.variableDeclarator(header.fresh(`strings${constants.size}`), strings),
    );
  }
  const strings = fromFactory({ ...(constants.get(original)!.id as t.Identifier) }, translation);
  return { ...call(tag, strings, ...(quasi.expressions as Node[])), loc: original.loc };
}

function redeclaredParameters(node: t.Function, { plan }: Translation): string[] {
  const head = plan.analysis.scopes
    .get(plan.bracket)!
    .find((scope: Scope) => scope.node === node && scope.kind === "head")!;
  return [...head.bindings.values()]
    .filter(({ identifiers }) => identifiers.length > 1)
    .map(({ name }) => name);
}

/** A `for await` that must make requests, under any number of labels. */
function translateForAwait(node: Node, translation: Translation): Node | undefined {
  const labels: t.Identifier[] = [];
  for (; node.type === "LabeledStatement"; node = node.body) labels.push({ ...node.label });
  const position = node.type === "ForOfStatement" && translation.plan.analysis.effects.get(node);
  if (!position || !makesRequests(position.stage.host, translation)) return undefined;
  return lowerForAwait(
    mapChildren(node as t.ForOfStatement, (child) => translate(child, translation)),
    labels,
    translation,
  );
}

function translateEffect(copy: Node, { stage: { host } }: Scope, translation: Translation): Node {
  if (!makesRequests(host, translation)) return copy;
  if (copy.type === "AwaitExpression" || copy.type === "YieldExpression") return request(copy);
  if (copy.type === "ReturnStatement") copy.argument &&= returned(copy.argument, host, translation);
  return copy;
}

export function translate(node: Node, translation: Translation): Node {
  const { analysis, slotAt } = translation.plan;
  const slot = slotAt.get(node);
  if (slot) return { loc: node.loc, ...translateSlot(slot, translation) };
  const reference = analysis.references.get(node);
  const variable = reference && ownVariable(reference, translation);
  if (variable) return { loc: node.loc, ...asVariable(variable, node, translation) };
  if (node.type === "BlockStatement" || node.type === "StaticBlock")
    return { ...node, body: translateStatements(node, node.body, translation) };
  if (
    (node.type === "BreakStatement" || node.type === "ContinueStatement") &&
    node.label &&
    slotAt.has(node.label)
  ) {
    return t.returnStatement(inputOf(slotAt.get(node.label)!, translation));
  }
  const lowered = translateForAwait(node, translation);
  if (lowered) return lowered;
  const frame = frameAt(node, "loop", translation);
  if (frame) return translateLoop(node as t.ForStatement, frame, translation);

  const copy = expandShorthand(mapChildren(node, (child) => translate(child, translation)));
  encloseChain(copy);
  const effect = analysis.effects.get(node);
  if (effect) return translateEffect(copy, effect.scope, translation);
  if (node.type === "AssignmentExpression" || node.type === "AssignmentPattern") {
    const assignment = copy as typeof node;
    if (
      node.left.type === "Identifier" &&
      assignment.left.type !== "Identifier" &&
      (node.type === "AssignmentPattern" || /^(&&|\|\||\?\?)?=$/.test(node.operator)) &&
      isAnonymousFunction(node.right)
    )
      keepName(assignment, node.left.name);
  }
  if (node.type === "BinaryExpression" && node.left.type === "PrivateName")
    keepOperand(node.right, copy as t.BinaryExpression);
  if (copy.type === "TaggedTemplateExpression") return callTag(node, copy, translation);
  if (copy.type === "TryStatement") prepareForClosing(node, copy, translation);
  if (t.isClass(node as t.Node)) receiveMembers(node as t.Class, copy as t.Class, translation);
  if (isFunction(copy)) {
    if (copy.type === "ArrowFunctionExpression")
      copy.expression = copy.body.type !== "BlockStatement";
    if (makesRequests(node, translation))
      driveBody(copy, redeclaredParameters(node as t.Function, translation), translation);
  }
  return copy;
}
