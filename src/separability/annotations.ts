/** What a type annotation, or a JSDoc `@param`, says about whether a value can be code. */
import type * as t from "@babel/types";
import { ancestors, type ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isFunction } from "../plugin/syntax/shapes.ts";
import { forEachChild, walk } from "../plugin/syntax/walk.ts";
import { memoize } from "../tree/memo.ts";
import { docOf } from "./marks.ts";

/** Standard types that are free of code if their arguments are. */
const CONTAINER =
  /^(Readonly)?(Array|Set|Map)$|^(Record|Readonly|Partial|Required|Iterable|RegExp|Date)$|^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/;

const OPEN_ENDED =
  /^TS(Any|Unknown|Object)Keyword$|^TS(This|Import|Infer|Constructor)Type$|^TSTypeQuery$/;

const JSDOC_DATA = /^(number|string|boolean|bigint|symbol|null|undefined|RegExp|Array|\W)+$/;

const typesIn = memoize((program: Node) => {
  const types = new Map<string, Node[]>();
  walk(program, (node) => {
    if (node.type === "TSTypeParameter") types.set(node.name, [{ type: "TSUnknownKeyword" }]);
    else if (/^TS(TypeAlias|Interface|Enum)Declaration$/.test(node.type)) {
      const { name } = (node as t.TSInterfaceDeclaration).id;
      types.set(name, [...(types.get(name) ?? []), node]);
    }
  });
  return types;
});

/** Where a type is written. */
export interface TypeScope {
  readonly program: Node;
  /** Leads from an imported `A`, or from `ns.A`, to its name in the file that declares it. */
  findImported?(name: string, member?: string): [TypeScope, string] | undefined;
}

function isNameCodeFree(name: Node | undefined, scope: TypeScope, seen: Set<Node>): boolean {
  const [owner, member] = name?.type === "TSQualifiedName" ? [name.left, name.right] : [name];
  if (owner?.type !== "Identifier") return false;
  const isLocal = !member && typesIn(scope.program).has(owner.name);
  const imported = isLocal ? undefined : scope.findImported?.(owner.name, member?.name);
  if (!isLocal && !imported) return !member && CONTAINER.test(owner.name);
  const [home, declared] = imported ?? [scope, owner.name];
  const declarations = typesIn(home.program).get(declared);
  return declarations?.every((declaration) => isCodeFree(declaration, home, seen)) ?? false;
}

/** Whether no value of the type is code or holds any. A function is judged by its result. */
function isCodeFree(type: Node, scope: TypeScope, seen = new Set<Node>()): boolean {
  if (seen.has(type)) return true;
  seen.add(type);
  if (OPEN_ENDED.test(type.type)) return false;
  if (type.type === "TSTypeLiteral" && !type.members.length) return false;
  if (type.type === "TSPropertySignature" && !type.typeAnnotation) return false;
  const parts: Node[] = [];
  forEachChild(type, (child, key) => {
    if (key !== "parameters" && key !== "params") parts.push(child);
    else if (type.type === "TSTypeParameterInstantiation") parts.push(child);
  });
  if (
    type.type === "TSTypeReference" ||
    /^TS(ExpressionWithTypeArguments|InterfaceHeritage)$/.test(type.type)
  ) {
    if (!isNameCodeFree(parts[0], scope, seen)) return false;
  }
  return parts.every((part) => isCodeFree(part, scope, seen));
}

/** Whether a function's declared result is free of code. */
export function givesData(node: Node, scope: TypeScope): boolean {
  const type = "returnType" in node ? node.returnType : undefined;
  return type?.type === "TSTypeAnnotation" && isCodeFree(type, scope);
}

function documentedType(parameter: t.Identifier, analysis: ScopeAnalysis): string | undefined {
  const binding = analysis.declarations.get(parameter);
  if (binding?.kind !== "parameter" || !isFunction(binding.declaration)) return undefined;
  let doc = docOf(binding.declaration);
  for (const [parent] of ancestors(binding.declaration, analysis)) {
    if (!/^(Variable|Export|ObjectProperty)/.test(parent.type)) break;
    doc += docOf(parent);
  }
  for (const [, type, name] of doc.matchAll(/@param\s*\{([^{}]*)\}\s*\[?([\w$]+)/g))
    if (name === parameter.name) return type;
}

/** The sort that a pattern or a cast declares, if its type settles that. */
export function declaredSort(
  node: Node,
  analysis: ScopeAnalysis,
  scope: TypeScope,
): "code" | "data" | undefined {
  const annotation = "typeAnnotation" in node ? node.typeAnnotation : undefined;
  const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : annotation;
  if (type?.type.startsWith("TS")) {
    const name = type.type === "TSTypeReference" && type.typeName;
    if (name && name.type === "Identifier" && /^(Code|Block)$/.test(name.name)) return "code";
    return isCodeFree(type, scope) ? "data" : undefined;
  }
  const documented = node.type === "Identifier" && documentedType(node, analysis);
  return documented && JSDOC_DATA.test(documented) ? "data" : undefined;
}
