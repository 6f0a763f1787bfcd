/** What scope analysis finds. */
import type * as t from "@babel/types";
import type { Bracket, Escape, Node } from "./nodes.ts";
import { isFunction } from "./shapes.ts";
import { contains } from "./walk.ts";

/** Where code stands among the stages. An escape returns to the stage that its bracket left. */
export interface Stage {
  /** 0 for the generator, and one more in each bracket. */
  readonly level: number;
  readonly bracket: Bracket | undefined;
  readonly outer: Stage | undefined;
  /** The innermost function, field or static block of this stage. */
  readonly host: Node | undefined;
}

export type ScopeKind =
  /** The program, a namespace, a bracket or a pair of braces. */
  | "block"
  /** The parameters of a function or `catch`, or the variables of a loop. */
  | "head"
  /** What follows a head, with or without braces. */
  | "body"
  /** A field's value, or a static block. */
  | "initializer"
  | "class"
  | "switch"
  | "label";

export interface Scope {
  readonly kind: ScopeKind;
  readonly node: Node;
  readonly parent: Scope | undefined;
  readonly stage: Stage;
  readonly holdsVars: boolean;
  readonly bindings: Map<string, Binding>;
  /** The body of a head. */
  body?: Scope;
}

export type BindingKind =
  | "var"
  | "let"
  | "const"
  | "using"
  | "function"
  | "class"
  | "parameter"
  /** What a function expression or a class calls itself, on the inside. */
  | "self"
  /** An import, enum or namespace. */
  | "module"
  | "label"
  /** `this`, `arguments`, `new.target`, `super` or a private name. */
  | "implicit";

export interface Binding {
  readonly name: string;
  readonly kind: BindingKind;
  readonly scope: Scope;
  /** A declarator, function, class or import specifier; for a parameter, its function. */
  readonly declaration: Node;
  readonly identifiers: t.Identifier[];
  readonly references: Reference[];
  /** The `order` of the first reference that follows its declaration. */
  ready: number;
}

export interface Reference {
  readonly node: Node;
  readonly name: string;
  readonly scope: Scope;
  readonly stage: Stage;
  readonly isWrite: boolean;
  /** Its rank in the source. */
  readonly order: number;
  /** Missing for a global. */
  binding: Binding | undefined;
}

export interface Position {
  readonly scope: Scope;
  readonly stage: Stage;
}

export interface ScopeAnalysis {
  readonly program: Scope;
  readonly parents: Map<Node, Node>;
  readonly references: Map<Node, Reference>;
  /** The binding that each declaring identifier makes. */
  readonly declarations: Map<Node, Binding>;
  /** Each bracket's outermost scope, in source order. */
  readonly brackets: Map<Bracket, Scope>;
  /** The scopes inside each bracket, those of its escapes aside. */
  readonly scopes: Map<Bracket | undefined, Scope[]>;
  readonly escapes: Map<Escape, Position>;
  /** The positions of each bracket's own escapes. */
  readonly holes: Map<Bracket, Position[]>;
  /** Every `await`, `yield` and `return`, and `for await` and `await using`. */
  readonly effects: Map<Node, Position>;
}

/** Whether a reference reaches its binder through a hole: the same stage, but another bracket. */
export const crossesHole = ({ binding, stage }: Reference): boolean =>
  binding !== undefined &&
  binding.scope.stage.level === stage.level &&
  binding.scope.stage.bracket !== stage.bracket;

export const isCrossing = (binding: Binding): boolean => binding.references.some(crossesHole);

export function isWithin(scope: Scope | undefined, outer: Scope): boolean {
  while (scope && scope !== outer) scope = scope.parent;
  return scope === outer;
}

/** The scope and those around it, as far as they belong to its bracket. */
export function scopesAround(scope: Scope): Scope[] {
  const scopes: Scope[] = [];
  const { bracket } = scope.stage;
  for (
    let next: Scope | undefined = scope;
    next && next.stage.bracket === bracket;
    next = next.parent
  ) {
    scopes.push(next);
  }
  return scopes;
}

export function* ancestors(
  node: Node,
  { parents }: ScopeAnalysis,
): Generator<[parent: Node, child: Node]> {
  for (let parent; (parent = parents.get(node)); node = parent) yield [parent, node];
}

const MODULE_PROVIDED = new Set([
  "require",
  "module",
  "exports",
  "__dirname",
  "__filename",
  "import.meta",
]);

/** Names that look global, but that only the generator's module can see. */
export const isModuleProvided = (name: string): boolean => MODULE_PROVIDED.has(name);

/** A function's head, a field's value or a static block: `return` and jumps stop here. */
export const isFunctionScope = ({ kind, node }: Scope): boolean =>
  kind === "initializer" || (kind === "head" && isFunction(node));

export function lookUp(name: string, scope: Scope | undefined): Binding | undefined {
  while (scope && !scope.bindings.has(name)) scope = scope.parent;
  return scope?.bindings.get(name);
}

/** The `value` of `const name = value`, or of such a `let` or `var`. A pattern's variables have none. */
export function initializerOf({ declaration, identifiers }: Binding): Node | undefined {
  const isWhole = declaration.type === "VariableDeclarator" && declaration.id === identifiers[0];
  return (isWhole && declaration.init) || undefined;
}

export const bindingsOf = (bracket: Bracket, { scopes }: ScopeAnalysis): Binding[] =>
  scopes.get(bracket)!.flatMap(({ bindings }) => [...bindings.values()]);

/**
 * Whether one name stands for two variables, as in `catch (e) { var e = 1; }` or in
 * `(a, b = () => a) => { var a; }`.
 */
export function isDoublyNamed({ kind, name, identifiers, declaration, scope }: Binding): boolean {
  if (kind !== "parameter") return false;
  if (isFunction(declaration))
    return identifiers.length > 1 && declaration.params.some((p) => p.type !== "Identifier");
  const homonym = scopesAround(scope).find(({ holdsVars }) => holdsVars);
  const others = [homonym, homonym?.parent].flatMap(
    (home): Node[] => home?.bindings.get(name)?.identifiers ?? [],
  );
  return others.length > 0 && contains(declaration, (node) => others.includes(node));
}
