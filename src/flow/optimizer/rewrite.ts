/** What the passes share: walking a tree to change it, and what they know about expressions. */
import {
  block,
  indexOf,
  isOperation,
  node,
  NONE,
  parent,
  placedAt,
  textOf,
  type Node,
  type Tree,
} from "../../tree/nodes.ts";
import type { Transfers } from "../framework/analysis.ts";
import { describeTree } from "../framework/describe.ts";
import { soleProgram, type Instance } from "../framework/program.ts";
import { observeAll } from "../framework/solve.ts";
import type { Observer } from "../framework/solver.ts";
import { constant, isHarmless, mayOverflow, STRING, UNKNOWN, type Fact } from "../values/facts.ts";
import { operatorOf } from "../values/propagation.ts";
import { slice } from "./slice.ts";
import { survey, type Survey, type Usage } from "./survey.ts";

export type Rewrite = (at: Node) => Node;

function mapPattern(at: Node, map: Rewrite): void {
  const { kind, children } = at;
  if (kind === "member") mapChildren(at, map);
  else if (kind === "property" || kind === "default" || kind === "declarator") {
    const inner = kind === "property" ? 1 : 0;
    mapPattern(children[inner]!, map);
    children[1 - inner] = map(children[1 - inner]!);
  } else for (const child of children) mapPattern(child, map);
}

/** Whether a child is a name, a label or a target, rather than something that is evaluated. */
function isPattern({ kind, children }: Node, index: number): boolean {
  switch (kind) {
    case "declare":
    case "break":
    case "continue":
      return true;
    case "assign":
    case "update":
    case "each":
    case "labeled":
    case "class":
      return index === 0;
    case "for":
      return children[index]!.kind === "declare" && index === 0;
    case "function":
      return index < 2;
    default:
      return kind === "try" && index === 1;
  }
}

/** Replaces the expressions and statements directly inside a node. */
export function mapChildren(at: Node, map: Rewrite): Node {
  const { children } = at;
  for (let index = 0; index < children.length; index++) {
    if (isPattern(at, index)) mapPattern(children[index]!, map);
    else children[index] = map(children[index]!);
  }
  return at;
}

/** A tree that is being optimized, and what is known of it. */
export class Subject {
  readonly tree: { -readonly [Name in keyof Tree]: Tree[Name] };
  /** For the reads of variables, and for the operators that `simplify` has seen. */
  readonly facts = new Map<Node, Fact>();
  /** The operators that `simplify` has left, and whose operands are known primitives throughout. */
  readonly arithmetic = new Set<Node>();
  /** For what asks for an instance only to number variables. The tree's keep their own numbers. */
  readonly instance: Instance;
  /** The names of the variables that give a function or a class its name. */
  readonly #functionNames: Set<string>;
  /** Before `super()`, even `this` throws. */
  readonly #hasSubclass: boolean;
  #survey: Survey | undefined;

  constructor(tree: Tree) {
    this.tree = tree;
    this.instance = soleProgram(describeTree({ ...tree, root: NONE, variables: [] })).instances[0]!;
    this.#hasSubclass = this.survey.hasSubclass;
    const naming = tree.variables.filter((_, key) => this.usages[key]!.givesName);
    this.#functionNames = new Set(naming.map(({ name }) => name));
  }

