/** Records a file's marked definitions: their tree, and the variables that each closes over. */
import type * as t from "@babel/types";
import { Outer, STANDARD_GLOBALS } from "../../tree/marked.ts";
import { flagsOf, node, type Node, type Tree, type Variable } from "../../tree/nodes.ts";
import { isSpelling } from "../syntax/analyze-scopes.ts";
import { ancestors, type Binding, type ScopeAnalysis } from "../syntax/bindings.ts";
import { convertSyntax, type Origins } from "../syntax/convert.ts";
import type { Node as Source } from "../syntax/nodes.ts";
import { isFunction, isMember, keyOf } from "../syntax/shapes.ts";
import { forEachChild } from "../syntax/walk.ts";
import { dialectOf } from "./dialect.ts";
import { isClass, type Definition } from "./select.ts";

export interface Capture {
  /** What reads it: a name, a private name, or an ambient expression. */
  readonly source: Source;
  isWritten: boolean;
}

export interface Recording {
  readonly tree: Tree;
  readonly indexes: ReadonlyMap<Source, number>;
  /** By the keys of `Accessors`. */
  readonly captures: ReadonlyMap<Source, ReadonlyMap<string, Capture>>;
  /** The declared variables among all those, by their indexes. */
  readonly closedOver: ReadonlyMap<number, Binding>;
}

/** Other tools give these their meaning. The tree has a `list` of their parts, which never unfolds. */
const FOREIGN = /^(JSX|TS|Import|With|Decorator|ClassAccessor|Bind|Do(?!While)|Pipeline|Module|V8)/;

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
  program: t.Program,
  outermost: readonly Definition[],
  analysis: ScopeAnalysis,
  origins: Origins | undefined,
): Recording {
  const { references, declarations, parents } = analysis;
  const variables: Variable[] = [];
  const numbers = new Map<Binding | string, number>();
  const indexes = new Map<Source, number>();
  const captures = new Map<Source, Map<string, Capture>>();
  const closedOver = new Map<number, Binding>();
  const flagsFor = dialectOf(program, analysis);

  function numberOf(key: Binding | string, variable: Variable): number {
    if (!numbers.has(key)) numbers.set(key, variables.push(variable) - 1);
    return numbers.get(key)!;
  }

  function isChanged(source: Source): boolean {
    const place = source.type === "PrivateName" ? parents.get(source)! : undefined;
    // A private name is a spelling to the scope analysis, so every member counts as a target.
    return place ? isMember(place) : Boolean(references.get(source)?.isWrite);
  }

  /** Tells each definition between a use and its binder. A class's members close over its own names. */
  function capture(key: string | number, source: Source, binding: Binding | undefined): void {
    for (const [parent] of ancestors(source, analysis)) {
      const isBinder = parent === binding?.scope.node;
      if (isClass(parent) ? typeof key === "number" : isFunction(parent) && !isBinder) {
        if (!captures.has(parent)) captures.set(parent, new Map());
        const known = captures.get(parent)!;
        const isWritten = isChanged(source) || Boolean(known.get(`${key}`)?.isWritten);
        known.set(`${key}`, { source, isWritten });
        if (binding && typeof key === "number") closedOver.set(key, binding);
      }
      if (isBinder) return;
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

  function special(source: Source, visit: (child: Source) => Node): Node | undefined {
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
  const roots = outermost.map((definition) => convertSyntax(definition, reading).root);
  const tree = { root: node("list", undefined, roots), variables, binders: [], isFixed: false };
  return { tree, indexes, captures, closedOver };
}
