/**
 * `await` and `yield` in code that a plug could suspend. Such code becomes a generator, which asks
 * the function that it lands in to do them; see `runtime/closures/suspension.ts`.
 */
import * as t from "@babel/types";
import { Host, RequestKind } from "../../runtime/format.ts";
import { ancestors } from "../syntax/bindings.ts";
import { block, call, expressionStatement, voidZero } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";
import { isHole, type Slot } from "../template/plan.ts";
import type { Translation } from "./translation.ts";

/** Whether the code of a quoted function, or without one the template's own, makes requests. */
export function makesRequests(host: Node | undefined, { plan, suspends }: Translation): boolean {
  if (!host) return suspends;
  if (!isFunction(host) || !(host.async || host.generator)) return false;
  return plan.slots.some((slot) => isHole(slot) && slot.scope!.stage.host === host);
}

const ask = (kind: RequestKind.Type, ...operand: t.Expression[]): t.Expression =>
  t.yieldExpression(t.arrayExpression([t.numericLiteral(kind), ...operand]));

const hostHas = (flag: Host.Type, { header }: Translation): t.Expression =>
  t.binaryExpression("&", header.fresh("host"), t.numericLiteral(flag));

const isAsyncGenerator = (node: Node): boolean =>
  isFunction(node) && !!node.async && !!node.generator;

export function request(node: t.AwaitExpression | t.YieldExpression): t.Expression {
  const kind =
    node.type === "AwaitExpression"
      ? RequestKind.AWAIT
      : node.delegate
        ? RequestKind.DELEGATE
        : RequestKind.YIELD;
  return ask(kind, node.argument ?? voidZero());
}

/** The operand of a `return` in code that makes requests. An async generator awaits it first. */
export function returned(
  value: t.Expression,
  host: Node | undefined,
  { header }: Translation,
): t.Expression {
  if (host) return isAsyncGenerator(host) ? ask(RequestKind.RETURN, value) : value;
  return t.yieldExpression(call(header.helper("returning"), value, header.fresh("host")), true);
}

/**
 * What a hole returns for its plug. In an async generator, a plug of format 1 gives a value that is
 * still to be awaited, which a `try` around the hole can tell.
 */
export function passedOn(
  signal: t.Expression,
  { node, scope }: Slot,
  translation: Translation,
): t.Expression {
  const { host } = scope!.stage;
  if (!makesRequests(host, translation) || (host && !isAsyncGenerator(host))) return signal;
  for (const [parent] of ancestors(node, translation.plan.analysis)) {
    if (parent === host || parent.type === "Bracket") break;
    if (parent.type !== "TryStatement") continue;
    const inAsyncGenerator = host
      ? t.booleanLiteral(true)
      : hostHas(Host.ASYNC_GENERATOR, translation);
    return t.yieldExpression(
      call(translation.header.helper("awaitReturned"), signal, inAsyncGenerator),
      true,
    );
  }
  return signal;
}

/** Binds the caught value to a name, and passes it on if it stands for a `return`; see `Task.close`. */
function guardCatch(clause: t.CatchClause, { header: { fresh } }: Translation): void {
  const { param, body } = clause;
  const error = (): t.Identifier => (param?.type === "Identifier" ? { ...param } : fresh("error"));
  const guard = t.ifStatement(
    t.binaryExpression("===", error(), fresh("next")),
    t.throwStatement(error()),
  );
  const pattern =
    param && param.type !== "Identifier"
      ? [t.variableDeclaration("let", [t.variableDeclarator(param, error())])]
      : [];
  clause.param = error();
  clause.body = block([guard, ...pattern, body]);
}

/** Readies a `try` for the closing of the generator that it lands in. */
export function prepareForClosing(
  original: Node,
  copy: t.TryStatement,
  translation: Translation,
): void {
  const [host] = [...ancestors(original, translation.plan.analysis)].find(
    ([parent]) => isFunction(parent) || parent.type === "StaticBlock" || parent.type === "Bracket",
  )!;
  const isPlug = host.type === "Bracket";
  if (!makesRequests(isPlug ? undefined : host, translation)) return;
  const resume = (): t.Statement =>
    t.ifStatement(
      hostHas(Host.TAKES_ALL, translation),
      expressionStatement(ask(RequestKind.RESUME)),
    );
  if (copy.handler) guardCatch(copy.handler, translation);
  if (!isPlug) return;
  copy.handler?.body.body.splice(1, 0, resume());
  copy.finalizer &&= block([resume(), copy.finalizer]);
}
