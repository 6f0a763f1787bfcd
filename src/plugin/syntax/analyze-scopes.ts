/**
 * Resolves every name to its binder, and notes the stage of both.
 *
 * Babel's own scopes know nothing of stages, labels or `this`, and miss some of TypeScript's
 * declarations. Here they are all bindings, so one rule of hygiene covers them.
 */
import * as t from "@babel/types";
import { hasTypeKind } from "../../host/type-kind.ts";
import type { Binding, Scope, ScopeAnalysis, ScopeKind } from "./bindings.ts";
import type { Bracket, Escape, Node } from "./nodes.ts";
import { ScopeBuilder } from "./scope-builder.ts";
import { isField, isFunction, isLoop, isWrapper } from "./shapes.ts";
import { forEachChild } from "./walk.ts";

const IMPLICIT = ["this", "arguments", "new.target", "super"];

const PATTERN = /Pattern$|^RestElement$|^ObjectProperty$|^TSParameterProperty$/;

/** The TypeScript nodes that hold run-time code, wrappers aside. */
const RUNS = /^TS(Enum|Module|ParameterProperty|ExportAssignment|ImportEquals)/;

const isTypeOnly = (node: Node): boolean =>
  ("declare" in node && node.declare === true) ||
  hasTypeKind(node) ||
  (!isWrapper(node) &&
    (node.type.startsWith("TS") ? !RUNS.test(node.type) : t.isFlow(node as t.Node)));

/** Whether an identifier in this position is only a spelling, as after a dot. */
export function isSpelling(parent: Node, key: string): boolean {
  if (key === "key" || key === "property") return !("computed" in parent && parent.computed);
  return key === "imported" || key === "exported" || key === "id" || key === "label";
}

function visitPattern(
  builder: ScopeBuilder,
  node: Node,
  parent: Node,
  target: (name: t.Identifier) => void,
): void {
  builder.analysis.parents.set(node, parent);
  if (node.type === "Identifier") {
    visitChildren(builder, node, ["decorators"]);
    return target(node);
  }
  if (!PATTERN.test(node.type) && !isWrapper(node)) return visit(builder, node, parent);
  forEachChild(node, (child, key) => {
    if (key === "key" || key === "right" || key === "decorators")
      visitChild(builder, child, node, key);
    else visitPattern(builder, child, node, target);
  });
}

const assign = (builder: ScopeBuilder, node: Node, parent: Node): void =>
  visitPattern(builder, node, parent, (target) => builder.refer(target, target.name, true));

function declareParameters(builder: ScopeBuilder, patterns: Node[], owner: Node): void {
  for (const pattern of patterns)
    visitPattern(builder, pattern, owner, (name) => builder.declare(name, "parameter", owner));
}

/** The body has a scope whether or not it has braces, and its braces add no second one. */
function visitBody(
  builder: ScopeBuilder,
  kind: ScopeKind,
  body: Node,
  parent: Node,
  holdsVars = false,
): void {
  builder.analysis.parents.set(body, parent);
  const visitInside = (): void =>
    body.type === "BlockStatement" ? visitChildren(builder, body) : visit(builder, body, parent);
  builder.inScope(kind, body, visitInside, holdsVars);
}

/** A function, a field's value or a static block. */
function visitHost(
  builder: ScopeBuilder,
  node: Node,
  kind: ScopeKind,
  visitCode: () => void,
): void {
  const bindAndVisit = (): void => {
    if (node.type !== "ArrowFunctionExpression")
      for (const name of IMPLICIT) builder.bind(name, "implicit", node);
    visitCode();
  };
  builder.inStage({ ...builder.stage, host: node }, () =>
    builder.inScope(kind, node, bindAndVisit, kind === "initializer"),
  );
}

function visitFunction(builder: ScopeBuilder, node: t.Function): void {
  if (node.type === "FunctionDeclaration" && node.id) builder.declare(node.id, "function", node);
  visitChildren(builder, node, ["decorators", "key"]);
  visitHost(builder, node, "head", () => {
    if (node.type === "FunctionExpression" && node.id) builder.declare(node.id, "self", node);
    declareParameters(builder, node.params, node);
    visitBody(builder, "body", node.body, node, true);
  });
}

function visitClass(builder: ScopeBuilder, node: t.Class): void {
  const outer =
    node.type === "ClassDeclaration" && node.id && builder.declare(node.id, "class", node);
  builder.inScope("class", node, () => {
    if (node.id) builder.declare(node.id, "self", node);
    for (const member of node.body.body) {
      if ("key" in member && member.key.type === "PrivateName")
        builder.bind(`#${member.key.id.name}`, "implicit", member);
    }
    visitChildren(builder, node);
  });
  if (outer) outer.ready = builder.analysis.references.size;
}

/** A loop or a `catch`: a head that may declare variables, and a body. */
function visitHeaded(builder: ScopeBuilder, node: t.Loop | t.CatchClause): void {
  builder.inScope("head", node, () =>
    forEachChild(node, (child, key) => {
      if (key === "body") visitBody(builder, "body", child, node);
      else if (key === "left") assign(builder, child, node);
      else if (key === "param") declareParameters(builder, [child], node);
      else visit(builder, child, node);
    }),
  );
}

function visitDeclaration(builder: ScopeBuilder, node: t.VariableDeclaration): void {
  const kind = node.kind === "await using" ? "using" : node.kind;
  for (const declarator of node.declarations) {
    const bindings: Binding[] = [];
    builder.analysis.parents.set(declarator, node);
    visitPattern(builder, declarator.id, declarator, (name) =>
      bindings.push(builder.declare(name, kind, declarator)),
    );
    if (declarator.init) visit(builder, declarator.init, declarator);
    for (const binding of bindings) binding.ready = builder.analysis.references.size;
  }
}

