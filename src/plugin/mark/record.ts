/** Records an outermost marked definition: its tree, and the variables that it and those in it close over. */
import type * as t from "@babel/types";
import { Outer, STANDARD_GLOBALS } from "../../tree/marked.ts";
import { flagsOf, node, type Node, type Tree, type Variable } from "../../tree/nodes.ts";
import { isSpelling } from "../syntax/analyze-scopes.ts";
import { ancestors, type Binding, type ScopeAnalysis } from "../syntax/bindings.ts";
import { convertSyntax, type Origins } from "../syntax/convert.ts";
import type { Node as Source } from "../syntax/nodes.ts";
import { isCalleeOf, isField, isFunction, isMember, keyOf } from "../syntax/shapes.ts";
import { forEachChild } from "../syntax/walk.ts";
import type { Definition } from "./select.ts";

export interface Capture {
  /** What reads it: a name, a private name, or an ambient expression. */
  readonly source: Source;
  readonly isWritten: boolean;
  /** It is a member of a namespace, which a call passes as its receiver. */
  readonly isCalled: boolean;
}

export interface Recording {
  readonly tree: Tree;
  readonly indexes: ReadonlyMap<Source, number>;
  /** For each function and field, by the keys of `Accessors`. */
  readonly captures: ReadonlyMap<Source, ReadonlyMap<string, Capture>>;
  /** The declared variables among all those, by their indexes. */
  readonly closedOver: ReadonlyMap<number, Binding>;
  readonly hasBareFields: boolean;
}

/** Other tools give these their meaning. The tree has a `list` of their parts, which never unfolds. */
const FOREIGN = /^(JSX|TS|Import|With|Decorator|ClassAccessor|Bind|Do(?!While)|Pipeline|Module|V8)/;

/** The most frequent of the nodes that are never special, to spare them the tests. */
const ORDINARY = new Set<Source["type"]>([
  "BinaryExpression",
  "BlockStatement",
  "ExpressionStatement",
  "IfStatement",
  "LogicalExpression",
  "NumericLiteral",
  "ObjectExpression",
  "ReturnStatement",
  "StringLiteral",
  "TemplateLiteral",
  "VariableDeclaration",
  "VariableDeclarator",
]);

const MODULE_ONLY = /^(require|eval|__dirname|__filename)$/;

/** `process.env.NAME` and the like, which a bundler replaces only as a whole. */
function settingText(source: Source, { references }: ScopeAnalysis): string | undefined {
  const parts: (string | undefined)[] = [];
  for (; isMember(source); source = source.object)
    parts.unshift(keyOf(source.property, source.computed));
  const root = references.get(source);
  const text =
    root && !root.binding && !parts.includes(undefined) && [root.name, ...parts].join(".");
  return text && /^(process\.env\.[^.]+|import\.meta(\.env\.[^.]+|\.[^.]+)?)$/.test(text)
    ? text
    : undefined;
}

