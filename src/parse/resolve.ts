/**
 * Finds what each name in the text means: a variable of its own, a given one, or a global.
 *
 *     let a = b + c;   with `b` given   →   declarator(variable 0, hole b + global c)
 *
 * It also tells the assembler which names may clash with the code around and inside the text.
 */
import { GENERATED_NAME } from "../runtime/assemble.ts";
import { MAX_LOCALS, tooLarge } from "../runtime/limits.ts";
import { RUNTIME_ARRAY } from "../tree/names.ts";
import { indexOf, isLexical, NONE, textOf } from "../tree/nodes.ts";
import type { Node, Tree, Variable } from "../tree/nodes.ts";
import { forEachTarget, forEachVar, isStore } from "../tree/scopes.ts";
import { LABEL_PREFIX } from "./convert.ts";
import { PLACE } from "./errors.ts";

export interface Resolution {
  /** The detail of each of its holes is the name of a given variable. */
  readonly tree: Tree;
  /** The holes that the text assigns. */
  readonly places: ReadonlySet<Node>;
  /** The names that the assembler may change. Variables of one name change together. */
  readonly names: readonly string[];
  /** The names that no other fragment's variable may take. */
  readonly reserved: readonly string[];
  /** How many variables it adds to the function that it lands in. */
  readonly locals: number;
}

interface Scope {
  readonly parent: Scope | undefined;
  /** The index of each variable, by its name. */
  readonly indexes: Map<string, number>;
  /** Whether its names can meet those of a container or a plug. */
  isExposed: boolean;
}