function visitBracket(builder: ScopeBuilder, bracket: Bracket): void {
  const { analysis, stage: outer } = builder;
  const scopes: Scope[] = [];
  analysis.scopes.set(bracket, scopes);
  analysis.holes.set(bracket, []);
  // The bracket takes its place in the map now, before those in its escapes.
  analysis.brackets.set(bracket, builder.scope);
  builder.inStage({ level: outer.level + 1, bracket, outer, host: undefined }, () =>
    visitBody(builder, "block", bracket.body, bracket, true),
  );
  analysis.brackets.set(bracket, scopes[0]!);
}

function visitEscape(builder: ScopeBuilder, escape: Escape): void {
  const { analysis, position, stage } = builder;
  analysis.escapes.set(escape, position);
  if (stage.bracket) analysis.holes.get(stage.bracket)!.push(position);
  builder.inStage(stage.outer ?? stage, () => visit(builder, escape.argument, escape));
}

function visitChild(builder: ScopeBuilder, child: Node, parent: Node, key: string): void {
  if (child.type !== "Identifier" || !isSpelling(parent, key)) visit(builder, child, parent);
}

function visitChildren(builder: ScopeBuilder, node: Node, only?: string[]): void {
  forEachChild(node, (child, key) => {
    if (!only || only.includes(key)) visitChild(builder, child, node, key);
  });
}

/** The name that a node refers to, if it is a reference. */
function referenceName(node: Node, parent: Node): string | undefined {
  if (node.type === "Identifier") return node.name;
  if (node.type === "ThisExpression") return "this";
  if (node.type === "Super") return "super";
  if (node.type === "PrivateName") return `#${node.id.name}`;
  if (node.type === "MetaProperty") return `${node.meta.name}.${node.property.name}`;
  if (node.type !== "JSXIdentifier") return undefined;
  const isComponent = parent.type === "JSXOpeningElement" && !/^[a-z]/.test(node.name);
  return isComponent || (parent.type === "JSXMemberExpression" && parent.object === node)
    ? node.name
    : undefined;
}

const isEffect = (node: Node): boolean =>
  node.type === "AwaitExpression" ||
  node.type === "YieldExpression" ||
  node.type === "ReturnStatement" ||
  (node.type === "ForOfStatement" && node.await) ||
  (node.type === "VariableDeclaration" && node.kind === "await using");

function visit(builder: ScopeBuilder, node: Node, parent: Node): void {
  builder.analysis.parents.set(node, parent);
  if (isTypeOnly(node)) return;
  const name = referenceName(node, parent);
  if (name) return builder.refer(node, name);
  if (isEffect(node)) builder.analysis.effects.set(node, builder.position);
  if (isFunction(node)) return visitFunction(builder, node);
  if (isLoop(node) || node.type === "CatchClause") return visitHeaded(builder, node);
  if (isField(node)) {
    visitChildren(builder, node, ["decorators", "key"]);
    return visitHost(builder, node, "initializer", () => visitChildren(builder, node, ["value"]));
  }
  switch (node.type) {
    case "Bracket":
      return visitBracket(builder, node);
    case "Escape":
      return visitEscape(builder, node);
    case "AssignmentExpression":
      assign(builder, node.left, node);
      return visit(builder, node.right, node);
    case "UpdateExpression":
      return assign(builder, node.argument, node);
    case "VariableDeclaration":
      return visitDeclaration(builder, node);
    case "ClassDeclaration":
    case "ClassExpression":
      return visitClass(builder, node);
    case "StaticBlock":
      return visitHost(builder, node, "initializer", () => visitChildren(builder, node));
    case "BlockStatement":
      return visitBody(builder, "block", node, parent);
    case "TSModuleBlock":
      return builder.inScope("block", node, () => visitChildren(builder, node), true);
    case "SwitchStatement":
      visit(builder, node.discriminant, node);
      return builder.inScope("switch", node, () => visitChildren(builder, node, ["cases"]));
    case "LabeledStatement":
      return builder.inScope("label", node, () => {
        builder.declare(node.label, "label", node);
        visit(builder, node.body, node);
      });
    case "BreakStatement":
    case "ContinueStatement":
      if (!node.label) return;
      builder.analysis.parents.set(node.label, node);
      return builder.refer(node.label, builder.labelKey(node.label.name));
    case "ImportSpecifier":
    case "ImportDefaultSpecifier":
    case "ImportNamespaceSpecifier":
      return void builder.declare(node.local, "module", node);
    case "TSEnumDeclaration":
    case "TSModuleDeclaration":
    case "TSImportEqualsDeclaration":
      if (node.id.type === "Identifier") builder.declare(node.id, "module", node);
      break;
    case "ExportNamedDeclaration":
      if (node.source) return;
  }
  visitChildren(builder, node);
}

export function analyzeScopes(program: t.Program): ScopeAnalysis {
  const builder = new ScopeBuilder(program);
  builder.bind("this", "implicit", program);
  visitChildren(builder, program);
  return builder.finish();
}

/** A file's analysis, which is made again only after a pass has said that it changed the tree. */
export class Scopes {
  readonly #program: () => t.Program;
  #analysis: ScopeAnalysis | undefined;

  constructor(program: () => t.Program) {
    this.#program = program;
  }

  get analysis(): ScopeAnalysis {
    return (this.#analysis ??= analyzeScopes(this.#program()));
  }

  /** Gives the analysis to a pass that is about to change the tree. */
  takeForChange(): ScopeAnalysis {
    const { analysis } = this;
    this.invalidate();
    return analysis;
  }

  invalidate(): void {
    this.#analysis = undefined;
  }
}
