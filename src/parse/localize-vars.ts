/**
 * The text's declarations are its own, but a `var` would escape to the function that it lands in.
 *
 *     if (a) { var x = 1; } f(x);   →   let x; if (a) { x = 1; } f(x);
 *
 * A `var` with the name of a given variable starts as a copy of it, as one with a parameter's name
 * does. Otherwise `var title = title || "none"` would always give "none".
 */
import { block, isHoisted, node, NONE, parent, textOf, type Node } from "../tree/nodes.ts";
import { forEachTarget } from "../tree/scopes.ts";

/** The nodes that can have a declaration of the same function inside. */
const HOLDS_STATEMENTS = /^(block|if|for|each|while|do|try|switch|case|labeled)$/;

const functionName = ({ children }: Node): string => textOf(children[0]!.children[0]!);

function assignments({ children }: Node): Node {
  const assigned = children
    .filter((declarator) => declarator.children[1] !== NONE)
    .map((declarator) => node("assign", "=", declarator.children));
  return assigned.length > 1 ? node("sequence", undefined, assigned) : (assigned[0] ?? NONE);
}

/** What a `var` becomes as the `index`th child of `holder`. */
function withoutKeyword(declaration: Node, holder: Node, index: number): Node {
  if (index === 0 && holder.kind === "each") return declaration.children[0]!.children[0]!;
  const expression = assignments(declaration);
  if (index === 0 && holder.kind === "for") return expression;
  return expression === NONE ? block([]) : parent("expression", expression);
}

/** Takes a block whose variables still have their names. */
export function localizeVars(root: Node, given: ReadonlyMap<string, unknown>): void {
  const names = new Set<string>();

  function visit(holder: Node): void {
    holder.children.forEach((child, index) => {
      if (child.kind === "declare" && child.detail === "var") {
        forEachTarget(child, (variable) => names.add(textOf(variable)));
        holder.children[index] = withoutKeyword(child, holder, index);
      } else if (HOLDS_STATEMENTS.test(child.kind)) visit(child);
    });
  }
  visit(root);

  // A function's body may declare a function twice, and the last one wins. A block may not.
  const functions = new Map(root.children.filter(isHoisted).map((at) => [functionName(at), at]));
  root.children = root.children.filter(
    (at) => !isHoisted(at) || functions.get(functionName(at)) === at,
  );

  const declarators = Array.from(names)
    .filter((name) => !functions.has(name))
    .map((name) =>
      parent("declarator", node("variable", name), given.has(name) ? node("hole", name) : NONE),
    );
  if (declarators.length) root.children.unshift(node("declare", "let", declarators));
}