export function resolve(
  root: Node,
  given: ReadonlyMap<string, unknown>,
  refuse: (identifier: Node, reason: string) => never,
): Resolution {
  const variables: Variable[] = [];
  const names = new Set<string>();
  const reserved = new Set<string>();
  const places = new Set<Node>();
  const caught = new Set<number>();
  let scope: Scope = { parent: undefined, indexes: new Map(), isExposed: false };
  let isInFunction = false;
  let isFixed = false;
  let locals = 0;

  function declare(identifier: Node, kind: Variable["kind"]): void {
    const key = textOf(identifier);
    if (scope.indexes.has(key)) return;
    const name = kind === "label" ? key.slice(LABEL_PREFIX.length) : key;
    scope.indexes.set(key, variables.push({ name, kind, slot: 0 }) - 1);
    if (GENERATED_NAME.test(name)) reserved.add(name);
    if (kind !== "label" && ++locals > MAX_LOCALS) throw tooLarge(PLACE);
  }

  function declareLexicals(statements: readonly Node[], declareOne = declare): void {
    for (const statement of statements) {
      const { kind, detail, children } = statement;
      if (kind === "case") declareLexicals(children);
      else if (kind === "define")
        declareOne(children[0]!.children[0]!, children[0]!.kind as "function" | "class");
      else if (isLexical(statement)) {
        const keyword = detail === "await using" ? "using" : (detail as Variable["kind"]);
        forEachTarget(statement, (identifier) => declareOne(identifier, keyword));
      }
    }
  }

  function expose(exposed: Scope): void {
    for (const index of exposed.indexes.values()) names.add(variables[index]!.name);
    exposed.isExposed = true;
  }

  function enterScope(): void {
    scope = { parent: scope, indexes: new Map(), isExposed: false };
  }

  function refer(identifier: Node): void {
    const name = textOf(identifier);
    for (let outer: Scope | undefined = scope; outer; outer = outer.parent) {
      const index = outer.indexes.get(name);
      if (index !== undefined) return void (identifier.detail = index);
    }
    identifier.kind = given.has(name) ? "hole" : "global";
    if (identifier.kind === "global" && name === RUNTIME_ARRAY)
      refuse(identifier, `Write the global \`${name}\` as \`globalThis.${name}\``);
    if (identifier.kind === "global") return void reserved.add(name);
    for (let outer: Scope | undefined = scope; outer; outer = outer.parent)
      if (!outer.isExposed) expose(outer);
  }

  /** A function's parameters and body, or a field's value, or a static block. */
  function visitCode(parameters: Node, body: Node): void {
    const outer = { isInFunction, locals };
    isInFunction = true;
    locals = 0;
    enterScope();
    const head = scope;
    forEachTarget(parameters, (identifier) => declare(identifier, "parameter"));
    visit(parameters);
    enterScope();
    // In `(a, f = () => a) => { var a = 1; }`, the body has an `a` of its own that starts as a copy.
    const isSimple = parameters.children.every(({ kind }) => kind === "variable");
    const declareInBody: typeof declare = (identifier, kind) => {
      if (!head.indexes.has(textOf(identifier))) declare(identifier, kind);
      else isFixed ||= !isSimple;
    };
    if (body.kind === "block") {
      declareLexicals(body.children, declareInBody);
      forEachVar(body, (identifier) => declareInBody(identifier, "var"));
      body.children.forEach(visit);
    } else visit(body);
    ({ isInFunction, locals } = outer);
  }

  function visitDefinition({ kind, children }: Node, isDeclared: boolean): void {
    const [name, second, third] = children as [Node, Node, Node];
    if (name !== NONE && !isDeclared) {
      enterScope();
      declare(name, "self");
    }
    visit(name);
    if (kind === "function") return visitCode(second, third);
    visit(second);
    visit(third);
  }

  function visitTry({ children }: Node): void {
    const [body, parameter, handler, finalizer] = children as [Node, Node, Node, Node];
    visit(body);
    enterScope();
    forEachTarget(parameter, (identifier) => declare(identifier, "parameter"));
    for (const index of scope.indexes.values()) caught.add(index);
    visit(parameter);
    visit(handler);
    scope = scope.parent!;
    visit(finalizer);
  }

  function visitStore(at: Node): void {
    const targets: Node[] = [];
    forEachTarget(at.children[0]!, (identifier) => targets.push(identifier));
    at.children.forEach(visit);
    for (const target of targets) {
      if (target.kind === "hole") places.add(target);
      // In `catch (e) { var e = 1; }` one identifier declares a variable, and assigns another.
      else if (at.kind === "declarator" && caught.has(indexOf(target))) isFixed = true;
    }
  }

  /** May leave scopes open, for `visit` to close. */
  function visitInside(at: Node): void {
    const { kind, children } = at;
    const first = children[0]!;
    switch (kind) {
      case "function":
      case "class":
        return visitDefinition(at, false);
      case "define":
        return visitDefinition(first, true);
      case "initializer":
        return visitCode(NONE, first);
      case "try":
        return visitTry(at);
      case "switch":
        visit(first);
        enterScope();
        declareLexicals(children);
        return children.slice(1).forEach(visit);
      case "labeled":
        enterScope();
        declare(first, "label");
        // A label may not repeat one that is around it, and the container could have any.
        if (!isInFunction) expose(scope);
        break;
      case "block":
      case "for":
      case "each":
        if (!children.some(isLexical)) break;
        enterScope();
        declareLexicals(children);
        // At the end of a pair of braces, the text shares them with its container.
        if (at === root) expose(scope);
    }
    if (isStore(at)) return visitStore(at);
    for (const child of children) visit(child);
    if (kind === "unary" && at.detail === "typeof" && first.kind === "global")
      Object.assign(at, { kind: "probe", detail: first.detail, children: [] });
  }

  function visit(at: Node): void {
    if (at.kind === "variable") return refer(at);
    if (!at.children.length) return;
    const outer = scope;
    visitInside(at);
    scope = outer;
  }

  visit(root);
  return {
    tree: { root, variables, binders: [], isFixed },
    places,
    names: Array.from(names),
    reserved: Array.from(reserved),
    locals,
  };
}
