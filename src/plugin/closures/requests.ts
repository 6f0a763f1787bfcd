/**
 * `await` and `yield` in code that a plug could suspend. Such code becomes a generator, which asks
 * the function that it lands in to do them; see `runtime/closures/suspension.ts`.
 */
import { statement } from "@babel/template";
import * as t from "@babel/types";
import { RequestKind } from "../../runtime/format.ts";
import { ancestors, type Scope } from "../syntax/bindings.ts";
import { block, call, expressionStatement, voidZero } from "../syntax/build.ts";
import type { Node } from "../syntax/nodes.ts";
import { isFunction } from "../syntax/shapes.ts";
import { isHole } from "../template/plan.ts";
import type { Translation } from "./translation.ts";

/** Whether the code of a quoted function, or without one the template's own, makes requests. */
export function makesRequests(host: Node | undefined, { plan, suspends }: Translation): boolean {
  if (!host) return suspends;
  if (!isFunction(host) || !(host.async || host.generator)) return false;
  return plan.slots.some((slot) => isHole(slot) && slot.scope!.stage.host === host);
}

export function request(node: t.AwaitExpression | t.YieldExpression): t.Expression {
  const kind =
    node.type === "AwaitExpression"
      ? RequestKind.AWAIT
      : node.delegate
        ? RequestKind.DELEGATE
        : RequestKind.YIELD;
  return t.yieldExpression(
    t.arrayExpression([t.numericLiteral(kind), node.argument ?? voidZero()]),
  );
}

/** What `return` gives. An async generator awaits it first, which a `try` around it can tell. */
export function returned(
  value: t.Expression,
  at: Node,
  { stage: { host } }: Scope,
  translation: Translation,
): t.Expression {
  if (
    !makesRequests(host, translation) ||
    (host && !(isFunction(host) && host.async && host.generator))
  )
    return value;
  for (const [parent] of ancestors(at, translation.plan.analysis)) {
    if (parent === host || parent.type === "Bracket") break;
    if (parent.type !== "TryStatement") continue;
    const inAsyncGenerator = host ? t.booleanLiteral(true) : translation.header.fresh("host");
    return t.yieldExpression(
      call(translation.header.helper("awaitReturned"), value, inAsyncGenerator),
      true,
    );
  }
  return value;
}

const FOR_AWAIT = statement(
  `{
  const %%iteration%% = %%start%%(%%source%%);
  try {
    %%loop%%
  } catch (%%error%%) {
    yield* %%iteration%%.close(%%error%% !== %%next%%);
    throw %%error%%;
  } finally {
    yield* %%iteration%%.close(false);
  }
}`,
  { allowYieldOutsideFunction: true } as object,
);

const ITERATE = statement(
  "for (let %%step%% = null; !(%%step%% = yield* %%iteration%%.next()).done; ) %%body%%",
  { allowYieldOutsideFunction: true } as object,
);

/** `labels` are those of the loop, which `continue` must still find on a loop. */
export function lowerForAwait(
  { left, right, body }: t.ForOfStatement,
  labels: t.Identifier[],
  { header }: Translation,
): t.Statement {
  const [iteration, step, error] = ["iteration", "step", "error"].map(header.fresh);
  const value = t.memberExpression(header.fresh("step"), t.identifier("value"));
  const take =
    left.type === "VariableDeclaration"
      ? t.variableDeclaration(left.kind, [t.variableDeclarator(left.declarations[0]!.id, value)])
      : expressionStatement(t.assignmentExpression("=", left, value));
  const loop = labels.reduceRight(
    (inner, label) => t.labeledStatement(label, inner),
    ITERATE({ iteration, step, body: block([take, body]) }),
  );
  return FOR_AWAIT({
    next: header.fresh("next"),
    iteration,
    error,
    loop,
    start: header.helper("asyncIteration"),
    source: right,
  });
}

/** Lets the exception that stands for a generator's `return` pass; see `Task`. */
export function passInterruption(
  original: Node,
  clause: t.CatchClause,
  translation: Translation,
): void {
  const [host] = [...ancestors(original, translation.plan.analysis)].find(
    ([parent]) => isFunction(parent) || parent.type === "StaticBlock" || parent.type === "Bracket",
  )!;
  if (!makesRequests(host.type === "Bracket" ? undefined : host, translation)) return;
  const { param, body } = clause;
  const { fresh } = translation.header;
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
