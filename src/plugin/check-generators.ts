/**
 * Refuses a bracket that names a function which returns code. The residual code would call it too late,
 * and go on with a code value in place of a result. The runtime cannot tell such a function, but its source can.
 *
 *     const makeTest = () => bracket(false);
 *     bracket(makeTest() ? 1 : 0)   // needs $(makeTest())
 */
import type * as t from "@babel/types";
import { isPackage } from "../host/package.ts";
import type { Report } from "./diagnostics.ts";
import {
  initializerOf,
  type Binding,
  type Reference,
  type ScopeAnalysis,
  type Stage,
} from "./syntax/bindings.ts";
import { widen, type Node } from "./syntax/nodes.ts";
import { isCall, isFunction, isMember, isWrapper, keyOf, unwrap } from "./syntax/shapes.ts";
import { walk } from "./syntax/walk.ts";

/** How many calls lead from a value to code: 0 for code, 1 for a generator, and `NEVER` if none is known to. */
type Distance = number;
const NEVER = Infinity;

/** Of this package's exports. The types stand for their values. */
const EXPORTS = new Map<string | undefined, Distance>([
  ...["Code", "Block", "Statements", "Declarations", "Members"].map((name) => [name, 0] as const),
  ..."hoist lambda letIn letScope lift optimize persist specialize switchOn unsafeParse"
    .split(" ")
    .map((name) => [name, 1] as const),
  ["recursive", 2],
]);

/** Array methods whose result is made of what their callback returns. */
const GATHERING = new Set<string | undefined>(["map", "flatMap", "reduce", "reduceRight"]);

const namesPackage = (node: Node | undefined): boolean =>
  node?.type === "StringLiteral" && isPackage(node.value);

const requiresPackage = (node: Node): boolean =>
  isCall(node) && keyOf(node.callee) === "require" && namesPackage(node.arguments[0]);

function returnedBy(fn: t.Function): Node[] {
  if (fn.body.type !== "BlockStatement") return [fn.body];
  const returned: Node[] = [];
  walk(fn.body, (node) => {
    if (node.type === "ReturnStatement" && node.argument) returned.push(node.argument);
    return !isFunction(node) && node.type !== "Bracket";
  });
  return returned;
}

class Distances {
  readonly #analysis: ScopeAnalysis;
  /** Types have no bindings, so these go by their local names. */
  readonly #imported = new Map<string, string | undefined>();
  readonly #known = new Map<Node, Distance>();
  readonly #open = new Set<Node>();
  #hasMetCycle = false;

  constructor(program: t.Program, analysis: ScopeAnalysis) {
    this.#analysis = analysis;
    for (const statement of program.body) {
      if (statement.type !== "ImportDeclaration" || !namesPackage(statement.source)) continue;
      for (const specifier of statement.specifiers)
        if (specifier.type === "ImportSpecifier")
          this.#imported.set(specifier.local.name, keyOf(specifier.imported));
    }
  }

