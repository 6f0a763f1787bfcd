/**
 * Reuses the value of an expression where it is available.
 *
 *     f(w * h); g(w * h);   →   let common; f(common = w * h); g(common);
 */
import { isBoundary, node, NONE, parent, type Node } from "../../tree/nodes.ts";
import { entryOf, expressionSets, type Entry } from "../analyses/expression-sets.ts";
import type { Transfers } from "../framework/analysis.ts";
import { Expressions, type Expression } from "../framework/expressions.ts";
import { Op } from "../framework/steps.ts";
import { isMovable, repeatedIn } from "./movable.ts";
import { mapChildren, type Subject } from "./rewrite.ts";

/** The occurrences of one expression in one function. */
interface Group {
  readonly expression: Expression;
  /** The block at whose top a variable can be declared for it. */
  readonly home: Node;
  readonly occurrences: Node[];
  variable?: number;
}

/** Reading a variable instead of `-x` or `i + 1` would gain nothing. */
const isWorthSharing = ({ operands, variables }: Expression): boolean =>
  variables.length > 1 || operands.some((operand) => operand.operands.length > 0);

function findGroups(subject: Subject, expressions: Expressions): Map<Node, Group> {
  const groups = new Map<Node, Group>();
  let home = subject.tree.root.kind === "block" ? subject.tree.root : undefined;
  let known = new Map<Expression, Group>();

  /** Gives whether the whole expression is movable. */
  function visit(at: Node): boolean {
    if (isBoundary(at)) {
      const outer = [home, known] as const;
      const body = at.children.at(-1)!;
      // Parameters cannot see a variable of the body.
      home = undefined;
      at.children.slice(0, -1).forEach(visit);
      [home, known] = [body.kind === "block" ? body : undefined, new Map()];
      visit(body);
      [home, known] = outer;
      return false;
    }
    let qualifies = isMovable(subject, at);
    for (const child of at.children) qualifies = visit(child) && qualifies;
    const expression =
      qualifies && home && at.children.length && expressions.of(at, subject.instance);
    if (expression && isWorthSharing(expression)) {
      if (!known.has(expression))
        known.set(expression, { expression, home: home!, occurrences: [] });
      known.get(expression)!.occurrences.push(at);
      groups.set(at, known.get(expression)!);
    }
    return qualifies;
  }

  visit(subject.tree.root);
  for (const [at, { occurrences }] of groups) if (occurrences.length < 2) groups.delete(at);
  return groups;
}

/** Gives whether it shared anything. */
export function shareSubexpressions(subject: Subject): boolean {
  if (!repeatedIn(subject).some(isWorthSharing)) return false;
  const workspace = { expressions: new Expressions() };
  const groups = findGroups(subject, workspace.expressions);
  if (!groups.size) return false;

  const available = new Set<Node>();
  const sets = expressionSets(false);
  const analysis: Transfers<Entry> = {
    ...sets,
    // An occurrence outside the groups will not store its value, so it makes nothing available.
    compute(state, step, instance) {
      if (groups.has(step.node)) sets.compute!(state, step, instance, workspace);
    },
  };
  // The operands are known, so no closure assigns them.
  const operands = new Set(
    Array.from(groups.values()).flatMap(({ expression }) => expression.variables),
  );
  subject.observe(operands, analysis, ({ op, node }, _, state) => {
    const group = op === Op.COMPUTE && groups.get(node);
    if (group && state && entryOf(state, group.expression)?.isMust) available.add(node);
  });

  const declarators = new Map<Node, Node[]>();
  for (const at of available) {
    const group = groups.get(at)!;
    if (group.variable !== undefined) continue;
    group.variable = subject.addVariable("common");
    if (!declarators.has(group.home)) declarators.set(group.home, []);
    declarators.get(group.home)!.push(parent("declarator", node("variable", group.variable), NONE));
  }

  function visit(at: Node): Node {
    const variable = groups.get(at)?.variable;
    if (variable !== undefined && available.has(at)) return subject.mention(variable, at);
    mapChildren(at, visit);
    if (declarators.has(at)) at.children.unshift(node("declare", "let", declarators.get(at)));
    return variable === undefined ? at : node("assign", "=", [node("variable", variable), at]);
  }

  subject.rewrite(visit);
  return available.size > 0;
}
