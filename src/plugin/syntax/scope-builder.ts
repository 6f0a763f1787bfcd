/** Builds a `ScopeAnalysis` from what a walk over the file tells it, in source order. */
import type * as t from "@babel/types";
import {
  lookUp,
  type Binding,
  type BindingKind,
  type Position,
  type Scope,
  type ScopeAnalysis,
  type ScopeKind,
  type Stage,
} from "./bindings.ts";
import type { Node } from "./nodes.ts";

export class ScopeBuilder {
  readonly analysis: ScopeAnalysis;
  stage: Stage = { level: 0, bracket: undefined, outer: undefined, host: undefined };
  scope: Scope;

  constructor(node: t.Program) {
    const { stage } = this;
    this.scope = {
      kind: "block",
      node,
      parent: undefined,
      stage,
      holdsVars: true,
      bindings: new Map(),
    };
    this.analysis = {
      program: this.scope,
      parents: new Map(),
      references: new Map(),
      declarations: new Map(),
      brackets: new Map(),
      scopes: new Map([[undefined, [this.scope]]]),
      escapes: new Map(),
      holes: new Map(),
      effects: new Map(),
    };
  }

  get position(): Position {
    return { scope: this.scope, stage: this.stage };
  }

  inScope(kind: ScopeKind, node: Node, visitInside: () => void, holdsVars = false): void {
    const { scope: parent, stage } = this;
    this.scope = { kind, node, parent, stage, holdsVars, bindings: new Map() };
    if (kind === "body") parent.body = this.scope;
    this.analysis.scopes.get(stage.bracket)!.push(this.scope);
    visitInside();
    this.scope = parent;
  }

  inStage(inner: Stage, visitInside: () => void): void {
    const outer = this.stage;
    this.stage = inner;
    visitInside();
    this.stage = outer;
  }

  /** Labels of different stages do not see each other, nor does any variable see a label. */
  labelKey(name: string): string {
    return `${this.stage.level}:${name}`;
  }

  bind(name: string, kind: BindingKind, declaration: Node, home = this.scope): Binding {
    const key = kind === "label" ? this.labelKey(name) : name;
    let binding = home.bindings.get(key);
    if (!binding || binding.kind === "self" || binding.kind === "implicit") {
      binding = { name, kind, scope: home, declaration, identifiers: [], references: [], ready: 0 };
      home.bindings.set(key, binding);
    }
    return binding;
  }

  declare(identifier: t.Identifier, kind: BindingKind, declaration: Node): Binding {
    let home = this.scope;
    while (kind === "var" && !home.holdsVars) home = home.parent!;
    // A function's body can declare a parameter again.
    const outer = home.kind === "body" && home.holdsVars ? home.parent : undefined;
    const isParameter = outer?.bindings.get(identifier.name)?.kind === "parameter";
    const binding = this.bind(identifier.name, kind, declaration, isParameter ? outer : home);
    binding.identifiers.push(identifier);
    const { declarations } = this.analysis;
    if (!declarations.has(identifier)) declarations.set(identifier, binding);
    return binding;
  }

  refer(node: Node, name: string, isWrite = false): void {
    const { scope, stage } = this;
    const { references } = this.analysis;
    references.set(node, {
      node,
      name,
      scope,
      stage,
      isWrite,
      order: references.size,
      binding: undefined,
    });
  }

  /** A name may be used before it is declared, so references find their binders last. */
  finish(): ScopeAnalysis {
    for (const reference of this.analysis.references.values()) {
      reference.binding = lookUp(reference.name, reference.scope);
      reference.binding?.references.push(reference);
    }
    return this.analysis;
  }
}
