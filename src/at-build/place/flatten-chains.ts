/**
 * Babel walks trees by recursion, and a long sum or `else if` chain is as deep as it is long. Engines
 * take those as flat, and generators often make them, so they are cut into lengths that Babel can take.
 *
 *     a + b + c + d              →   (t = a + b, t + c + d)
 *     if (a) A; else if (b) B;   →   l: { if (a) { A; break l; } if (b) B; }
 *
 * One temporary serves all: it is read right after it is set, before any other code can run.
 */
import * as t from "@babel/types";
import { block, declaration } from "../../plugin/syntax/build.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { become, forEachChild } from "../../plugin/syntax/walk.ts";

const LENGTH = 100;

type Operation = t.BinaryExpression | t.LogicalExpression;

const isOperation = (node: Node): node is Operation =>
  node.type === "BinaryExpression" || node.type === "LogicalExpression";

function cutOperations(root: Operation, temporary: () => t.Identifier): void {
  const steps: t.Expression[] = [];
  let length = 0;
  for (let link = root; isOperation(link.left);) {
    const left: Operation = link.left;
    if (++length % LENGTH === 0) {
      steps.push({ type: "AssignmentExpression", operator: "=", left: temporary(), right: left });
      link.left = temporary();
    }
    link = left;
  }
  if (steps.length) become(root, t.sequenceExpression([...steps.reverse(), { ...root }]));
}

function cutBranches(root: t.IfStatement, label: () => t.Identifier): void {
  const arms = [root];
  for (let arm = root; arm.alternate?.type === "IfStatement";) arms.push((arm = arm.alternate));
  if (arms.length <= LENGTH) return;
  const name = label();
  const flat = arms.slice(0, -1).map((arm) => {
    const consequent = block([arm.consequent, t.breakStatement({ ...name })]);
    return { ...arm, consequent, alternate: null };
  });
  become(root, t.labeledStatement(name, block([...flat, arms.at(-1)!])));
}

/** Changes a function's statements in place, and gives the depth that is left. */
export function flattenChains(statements: t.Statement[], text: string): number {
  let name = "$chain";
  while (text.includes(name)) name += "_";
  let labels = 0;
  let hasTemporary = false;
  let deepest = 0;
  const temporary = (): t.Identifier => ((hasTemporary = true), t.identifier(name));
  const pending: [Node, number][] = statements.map((statement) => [statement, 1]);
  for (const [node, depth] of pending) {
    deepest = Math.max(deepest, depth);
    if (isOperation(node)) cutOperations(node, temporary);
    else if (node.type === "IfStatement") cutBranches(node, () => t.identifier(name + ++labels));
    forEachChild(node, (child) => pending.push([child, depth + 1]));
  }
  if (hasTemporary) statements.unshift(declaration("let", t.identifier(name)));
  return deepest;
}
