/** What a bracket takes from the stages before it. */
import { expression as parseExpression } from "@babel/template";
import * as t from "@babel/types";
import { isModuleProvided, type ScopeAnalysis } from "../syntax/bindings.ts";
import type { Bracket, Node } from "../syntax/nodes.ts";
import { keyOf } from "../syntax/shapes.ts";

export interface Persisted {
  /** Equal for every mention of one variable. */
  readonly key: unknown;
  /** What the residual code calls it, if it is an object. */
  readonly name: string;
  /** The generator's code that reads it. */
  readonly expression: t.Expression;
}

const HINTS = new Map([
  ["this", "self"],
  ["new.target", "newTarget"],
  ["import.meta", "meta"],
]);

const LITERAL = /^(String|Numeric|Boolean|Null)Literal$/;

export function persistedValue(
  node: Node,
  bracket: Bracket,
  analysis: ScopeAnalysis,
): Persisted | undefined {
  // As a value, a lone literal can become a plain key, and needs no closure of its own.
  if (node === bracket.body && LITERAL.test(node.type))
    return { key: node, name: "", expression: node as t.Expression };
  // `import(…)` resolves against the module that it is written in, so the generator lends it.
  if (node.type === "Import") {
    const expression = parseExpression.ast(
      "(specifier, options) => options ? import(specifier, options) : import(specifier)",
    );
    return { key: "import", name: "load", expression };
  }

  // Bundlers supply it by its spelling, which a persisted `import.meta` would hide from them.
  if (node.type === "MemberExpression" && node.object.type === "MetaProperty") {
    const isEnv =
      node.object.meta.name === "import" && keyOf(node.property, node.computed) === "env";
    const parent = analysis.parents.get(node)!;
    const isRead = !(parent.type === "AssignmentExpression" && parent.left === node);
    if (isEnv && isRead) return { key: "import.meta.env", name: "env", expression: { ...node } };
  }

  const reference = analysis.references.get(node);
  if (!reference) return undefined;
  const { binding, name, stage } = reference;
  const persisted = {
    key: binding ?? name,
    name: HINTS.get(name) ?? name,
    expression: { ...node } as t.Expression,
  };
  if (binding) return binding.scope.stage.level < stage.level ? persisted : undefined;
  if (name === "import.meta") return persisted;
  if (!isModuleProvided(name) && name !== "arguments" && name !== "new.target") return undefined;
  // An ES module has none of these, and quoted code may be asking just that.
  const read = (): t.Expression => ({ ...persisted.expression });
  const isMissing = t.binaryExpression(
    "===",
    t.unaryExpression("typeof", read()),
    t.stringLiteral("undefined"),
  );
  return {
    ...persisted,
    expression: t.conditionalExpression(isMissing, t.buildUndefinedNode(), read()),
  };
}
