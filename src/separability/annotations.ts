/** What a type annotation, or a JSDoc `@param`, says about whether a value can be code. */
import type * as t from "@babel/types";
import { ancestors, type ScopeAnalysis } from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isFunction } from "../plugin/syntax/shapes.ts";
import { forEachChild, walk } from "../plugin/syntax/walk.ts";
import { docOf } from "./marks.ts";
import { memoize } from "./memo.ts";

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

/** Whether no value of the type is code or holds any. A function is judged by its result. */
export function isCodeFree(type: Node, program: Node, seen = new Set<Node>()): boolean {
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
    const [name] = parts;
    if (name?.type !== "Identifier") return false;
    const declarations = typesIn(program).get(name.name);
    if (!declarations && !CONTAINER.test(name.name)) return false;
    parts.push(...(declarations ?? []));
  }
  return parts.every((part) => isCodeFree(part, program, seen));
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
export const declaredSort = memoize(
  (node: Node, analysis: ScopeAnalysis): "code" | "data" | undefined => {
    const annotation = "typeAnnotation" in node ? node.typeAnnotation : undefined;
    const type = annotation?.type === "TSTypeAnnotation" ? annotation.typeAnnotation : annotation;
    if (type?.type.startsWith("TS")) {
      const name = type.type === "TSTypeReference" && type.typeName;
      if (name && name.type === "Identifier" && /^(Code|Block)$/.test(name.name)) return "code";
      return isCodeFree(type, analysis.program.node) ? "data" : undefined;
    }
    const documented = node.type === "Identifier" && documentedType(node, analysis);
    return documented && JSDOC_DATA.test(documented) ? "data" : undefined;
  },
);
