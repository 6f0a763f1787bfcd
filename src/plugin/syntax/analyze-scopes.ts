/**
 * Resolves every name to its binder, and notes the stage of both.
 *
 * Babel's own scopes know nothing of stages, labels or `this`, and miss some of TypeScript's
 * declarations. Here they are all bindings, so one rule of hygiene covers them.
 */
import * as t from "@babel/types";
import type { ScopeAnalysis, Binding, BindingKind, Scope, ScopeKind, Stage } from "./bindings.ts";
import type { Node } from "./nodes.ts";
import { isField, isFunction, isLoop, isWrapper } from "./shapes.ts";
import { forEachChild } from "./walk.ts";

const IMPLICIT = ["this", "arguments", "new.target", "super"];

/** The TypeScript nodes that hold run-time code, wrappers aside. */
const RUNS = /^TS(Enum|Module|ParameterProperty|ExportAssignment|ImportEquals)/;

const isTypeOnly = (node: Node): boolean =>
  ("declare" in node && node.declare === true) ||
  ("importKind" in node && node.importKind === "type") ||
  ("exportKind" in node && node.exportKind === "type") ||
  (!isWrapper(node) &&
    (node.type.startsWith("TS") ? !RUNS.test(node.type) : t.isFlow(node as t.Node)));

/** Whether an identifier in this position is only a spelling, as after a dot. */
function isSpelling(parent: Node, key: string): boolean {
  if (key === "key" || key === "property") return !("computed" in parent && parent.computed);
  return key === "imported" || key === "exported" || key === "id";
}

/** Labels of different stages do not see each other. */
const labelKey = (name: string, { level }: Stage): string => `${level}:${name}`;