  /** What was found in a cycle holds only for the node at which the search began. */
  from(node: Node): Distance {
    this.#hasMetCycle = false;
    const distance = this.#of(node);
    if (this.#hasMetCycle && distance < NEVER)
      for (const [other, found] of this.#known) if (found === NEVER) this.#known.delete(other);
    return distance;
  }

  #of(node: Node): Distance {
    if (this.#open.has(node)) this.#hasMetCycle = true;
    else if (!this.#known.has(node)) {
      this.#open.add(node);
      this.#known.set(node, this.#measure(node));
      this.#open.delete(node);
    }
    return this.#known.get(node) ?? NEVER;
  }

  #least(nodes: readonly (Node | null | undefined)[]): Distance {
    return nodes.reduce((least, node) => (node ? Math.min(least, this.#of(node)) : least), NEVER);
  }

  #measure(node: Node): Distance {
    if (isWrapper(node)) return this.#of(node.expression);
    if (isFunction(node)) {
      if (node.generator) return NEVER;
      const distance = this.#least([node.returnType, ...returnedBy(node)]);
      return "kind" in node && node.kind === "get" ? distance : distance + 1;
    }
    if (isMember(node)) return this.#ofMember(node.object, keyOf(node.property, node.computed));
    if (isCall(node)) {
      const { callee } = node;
      const gathers = isMember(callee) && GATHERING.has(keyOf(callee.property, callee.computed));
      return (this.#least([gathers ? node.arguments[0] : callee]) || NEVER) - 1;
    }
    switch (node.type) {
      case "Bracket":
        return 0;
      case "Identifier": {
        const binding = this.#analysis.references.get(node)?.binding;
        return binding ? this.#ofVariable(binding) : NEVER;
      }
      case "ConditionalExpression":
        return this.#least([node.consequent, node.alternate]);
      case "LogicalExpression":
        return this.#least(node.operator === "&&" ? [node.right] : [node.left, node.right]);
      case "SequenceExpression":
        return this.#of(node.expressions.at(-1)!);
      case "AssignmentExpression":
        return this.#of(node.right);
      case "AwaitExpression":
        return this.#of(node.argument);
      case "ArrayExpression":
        return this.#least(node.elements) ? NEVER : 0;
      case "TSTypeAnnotation":
        return this.#of(node.typeAnnotation);
      case "TSArrayType":
        return this.#of(node.elementType);
      case "TSFunctionType":
        return this.#least([node.typeAnnotation]) + 1;
      case "TSTypeReference":
        return EXPORTS.get(this.#imported.get(keyOf(node.typeName) ?? "")) ?? NEVER;
      default:
        return NEVER;
    }
  }

  #ofVariable({ name, kind, declaration, identifiers: [id], references }: Binding): Distance {
    if (!id) return NEVER;
    const { parents } = this.#analysis;
    if (kind === "module") return EXPORTS.get(this.#imported.get(name)) ?? NEVER;
    const values: (Node | null | undefined)[] = [id.typeAnnotation];
    if (kind === "function" || kind === "self") values.push(declaration);
    if (declaration.type === "VariableDeclarator" && declaration.init) {
      const owner = parents.get(id)!;
      if (owner === declaration) values.push(declaration.init);
      else if (owner.type === "ObjectProperty" && parents.get(owner) === declaration.id)
        return this.#ofMember(declaration.init, keyOf(owner.key, owner.computed));
    }
    for (const { node, isWrite } of references) {
      const parent = parents.get(node)!;
      if (isWrite && parent.type === "AssignmentExpression") values.push(parent.right);
    }
    return this.#least(values);
  }

  #ofMember(object: Node, key: string | undefined): Distance {
    const owner = this.#definitionOf(object);
    if (key === undefined || !owner) return NEVER;
    const { parents } = this.#analysis;
    const importer = parents.get(owner);
    if (
      requiresPackage(owner) ||
      (importer?.type === "ImportDeclaration" && namesPackage(importer.source))
    )
      return EXPORTS.get(key) ?? NEVER;
    const members: Node[] =
      owner.type === "ObjectExpression"
        ? owner.properties
        : owner.type === "ClassDeclaration" || owner.type === "ClassExpression"
          ? owner.body.body
          : [];
    return this.#least(
      members
        .filter(
          (each) => "key" in each && keyOf(each.key, "computed" in each && each.computed) === key,
        )
        .map((each) => ("value" in each ? (each.value as Node | null) : each)),
    );
  }

  /** The literal, class or import that an object is known to come from. */
  #definitionOf(expression: Node, seen = new Set<Node>()): Node | undefined {
    const node = unwrap(expression);
    if (seen.has(node)) return undefined;
    seen.add(node);
    if (node.type === "NewExpression") return this.#definitionOf(node.callee, seen);
    const { references, parents } = this.#analysis;
    const binding = references.get(node)?.binding;
    if (!binding) return node;
    const { declaration, kind } = binding;
    if (node.type === "ThisExpression") {
      const holder = parents.get(declaration);
      return holder?.type === "ClassBody" ? parents.get(holder) : holder;
    }
    if (declaration.type !== "VariableDeclarator")
      return kind === "parameter" ? undefined : declaration;
    const init = kind === "const" && initializerOf(binding);
    return init ? this.#definitionOf(init, seen) : undefined;
  }
}

/** In `bracket((n) => bracket($(power(n))))` the residual code is a generator itself, and splices what it calls. */
function isInLaterEscape(node: Node, stage: Stage, { parents }: ScopeAnalysis): boolean {
  for (let outer = parents.get(node); outer !== stage.bracket; outer = parents.get(outer!))
    if (widen(outer!).type === "Escape") return true;
  return false;
}

const isPersisted = ({ binding, stage }: Reference): boolean =>
  binding !== undefined && binding.scope.stage.level < stage.level;

export function checkGenerators(program: t.Program, analysis: ScopeAnalysis, report: Report): void {
  const distances = new Distances(program, analysis);
  for (const reference of analysis.references.values()) {
    if (!isPersisted(reference)) continue;
    let { node, name } = reference;
    const parent = analysis.parents.get(node)!;
    const key =
      isMember(parent) && parent.object === node && keyOf(parent.property, parent.computed);
    const isGenerator = (): boolean => {
      const distance = distances.from(node);
      return distance > 0 && distance < NEVER;
    };
    if (!isGenerator()) {
      if (!key) continue;
      [node, name] = [parent, `${name}.${key}`];
      if (!isGenerator()) continue;
    }
    if (!isInLaterEscape(node, reference.stage, analysis))
      report(node, "generator-not-spliced", name);
  }
}