export function record(
  outermost: Definition,
  analysis: ScopeAnalysis,
  flagsFor: (definition: Definition) => number,
  origins: Origins | undefined,
): Recording {
  const { references, declarations, parents } = analysis;
  const variables: Variable[] = [];
  const numbers = new Map<Binding | string, number>();
  const indexes = new Map<Source, number>();
  const captures = new Map<Source, Map<string, Capture>>();
  const closedOver = new Map<number, Binding>();
  let hasBareFields = false;

  function numberOf(key: Binding | string, variable: Variable): number {
    if (!numbers.has(key)) numbers.set(key, variables.push(variable) - 1);
    return numbers.get(key)!;
  }

  function isChanged(source: Source): boolean {
    const place = source.type === "PrivateName" ? parents.get(source)! : undefined;
    // A private name is a spelling to the scope analysis, so every member counts as a target.
    return place ? isMember(place) : Boolean(references.get(source)?.isWrite);
  }

  /** Tells each function and field between a use and its binder. */
  function capture(key: string | number, source: Source, binding: Binding | undefined): void {
    const isCalled = variables[key as number]?.slot === Outer.CALLED;
    for (const [parent] of ancestors(source, analysis)) {
      if (parent === binding?.scope.node) return;
      if (isFunction(parent) || isField(parent)) {
        if (!captures.has(parent)) captures.set(parent, new Map());
        const known = captures.get(parent)!;
        const isWritten = isChanged(source) || Boolean(known.get(`${key}`)?.isWritten);
        known.set(`${key}`, { source, isWritten, isCalled });
        if (binding && typeof key === "number") closedOver.set(key, binding);
      }
      if (parent === outermost) return;
    }
  }

  function outer(source: Source, name: string, slot: number, binding?: Binding): Node {
    const index = numberOf(binding ?? name, { name, kind: "outer", slot });
    capture(index, source, binding);
    return node("variable", index);
  }

  function foreign(source: Source, visit: (child: Source) => Node): Node {
    const parts: Node[] = [];
    forEachChild(source, (child, key) => {
      if (child.type !== "Identifier" || !isSpelling(source, key)) parts.push(visit(child));
    });
    return node("list", undefined, parts);
  }

  function globalName(source: Source): string | undefined {
    const use = references.get(source);
    if (source.type !== "Identifier" || !use || use.binding) return undefined;
    return STANDARD_GLOBALS.has(use.name) ? undefined : use.name;
  }

  /** `util.parse` is a variable of its own. To hand over `util` would keep all its exports in a bundle. */
  function exportedName(source: Source): string | undefined {
    if (source.type !== "MemberExpression") return undefined;
    const namespace = references.get(source.object)?.binding;
    const key = keyOf(source.property, source.computed);
    const isExport =
      namespace?.declaration.type === "ImportNamespaceSpecifier" && key !== undefined;
    return isExport ? `${namespace.name}.${key}` : undefined;
  }

  function exportOf(source: Source, visit: (child: Source) => Node): Node | undefined {
    const called = source.type === "CallExpression" && exportedName(source.callee);
    if (called)
      return node("call", 0, [
        outer(source.callee, `${called}()`, Outer.CALLED),
        ...source.arguments.map(visit),
      ]);
    const name = exportedName(source);
    const parent = parents.get(source)!;
    const isRead =
      name &&
      (parent.type === "NewExpression" || !(isStored(source) || isCalleeOf(source, parent)));
    return isRead ? outer(source, name, Outer.MODULE) : undefined;
  }

  function special(source: Source, visit: (child: Source) => Node): Node | undefined {
    if (ORDINARY.has(source.type)) return undefined;
    hasBareFields ||= isField(source) && !source.value;
    const exported = exportOf(source, visit);
    if (exported) return exported;
    const use = references.get(source);
    const setting = settingText(source, analysis);
    const name = globalName(source);
    const isDecorated = "decorators" in source && source.decorators?.length;
    if (FOREIGN.test(source.type) || isDecorated) return foreign(source, visit);
    if (setting) return isStored(source) ? undefined : outer(source, setting, Outer.AMBIENT);
    if (source.type === "PrivateName") return outer(source, use!.name, Outer.PRIVATE, use!.binding);
    if (use?.binding?.kind === "module") return outer(source, use.name, Outer.MODULE, use.binding);
    if (use?.binding?.kind === "implicit" && use.name !== "super")
      capture(use.name, source, use.binding);
    if (name) {
      if (MODULE_ONLY.test(name) || name === "arguments") return node("list", undefined);
      const isProvided = name === "module" || name === "exports";
      return outer(source, name, isProvided ? Outer.PROVIDED : Outer.AMBIENT);
    }
    const probed =
      source.type === "UnaryExpression" &&
      source.operator === "typeof" &&
      globalName(source.argument);
    if (probed) return outer(source, `typeof ${probed}`, Outer.AMBIENT);
  }

  /** Whether a member is written, deleted or called, and so must stay a member. */
  function isStored(source: Source): boolean {
    const parent = parents.get(source)!;
    const { left, callee } = parent as { left?: Source; callee?: Source };
    if (parent.type === "UnaryExpression") return parent.operator === "delete";
    if (parent.type === "BinaryExpression" || parent.type === "LogicalExpression") return false;
    if (parent.type === "AssignmentPattern" && parent.right === source) return false;
    const isInPattern =
      /Pattern$|^Rest/.test(parent.type) || parents.get(parent)?.type === "ObjectPattern";
    return (
      left === source || callee === source || parent.type === "UpdateExpression" || isInPattern
    );
  }

  function variable(source: t.Identifier): [number, string] | undefined {
    const use = references.get(source);
    const binding = declarations.get(source) ?? use?.binding;
    if (!binding || binding.kind === "implicit") return undefined;
    const kind = binding.kind === "module" ? "const" : binding.kind;
    const index = numberOf(binding, { name: binding.name, kind, slot: 0 });
    if (use && kind !== "label") capture(index, source, binding);
    return [index, binding.name];
  }

  function defined(source: Definition, at: Node): void {
    indexes.set(source, indexes.size);
    at.detail = flagsOf(at) | flagsFor(source);
  }

  const reading = { firstLine: 1, origins, special, variable, defined };
  const { root } = convertSyntax(outermost, reading);
  const tree = { root, variables, binders: [], isFixed: false };
  return { tree, indexes, captures, closedOver, hasBareFields };
}