export function analyzeScopes(program: t.Program): ScopeAnalysis {
  let stage: Stage = { level: 0, bracket: undefined, outer: undefined, host: undefined };
  let scope: Scope = {
    kind: "block",
    node: program,
    parent: undefined,
    stage,
    holdsVars: true,
    bindings: new Map(),
  };
  const analysis: ScopeAnalysis = {
    program: scope,
    parents: new Map(),
    references: new Map(),
    declarations: new Map(),
    brackets: new Map(),
    scopes: new Map([[undefined, [scope]]]),
    escapes: new Map(),
    holes: new Map(),
    effects: new Map(),
  };
  const { parents, references } = analysis;

  function inScope(kind: ScopeKind, node: Node, visitInside: () => void, holdsVars = false): void {
    const parent = scope;
    scope = { kind, node, parent, stage, holdsVars, bindings: new Map() };
    if (kind === "body") parent.body = scope;
    analysis.scopes.get(stage.bracket)!.push(scope);
    visitInside();
    scope = parent;
  }

  function inStage(inner: Stage, visitInside: () => void): void {
    const outer = stage;
    stage = inner;
    visitInside();
    stage = outer;
  }

  function bind(name: string, kind: BindingKind, declaration: Node, home = scope): Binding {
    let binding = home.bindings.get(name);
    if (!binding || binding.kind === "self" || binding.kind === "implicit") {
      binding = { name, kind, scope: home, declaration, identifiers: [], references: [], ready: 0 };
      home.bindings.set(name, binding);
    }
    return binding;
  }

  function declare(identifier: t.Identifier, kind: BindingKind, declaration: Node): Binding {
    let home = scope;
    while (kind === "var" && !home.holdsVars) home = home.parent!;
    // A function's body can declare a parameter again.
    const isParameter =
      home.kind === "body" &&
      home.holdsVars &&
      home.parent!.bindings.get(identifier.name)?.kind === "parameter";
    const binding = bind(identifier.name, kind, declaration, isParameter ? home.parent : home);
    binding.identifiers.push(identifier);
    if (!analysis.declarations.has(identifier)) analysis.declarations.set(identifier, binding);
    return binding;
  }

  function refer(node: Node, name: string, isWrite = false): void {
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

  function visitPattern(
    node: Node,
    parent: Node,
    target: (identifier: t.Identifier) => void,
  ): void {
    if (node.type === "Identifier") {
      parents.set(node, parent);
      target(node);
    } else if (
      /Pattern$|^RestElement$|^ObjectProperty$|^TSParameterProperty$/.test(node.type) ||
      isWrapper(node)
    ) {
      parents.set(node, parent);
      forEachChild(node, (child, key) => {
        if (key === "key" || key === "right" || key === "decorators") visitChild(child, node, key);
        else visitPattern(child, node, target);
      });
    } else visit(node, parent);
  }

  const assign = (node: Node, parent: Node): void =>
    visitPattern(node, parent, (target) => refer(target, target.name, true));

  function visitBody(body: Node, parent: Node, holdsVars = false): void {
    inScope(
      "body",
      body,
      () => (body.type === "BlockStatement" ? visitInside(body, parent) : visit(body, parent)),
      holdsVars,
    );
  }

  function visitInside(node: Node, parent: Node): void {
    parents.set(node, parent);
    visitChildren(node);
  }

  function visitHost(node: Node, kind: ScopeKind, visitCode: () => void): void {
    const bindAndVisit = (): void => {
      if (node.type !== "ArrowFunctionExpression")
        for (const name of IMPLICIT) bind(name, "implicit", node);
      visitCode();
    };
    inStage({ ...stage, host: node }, () =>
      inScope(kind, node, bindAndVisit, kind === "initializer"),
    );
  }

  function visitFunction(node: t.Function): void {
    if (node.type === "FunctionDeclaration" && node.id) declare(node.id, "function", node);
    visitChildren(node, ["decorators", "key"]);
    visitHost(node, "head", () => {
      if (node.type === "FunctionExpression" && node.id) declare(node.id, "self", node);
      for (const parameter of node.params)
        visitPattern(parameter, node, (name) => declare(name, "parameter", node));
      visitBody(node.body, node, true);
    });
  }

  function visitClass(node: t.Class): void {
    const outer =
      node.type === "ClassDeclaration" && node.id ? declare(node.id, "class", node) : undefined;
    inScope("class", node, () => {
      if (node.id) declare(node.id, "self", node);
      for (const member of node.body.body) {
        if ("key" in member && member.key.type === "PrivateName")
          bind(`#${member.key.id.name}`, "implicit", member);
      }
      visitChildren(node);
    });
    if (outer) outer.ready = references.size;
  }

  function visitLoop(node: t.Loop): void {
    if (node.type === "ForOfStatement" && node.await) analysis.effects.set(node, { scope, stage });
    inScope("head", node, () =>
      forEachChild(node, (child, key) => {
        if (key === "body") visitBody(child, node);
        else if (key === "left") assign(child, node);
        else visit(child, node);
      }),
    );
  }

  function visitDeclaration(node: t.VariableDeclaration): void {
    if (node.kind === "await using") analysis.effects.set(node, { scope, stage });
    const kind = node.kind === "await using" ? "using" : node.kind;
    for (const declarator of node.declarations) {
      const bindings: Binding[] = [];
      parents.set(declarator, node);
      visitPattern(declarator.id, declarator, (name) =>
        bindings.push(declare(name, kind, declarator)),
      );
      if (declarator.init) visit(declarator.init, declarator);
      for (const binding of bindings) binding.ready = references.size;
    }
  }

  function visitChild(child: Node, parent: Node, key: string): void {
    if (child.type !== "Identifier" || !isSpelling(parent, key)) visit(child, parent);
  }

  function visitChildren(node: Node, only?: string[]): void {
    forEachChild(node, (child, key) => {
      if (!only || only.includes(key)) visitChild(child, node, key);
    });
  }

  function visit(node: Node, parent: Node): void {
    parents.set(node, parent);
    if (isTypeOnly(node)) return;
    if (isFunction(node)) return visitFunction(node);
    if (isLoop(node)) return visitLoop(node);
    if (isField(node)) {
      visitChildren(node, ["decorators", "key"]);
      return visitHost(node, "initializer", () => visitChildren(node, ["value"]));
    }
    switch (node.type) {
      case "Identifier":
        return refer(node, node.name);
      case "JSXIdentifier":
        if (
          parent.type === "JSXMemberExpression"
            ? parent.object === node
            : parent.type === "JSXOpeningElement" && !/^[a-z]/.test(node.name)
        ) {
          refer(node, node.name);
        }
        return;
      case "ThisExpression":
        return refer(node, "this");
      case "Super":
        return refer(node, "super");
      case "PrivateName":
        return refer(node, `#${node.id.name}`);
      case "MetaProperty":
        return refer(node, `${node.meta.name}.${node.property.name}`);
      case "Bracket":
        analysis.scopes.set(node, []);
        analysis.holes.set(node, []);
        return inStage(
          { level: stage.level + 1, bracket: node, outer: stage, host: undefined },
          () => {
            const visitQuoted = (): void => {
              analysis.brackets.set(node, scope);
              if (node.body.type === "BlockStatement") visitInside(node.body, node);
              else visit(node.body, node);
            };
            inScope("block", node.body, visitQuoted, true);
          },
        );
      case "Escape":
        analysis.escapes.set(node, { scope, stage });
        if (stage.bracket) analysis.holes.get(stage.bracket)!.push({ scope, stage });
        return inStage(stage.outer ?? stage, () => visit(node.argument, node));
      case "AwaitExpression":
      case "YieldExpression":
      case "ReturnStatement":
        analysis.effects.set(node, { scope, stage });
        break;
      case "AssignmentExpression":
        assign(node.left, node);
        return visit(node.right, node);
      case "UpdateExpression":
        return assign(node.argument, node);
      case "VariableDeclaration":
        return visitDeclaration(node);
      case "ClassDeclaration":
      case "ClassExpression":
        return visitClass(node);
      case "StaticBlock":
        return visitHost(node, "initializer", () => visitChildren(node));
      case "BlockStatement":
      case "TSModuleBlock":
        return inScope("block", node, () => visitChildren(node), node.type === "TSModuleBlock");
      case "SwitchStatement":
        visit(node.discriminant, node);
        return inScope("switch", node, () => visitChildren(node, ["cases"]));
      case "CatchClause":
        return inScope("head", node, () => {
          if (node.param)
            visitPattern(node.param, node, (name) => declare(name, "parameter", node));
          visitBody(node.body, node);
        });
      case "LabeledStatement":
        return inScope("label", node, () => {
          const label: Binding = {
            name: node.label.name,
            kind: "label",
            scope,
            declaration: node,
            identifiers: [node.label],
            references: [],
            ready: 0,
          };
          scope.bindings.set(labelKey(label.name, stage), label);
          analysis.declarations.set(node.label, label);
          visit(node.body, node);
        });
      case "BreakStatement":
      case "ContinueStatement":
        if (!node.label) return;
        parents.set(node.label, node);
        return refer(node.label, labelKey(node.label.name, stage));
      case "ImportSpecifier":
      case "ImportDefaultSpecifier":
      case "ImportNamespaceSpecifier":
        return void declare(node.local, "module", node);
      case "TSEnumDeclaration":
      case "TSModuleDeclaration":
      case "TSImportEqualsDeclaration":
        if (node.id.type === "Identifier") declare(node.id, "module", node);
        break;
      case "ExportNamedDeclaration":
        if (node.source) return;
    }
    visitChildren(node);
  }

  bind("this", "implicit", program);
  visitChildren(program);

  for (const reference of references.values()) {
    for (
      let home: Scope | undefined = reference.scope;
      home && !reference.binding;
      home = home.parent
    ) {
      reference.binding = home.bindings.get(reference.name);
    }
    reference.binding?.references.push(reference);
  }
  return analysis;
}
