/**
 * Replaces a bracket with the call that fills its template.
 *
 *     bracket($(a) + n)               →   quote(t1, [a, n])
 *     bracket((x) => $(bracket(x)))   →   bind(t1, (b1) => [quote(t2, [b1])])
 */
import * as t from "@babel/types";
import type { ModuleHeader } from "./module-header.ts";
import { ancestors } from "./syntax/bindings.ts";
import { arrow, block, call } from "./syntax/build.ts";
import { embed, widen, type Node } from "./syntax/nodes.ts";
import { isFunction } from "./syntax/shapes.ts";
import { become, contains } from "./syntax/walk.ts";
import type { Argument, Plan } from "./template/plan.ts";

/** The variable that holds a bracket's binders while its escapes run. */
function bindersVariable({ bracket, analysis }: Plan, header: ModuleHeader): t.Identifier {
  const depth = [...ancestors(bracket, analysis)].filter(([parent]) =>
    analysis.brackets.has(parent as never),
  ).length;
  return header.fresh(`b${depth + 1}`);
}

/** Which of the node types occur in the generator's own code, outside its functions. */
function find(root: Node, ...types: Node["type"][]): boolean {
  const isOwn = (node: Node): boolean => !isFunction(node) && node.type !== "Escape";
  return contains(root, ({ type }) => types.includes(type), isOwn);
}

/** Whether evaluating it cannot change a list that an earlier escape gave. */
function isInert(argument: Argument, { analysis }: Plan): boolean {
  if (argument.kind !== "escape") return true;
  const node = widen(argument.expression);
  return node.type === "Identifier" || analysis.holes.get(node as never)?.length === 0;
}

function argumentList(plan: Plan, template: t.Identifier, header: ModuleHeader): t.ArrayExpression {
  const lastEffect = plan.args.findLastIndex((argument) => !isInert(argument, plan));
  const elements = plan.args.map((argument, index): t.Expression => {
    if (argument.kind === "owner") return bindersVariable(argument.owner, header);
    const mayChange =
      argument.kind === "escape" &&
      index < lastEffect &&
      !plan.analysis.brackets.has(argument.expression as never);
    if (!mayChange) return argument.expression;
    return call(
      header.helper("seal"),
      { ...template },
      t.numericLiteral(argument.slot.position),
      argument.expression,
    );
  });
  return { type: "ArrayExpression", elements };
}

/** Escapes that await or yield cannot go in a plain arrow, so they get a function of their own kind. */
function bindSuspending(
  binders: t.Identifier,
  template: t.Identifier,
  args: t.ArrayExpression,
  header: ModuleHeader,
): Node {
  const filled = call(header.helper("fill"), { ...binders }, args);
  const opened = call(header.helper("open"), template);
  const async = find(args, "AwaitExpression");
  if (!find(args, "YieldExpression"))
    return t.awaitExpression(call({ ...arrow([binders], filled), async }, opened));
  const steps = t.functionExpression(null, [], block([t.returnStatement(filled)]), true, async);
  const started = call(
    t.memberExpression(steps, t.identifier("apply")),
    t.thisExpression(),
    t.identifier("arguments"),
  );
  return t.yieldExpression(call(arrow([binders], started), opened), true);
}

export function rewriteBracket(plan: Plan, template: t.Identifier, header: ModuleHeader): void {
  const args = argumentList(plan, template, header);
  const id = { ...template };
  if (!plan.binders.length) return become(plan.bracket, call(header.helper("quote"), id, args));
  const binders = bindersVariable(plan, header);
  if (find(args, "AwaitExpression", "YieldExpression"))
    return become(plan.bracket, bindSuspending(binders, id, args, header));
  become(plan.bracket, call(header.helper("bind"), id, arrow([binders], embed(args))));
}