  get survey(): Survey {
    return (this.#survey ??= survey(this.tree));
  }

  get usages(): readonly Usage[] {
    return this.survey.usages;
  }

  /**
   * Runs an analysis for some variables, on the statements that bear on them. No call may disturb
   * those variables.
   */
  observe<E>(followed: ReadonlySet<number>, whole: Transfers<E>, observer: Observer<E>): void {
    const root = followed.size > 0 && slice(this.tree.root, followed);
    if (!root) return;
    const analysis: Transfers<E> = {
      ...whole,
      disturbedBy: undefined,
      read: (state, key) => followed.has(key) && whole.read?.(state, key),
      assign: (state, key, ...rest) => followed.has(key) && whole.assign(state, key, ...rest),
    };
    observeAll(soleProgram(describeTree({ ...this.tree, root })), analysis, observer);
  }

  /** Runs a pass, which may change the tree in place. It sees the usages of the tree as it was. */
  rewrite(pass: Rewrite, hasChanged = (): boolean => true): void {
    this.#survey = this.survey;
    this.tree.root = pass(this.tree.root);
    if (hasChanged()) this.#survey = undefined;
  }

  /**
   * Whether a read of the variable can replace another expression. If the read landed under a
   * function of the same name, that function would have to be renamed.
   */
  canStandIn(at: Node): boolean {
    return (
      at.kind === "variable" &&
      this.usageOf(at).isStable &&
      !this.#functionNames.has(this.tree.variables[indexOf(at)]!.name)
    );
  }

  usageOf(variable: Node): Usage {
    return this.usages[indexOf(variable)]!;
  }

  /** Gives the number of a new variable. */
  addVariable(name: string): number {
    return this.tree.variables.push({ name, kind: "temporary", slot: 0 }) - 1;
  }

  /** A new mention of a variable, which has the value of `like`. */
  mention(key: number, like: Node): Node {
    const variable = node("variable", key);
    this.facts.set(variable, this.factOf(like));
    return variable;
  }

  factOf(at: Node): Fact {
    if (at.kind === "literal") return constant(at.detail);
    return at.kind === "template" || at.kind === "probe" ? STRING : (this.facts.get(at) ?? UNKNOWN);
  }

  /** Whether the operator itself runs no other code, and throws only if its result is too large. */
  isArithmetic(operation: Node): boolean {
    const { children } = operation;
    return isHarmless(
      operatorOf(operation),
      this.factOf(children[0]!),
      this.factOf(children.at(-1)!),
    );
  }

  /** Whether it cannot even do that. */
  isHarmless(operation: Node): boolean {
    const operator = operatorOf(operation);
    return (
      this.isArithmetic(operation) &&
      !operation.children.some((operand) => mayOverflow(operator, this.factOf(operand)))
    );
  }

  /** Whether evaluating it can neither throw, nor change anything, nor run other code. */
  readonly isPure = (at: Node): boolean => {
    const { kind, children } = at;
    switch (kind) {
      case "none":
      case "literal":
      case "reference":
      case "function":
        return true;
      case "variable":
        return !this.usages[indexOf(at)]?.isPinned;
      case "text":
        return at.detail === "this" ? !this.#hasSubclass : textOf(at)[0] === "/";
      case "unary":
      case "binary":
        return this.isHarmless(at) && children.every(this.isPure);
      case "property":
      case "method":
        return (
          (children[0]!.kind === "key" || children[0]!.kind === "literal") &&
          this.isPure(children[1]!)
        );
      case "template":
        return children.every((part, index) => {
          const fact = this.factOf(part);
          return (
            index % 2 === 0 || (fact !== UNKNOWN && !mayOverflow("+", fact) && this.isPure(part))
          );
        });
      case "logical":
      case "conditional":
      case "sequence":
      case "array":
      case "object":
        return children.every(this.isPure);
      default:
        return false;
    }
  };

  /** What is left of an expression whose value is not used, if anything. */
  effectsOf(at: Node): Node {
    if (this.isPure(at)) return NONE;
    const { kind, children } = at;
    if (kind === "logical" && this.isPure(children[1]!)) return this.effectsOf(children[0]!);
    const isTransparent = kind === "sequence" || (isOperation(at) && this.isHarmless(at));
    return isTransparent ? sequence(children.map((child) => this.effectsOf(child))) : at;
  }
}

/** Leaves out the missing items. */
export function sequence(items: readonly Node[]): Node {
  const flat = items.flatMap((item) =>
    item.kind === "sequence" ? item.children : item === NONE ? [] : item,
  );
  return flat.length > 1 ? node("sequence", undefined, flat) : (flat[0] ?? NONE);
}

/** A statement that evaluates `effects`, in the place of `original`. */
export const statementOf = (effects: Node, { place }: Node): Node =>
  effects === NONE ? block([]) : placedAt(place, parent("expression", effects));
