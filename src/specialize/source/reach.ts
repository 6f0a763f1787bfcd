/** What a function, a class or an object literal uses of the code around it. */
import { MarkedFlag } from "../../tree/marked.ts";
import { entry } from "../../tree/memo.ts";
import {
  CallFlag,
  flagsOf,
  FunctionFlag,
  indexOf,
  isAnonymous,
  NONE,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";
import { isPrivateName, spelledKey, type Unit } from "./unit.ts";

/** A function binds these as it does its parameters, so they are variables with numbers of their own. */
export const Implicit = { this: -1, arguments: -2, "new.target": -3, super: -4 } as const;

export const IMPLICIT_NAMES = Object.keys(Implicit);

/** The number of the variable that a node names, if it names one. */
export function variableAt({ kind, detail }: Node): number | undefined {
  if (kind === "variable") return detail as number;
  return kind === "text" && Object.hasOwn(Implicit, detail as string)
    ? Implicit[detail as keyof typeof Implicit]
    : undefined;
}

export interface Reach {
  /** The variables that it closes over, and those of them that it assigns. */
  readonly free: readonly number[];
  readonly assigned: ReadonlySet<number>;
  /** The `Implicit` variables of its own that it uses. */
  readonly implicit: ReadonlySet<number>;
  /** Why neither residual code nor a copy of it could stand for it. */
  readonly obstacle: string | undefined;
}

/** Whether an object literal is more than keys with values, so that only the engine can make it. */
function isElaborate(unit: Unit, { children }: Node): boolean {
  let hasAccessor = false;
  return children.some((member) => {
    // A spread is lowered as a copy of all before it, which would run the getters among that.
    if (member.kind === "spread") return hasAccessor;
    hasAccessor ||= member.kind === "method" && textOf(member) !== "";
    const [key, value] = member.children as [Node, Node];
    if (key.kind !== "key" && key.kind !== "literal") return isAnonymous(value);
    if (member.kind === "method") return reachOf(unit, value).implicit.has(Implicit.super);
    return key.kind === "key" && spelledKey(key) === "__proto__";
  });
}

/** Whether an expression is not lowered with the code around it. It shares variables through cells. */
export const isApart = (unit: Unit, at: Node): boolean =>
  at.kind === "function" || at.kind === "class" || (at.kind === "object" && isElaborate(unit, at));

/** Inside a declared class, its name is a variable of its own, which the tree declares nowhere. */
export function isInnerName(
  { variables }: Unit,
  { children: [own] }: Node,
  index: number,
): boolean {
  const variable = variables[index];
  return (
    own !== NONE && variable?.kind === "self" && variable.name === variables[indexOf(own!)]!.name
  );
}

function obstacleAt(unit: Unit, at: Node): string | undefined {
  const { kind, detail, children } = at;
  if (kind === "list") return "it has `require`, `import()`, `eval`, `with` or JSX";
  // Its tag would get other strings than the original's, and may use them as a key.
  if (kind === "tagged") return "it has a tagged template";
  if (kind === "function" && (detail as number) & MarkedFlag.IRREGULAR)
    return "it depends on sloppy mode, `eval` or a name that is declared twice";
  // A copy reads a private member by a call, at which the chain would not stop short.
  const isLink = (at: Node): boolean => at.kind === "member" || at.kind === "call";
  const isOptional = (at: Node): boolean =>
    isLink(at) && ((flagsOf(at) & CallFlag.OPTIONAL) !== 0 || isOptional(at.children[0]!));
  const member = kind === "call" ? children[0]! : at;
  if (
    member.kind === "member" &&
    isPrivateName(unit.variables, member.children[1]!) &&
    isOptional(at)
  )
    return "it has a private name after a `?.`";
}

function describe(unit: Unit, root: Node): Reach {
  const used = new Set<number>();
  const assigned = new Set<number>();
  const declared = new Set<number>();
  let obstacle: string | undefined;
  const declare = (variable: Node): void => void declared.add(indexOf(variable));
  const assign = (variable: Node): void => void assigned.add(indexOf(variable));

  function visit(at: Node): void {
    const { kind, children } = at;
    const variable = variableAt(at);
    if (variable !== undefined) return void used.add(variable);
    obstacle ??= obstacleAt(unit, at);
    const first = children[0]!;
    if (at !== root && (kind === "function" || kind === "initializer" || kind === "class")) {
      const inner = reachOf(unit, at);
      for (const index of inner.free) used.add(index);
      for (const index of inner.assigned) assigned.add(index);
      if (first.kind === "variable" && kind !== "initializer") declare(first);
      return void (obstacle ??= inner.obstacle);
    }
    if (kind === "function") {
      const [, parameters, body] = children as [Node, Node, Node];
      forEachTarget(parameters, declare);
      parameters.children.forEach(visit);
      return visit(body);
    }
    if (kind === "declare") forEachTarget(at, declare);
    else if (kind === "try") forEachTarget(children[1]!, declare);
    else if ((kind === "labeled" || kind === "class") && first !== NONE) declare(first);
    else if ((kind === "method" || kind === "field") && isPrivateName(unit.variables, first))
      declare(first);
    else if (kind === "assign" || kind === "update" || kind === "each")
      forEachTarget(first, assign);
    for (let index = 0; index < children.length; index++) visit(children[index]!);
  }
  visit(root);

  if (used.has(Implicit.super)) used.add(Implicit.this);
  const bindsImplicit =
    root.kind === "initializer" ||
    (root.kind === "function" && !(flagsOf(root) & FunctionFlag.ARROW));
  const implicit = new Set(Array.from(used).filter((index) => bindsImplicit && index < 0));
  const isOwn = (index: number): boolean =>
    declared.has(index) ||
    implicit.has(index) ||
    (root.kind === "class" && isInnerName(unit, root, index));
  const free = Array.from(used).filter((index) => !isOwn(index));
  return {
    free,
    assigned: new Set(free.filter((index) => assigned.has(index))),
    implicit,
    obstacle,
  };
}

const reaches = new WeakMap<Node, Reach>();

/** A function's own name counts as free: whoever makes the function has a cell for it. */
export const reachOf = (unit: Unit, at: Node): Reach =>
  entry(reaches, at, () => describe(unit, at));
