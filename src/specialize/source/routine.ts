/** What the text of a function shows. It is worked out once, on the function's first call. */
import { MarkedFlag } from "../../tree/marked.ts";
import {
  flagsOf,
  FunctionFlag,
  indexOf,
  isBoundary,
  isHoisted,
  NONE,
  textOf,
  type Node,
} from "../../tree/nodes.ts";
import { forEachLexical, forEachTarget, forEachVar, isStore } from "../../tree/scopes.ts";
import type { Unit } from "./marks.ts";

/** A function binds these as it does its parameters, so they are variables with numbers of their own. */
export const Implicit = { this: -1, arguments: -2, "new.target": -3, super: -4 } as const;

export const IMPLICIT_NAMES = Object.keys(Implicit);

export const implicitIndex = ({ kind, detail }: Node): number | undefined =>
  kind === "text" && Object.hasOwn(Implicit, detail as string)
    ? Implicit[detail as keyof typeof Implicit]
    : undefined;

export interface Routine {
  readonly unit: Unit;
  readonly definition: Node;
  readonly parameters: readonly Node[];
  readonly body: Node;
  readonly isArrow: boolean;
  readonly isAsync: boolean;
  readonly isMethod: boolean;
  readonly isSloppy: boolean;
  /** The variables that it closes over. */
  readonly free: readonly number[];
  /** The `Implicit` variables of its own that it uses. */
  readonly implicit: ReadonlySet<number>;
  readonly vars: readonly number[];
  /** Why no residual code can stand for its body. */
  readonly obstacle: string | undefined;
}

const isNamed = (at: Node, name: string): boolean =>
  at.kind === "member" && at.children[1]!.detail === name;

/**
 * In sloppy code `arguments[0]` and the first parameter are one variable, and `arguments.callee`
 * exists. Neither matters to a function that only reads its arguments.
 */
function dependsOnSloppyArguments(parameters: readonly Node[], body: Node, unit: Unit): boolean {
  const isArguments = (at: Node | undefined): boolean =>
    at?.kind === "text" && at.detail === "arguments";
  let isLinked = false;
  let namesCallee = false;
  for (const parameter of parameters)
    forEachTarget(parameter, (variable) => (isLinked ||= unit.reassigned.has(indexOf(variable))));
  const redeclared = new Set(parameters.map(({ detail }) => detail));
  forEachVar(body, ({ detail }) => (isLinked ||= redeclared.has(detail)));

  function visit(at: Node, isTarget: boolean): void {
    const [first, second, third] = at.children as [Node, Node?, Node?];
    if (at.kind === "member" && isArguments(first)) {
      namesCallee ||= isNamed(at, "callee");
      isLinked ||= isTarget;
      return visit(second!, false);
    }
    const isCall = at.kind === "call";
    const copies = isCall && isNamed(first, "call") && isNamed(first.children[0]!, "slice");
    const read = isCall && isNamed(first, "apply") ? third : copies ? second : undefined;
    isLinked ||= isArguments(at);
    const stores = isStore(at) || at.kind === "delete";
    for (const child of at.children)
      if (child !== read || !isArguments(child))
        visit(child, isTarget || (stores && child === first));
  }
  visit(body, false);
  return namesCallee || (isLinked && parameters.length > 0);
}

function describe(unit: Unit, definition: Node): Routine {
  const [, { children: parameters }, body] = definition.children as [Node, Node, Node];
  const flags = flagsOf(definition);
  const isArrow = (flags & FunctionFlag.ARROW) !== 0;
  const used = new Set<number>();
  const declared = new Set<number>();
  const declare = (variable: Node): void => void declared.add(indexOf(variable));

  function visit(at: Node, seesImplicit: boolean): void {
    const { kind, children } = at;
    const implicit = implicitIndex(at);
    if (kind === "variable") used.add(indexOf(at));
    else if (implicit && seesImplicit) used.add(implicit);
    else if (kind === "declare" || kind === "labeled")
      forEachTarget(kind === "declare" ? at : children[0]!, declare);
    else if (kind === "define") forEachLexical([at], declare);
    else if (kind === "try") forEachTarget(children[1]!, declare);
    if (kind === "function") {
      // The name of a declared function belongs to the block around it.
      const name = children[0]!;
      if (name !== NONE && unit.variables[indexOf(name)]!.kind === "self") declare(name);
      forEachTarget(children[1]!, declare);
    }
    const isOwn = at === definition || !isBoundary(at) || (flagsOf(at) & FunctionFlag.ARROW) !== 0;
    for (const child of at === definition ? children.slice(1) : children)
      visit(child, seesImplicit && isOwn);
  }
  visit(definition, true);
  if (used.has(Implicit.super)) used.add(Implicit.this);

  const vars = new Set<number>();
  forEachVar(body, (variable) => vars.add(indexOf(variable)));
  const isSloppy = unit.isSloppy && !(flags & MarkedFlag.STRICT);
  const implicit = new Set(isArrow ? [] : Array.from(used).filter((index) => index < 0));
  const isIrregular =
    flags & MarkedFlag.IRREGULAR ||
    (isSloppy &&
      implicit.has(Implicit.arguments) &&
      dependsOnSloppyArguments(parameters, body, unit));
  return {
    unit,
    definition,
    parameters,
    body,
    isArrow,
    isAsync: (flags & FunctionFlag.ASYNC) !== 0,
    isMethod: unit.methods.has(definition),
    isSloppy,
    free: Array.from(used).filter((index) => !declared.has(index) && !implicit.has(index)),
    implicit,
    vars: Array.from(vars),
    obstacle:
      flags & FunctionFlag.GENERATOR
        ? "it is a generator"
        : isIrregular
          ? "it depends on sloppy mode, `eval` or a name that is declared twice"
          : undefined,
  };
}

const routines = new WeakMap<Node, Routine>();

export function routineOf(unit: Unit, definition: Node): Routine {
  if (!routines.has(definition)) routines.set(definition, describe(unit, definition));
  return routines.get(definition)!;
}

/** The key that a `key` node spells. */
export function spelledKey(key: Node): string {
  const text = textOf(key);
  return text[0] === '"' ? JSON.parse(text) : text.replace(/^(\d+)n$/, "$1");
}

const closureFinds = new WeakMap<Node, boolean>();

export function makesClosures(at: Node): boolean {
  if (!closureFinds.has(at))
    closureFinds.set(at, at.kind === "function" || at.children.some(makesClosures));
  return closureFinds.get(at)!;
}

/** What a list of statements declares for its block. */
interface Declarations {
  readonly names: number[];
  readonly functions: Node[];
}

const declarations = new WeakMap<readonly Node[], Declarations>();

export function declarationsOf(statements: readonly Node[]): Declarations {
  let found = declarations.get(statements);
  if (!found) {
    const all = statements.flatMap((item) => (item.kind === "case" ? item.children : item));
    const names: number[] = [];
    forEachLexical(statements, (name) => names.push(indexOf(name)));
    found = { names, functions: all.filter(isHoisted).map(({ children }) => children[0]!) };
    declarations.set(statements, found);
  }
  return found;
}
