/**
 * Decides where a function keeps each variable of its own.
 *
 * Most get a register. One that a closure shares, or that may be used in its dead zone, gets a cell.
 */
import { indexOf, isLoop, NONE, type Node } from "../../tree/nodes.ts";
import { forEachLexical, forEachTarget } from "../../tree/scopes.ts";
import { Implicit, isApart, reachOf, variableAt } from "../source/reach.ts";
import type { Unit } from "../source/unit.ts";

export interface Usage {
  readonly inCells: Set<number>;
  /** How often each is written, at most. Only none, one and more are told apart. */
  readonly writes: Map<number, number>;
  readonly assignedInside: Set<number>;
  readonly vars: Set<number>;
}

export function surveyVariables(unit: Unit, parameters: Node, body: readonly Node[]): Usage {
  const usage: Usage = {
    inCells: new Set(),
    writes: new Map(),
    assignedInside: new Set(),
    vars: new Set(),
  };
  const { inCells, writes, assignedInside, vars } = usage;
  const initialized = new Set<number>(Object.values(Implicit));
  let loops = 0;

  const write = (index: number, count: number): void =>
    void writes.set(index, (writes.get(index) ?? 0) + count);
  const reassign = (variable: Node): void => write(indexOf(variable), 2);
  const isVar = (index: number): boolean => unit.variables[index]!.kind === "var";

  /** Visits a pattern in the order in which it runs. */
  function bind(pattern: Node, keyword?: unknown): void {
    const { kind, children } = pattern;
    if (kind === "variable") {
      write(indexOf(pattern), keyword === "var" && loops ? 2 : 1);
      return void initialized.add(indexOf(pattern));
    }
    if (kind !== "default" && kind !== "property")
      return children.forEach((child) => bind(child, keyword));
    const [target, other] = kind === "default" ? children : children.toReversed();
    visit(other!);
    bind(target!, keyword);
  }

  function visitDeclaration(at: Node, isLoopHead: boolean): void {
    if (at.detail === "var") forEachTarget(at, (variable) => vars.add(indexOf(variable)));
    for (const { children } of at.children) {
      visit(children[1]!);
      if (children[1] !== NONE || isLoopHead || at.detail !== "var") bind(children[0]!, at.detail);
    }
  }

  function visit(at: Node): void {
    const { kind, children } = at;
    const first = children[0]!;
    const variable = variableAt(at);
    if (variable !== undefined) {
      if (!initialized.has(variable) && !isVar(variable)) inCells.add(variable);
      return;
    }
    if (isApart(unit, at)) {
      const { free, assigned } = reachOf(unit, at);
      for (const index of free) inCells.add(index);
      for (const index of assigned) write(index, 2);
      for (const index of assigned) assignedInside.add(index);
      return;
    }
    if (kind === "declare") return visitDeclaration(at, false);
    if (kind === "break" || kind === "continue") return;
    // A jump to a later case skips the declarations before it.
    if (kind === "switch") forEachLexical(children, (name) => inCells.add(indexOf(name)));
    if (kind === "assign" || kind === "update" || (kind === "each" && first.kind !== "declare"))
      forEachTarget(first, reassign);
    if (isLoop(at)) loops++;
    if (kind === "each") {
      visit(children[1]!);
      if (first.kind === "declare") visitDeclaration(first, true);
      else visit(first);
      visit(children[2]!);
    } else if (kind === "try")
      children.forEach((child, index) => (index === 1 ? bind(child) : visit(child)));
    else children.forEach(visit);
    if (kind === "define") bind(first.children[0]!);
    if (isLoop(at)) loops--;
  }

  bind(parameters);
  body.forEach(visit);
  return usage;
}
