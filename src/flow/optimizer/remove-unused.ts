/**
 * Removes dead stores, and the variables, functions and labels that nothing mentions.
 *
 *     let x = 1; x = f(); const y = 2; return 3;   →   f(); return 3;
 *
 * It goes from the end of each block, so that what only a removed declaration used goes as well.
 */
import { indexOf, isAnonymous, isHoisted, node, textOf, type Node } from "../../tree/nodes.ts";
import { liveVariables } from "../analyses/live-variables.ts";
import { Use } from "../analyses/variable-use.ts";
import { Op } from "../framework/steps.ts";
import { mapChildren, statementOf, type Subject } from "./rewrite.ts";
import { tidy } from "./tidy.ts";

/** The targets of the assignments whose value is never read. */
function findDeadStores(subject: Subject): Set<Node> {
  const dead = new Set<Node>();
  // The stores to any other variable are all kept, or if nothing reads it, none is.
  const followed = new Set<number>();
  subject.usages.forEach((usage, key) => {
    const { reads, declarations, isStable, isCounter, isCaptured, isPinned } = usage;
    if (reads && declarations && !(isStable || isCounter || isCaptured || isPinned))
      followed.add(key);
  });
  subject.observe(followed, liveVariables, ({ op, node }, _, state) => {
    if (op !== Op.ASSIGN || !state || !followed.has(indexOf(node))) return;
    if (!((state.get(indexOf(node)) ?? 0) & Use.USED)) dead.add(node);
  });
  return dead;
}

export function removeUnused(subject: Subject): void {
  const dead = findDeadStores(subject);

  function isDead(target: Node): boolean {
    const usage = target.kind === "variable" && subject.usageOf(target);
    return usage && !usage.isPinned && (!usage.reads || dead.has(target));
  }

  function isUnused(target: Node): boolean {
    const usage = target.kind === "variable" && subject.usageOf(target);
    return usage && !usage.reads && !usage.writes;
  }

  function count(at: Node, change: number): Node {
    if (at.kind === "variable") subject.usageOf(at).reads += change;
    return mapChildren(at, (child) => count(child, change));
  }

  /** Gives the effects of a value that is no longer wanted, and forgets the reads in the rest. */
  const discard = (value: Node): Node => count(subject.effectsOf(count(value, -1)), 1);

  /** A class can see the name that it gets from its variable. */
  const needsName = (value: Node): boolean => isAnonymous(value) && !subject.isPure(value);

  /** What stands for an assignment, if its store is dead. */
  function withoutStore(at: Node, isDiscarded: boolean): Node {
    const { kind, children } = at;
    if ((kind !== "assign" && kind !== "update") || !isDead(children[0]!)) return at;
    const [target, value] = children as [Node, Node];
    const operator = textOf(at).slice(0, -1);
    if (kind === "update" ? !isDiscarded : /^(&&|\|\||\?\?)$/.test(operator)) return at;
    if (kind === "assign" && (isDiscarded ? needsName(value) : isAnonymous(value))) return at;
    subject.usageOf(target).writes--;
    // Negation converts its operand just as `++` does.
    if (kind === "update") return node("unary", "-", children);
    return operator ? node("binary", operator, children) : value;
  }

  const isWasted = ({ children }: Node): boolean => isUnused(children[0]!) || isDead(children[0]!);

  function visitDeclaration(at: Node): Node[] {
    const parts: Node[] = [];
    for (const declarator of at.children.toReversed()) {
      const [target, value] = declarator.children as [Node, Node];
      if (isUnused(target) && !needsName(value) && !textOf(at).endsWith("using")) {
        parts.push(visit(statementOf(discard(value), at)));
        continue;
      }
      if (at.detail === "let" && isDead(target) && subject.isPure(value))
        declarator.children[1] = discard(value);
      if (parts.at(-1)?.kind !== "declare") parts.push({ ...at, children: [] });
      parts
        .at(-1)!
        .children.push(mapChildren({ ...at, children: [declarator] }, visit).children[0]!);
    }
    for (const part of parts) if (part.kind === "declare") part.children.reverse();
    return parts.reverse();
  }

  /** Gives the statements that stand for one. */
  function visitStatement(at: Node): Node | Node[] {
    if (at.kind === "declare")
      return at.children.some(isWasted) ? visitDeclaration(at) : mapChildren(at, visit);
    if (!isHoisted(at) || !isUnused(at.children[0]!.children[0]!)) return visit(at);
    discard(at.children[0]!);
    return [];
  }

  function visitList(statements: (Node | Node[])[]): Node[] {
    for (let index = statements.length; index--;)
      statements[index] = visitStatement(statements[index] as Node);
    return statements.some(Array.isArray) ? statements.flat() : (statements as Node[]);
  }

  function visit(at: Node): Node {
    const { kind, children } = at;
    if (!children.length) return at;
    if (kind === "block" || kind === "case") at.children = visitList(children);
    else if (kind === "labeled" && !subject.usageOf(children[0]!).reads) return visit(children[1]!);
    else if (kind === "expression") {
      const effects = withoutStore(children[0]!, true);
      children[0] = effects === children[0] ? visit(effects) : visit(discard(effects));
    } else {
      const value = withoutStore(at, false);
      if (value !== at) return visit(value);
      mapChildren(at, visit);
    }
    return tidy(subject, at);
  }

  subject.rewrite(visit);
}
