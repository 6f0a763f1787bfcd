/**
 * Finds the names that the assembler must be able to change, and those that it must leave alone.
 *
 * A binder can clash only with a plug in its scope or, at the top of a block, with the container.
 * Every other name is plain text, and costs nothing at run time.
 */
import { GENERATED_NAME } from "../../runtime/assemble.ts";
import { isThisAlias } from "../normalize/alias-implicit.ts";
import {
  bindingsOf,
  isCrossing,
  scopesAround,
  type Binding,
  type ScopeAnalysis,
} from "../syntax/bindings.ts";
import type { Bracket, Node } from "../syntax/nodes.ts";
import { walkQuoted } from "../syntax/walk.ts";

export interface Names {
  readonly list: string[];
  readonly indexes: Map<Binding, number>;
  readonly reserved: string[];
}

/** The two bindings of a class declaration are written with one identifier. */
const isInnerClassName = ({ kind, declaration }: Binding): boolean =>
  kind === "self" && declaration.type === "ClassDeclaration";

function shadowsCrossing(binding: Binding): boolean {
  const key = binding.kind === "label" ? [...binding.scope.bindings.keys()][0]! : binding.name;
  return scopesAround(binding.scope)
    .slice(1)
    .some(({ bindings }) => bindings.has(key) && isCrossing(bindings.get(key)!));
}

export function planNames(
  bracket: Bracket,
  slotAt: ReadonlyMap<Node, unknown>,
  analysis: ScopeAnalysis,
): Names {
  const exposed = new Set([
    analysis.brackets.get(bracket)!,
    ...analysis.holes.get(bracket)!.flatMap(({ scope }) => scopesAround(scope)),
  ]);
  const bindings = bindingsOf(bracket, analysis).filter(({ kind }) => kind !== "implicit");
  const reserved = new Set(
    bindings.map(({ name }) => name).filter((name) => GENERATED_NAME.test(name)),
  );
  // As a place it could begin `for (async of …)`, which does not parse.
  const isPlace = (binding: Binding): boolean =>
    /^(let|var|parameter)$/.test(binding.kind) && isCrossing(binding);
  if (bindings.some((binding) => binding.name === "async" && isPlace(binding)))
    reserved.add("async");
  const renamable = new Set([
    ...reserved,
    ...bindings.filter(({ scope }) => exposed.has(scope)).map(({ name }) => name),
  ]);

  // Binders of one spelling change together, so the shadowing between them stays as it is written.
  const list = [...renamable];
  const shared = new Map(list.map((name, index) => [name, index]));
  const indexes = new Map<Binding, number>();
  for (const binding of bindings.filter(({ name }) => renamable.has(name))) {
    if (isInnerClassName(binding))
      indexes.set(binding, indexes.get(analysis.declarations.get(binding.identifiers[0]!)!)!);
    // But a plug can carry the outer variable into the inner one's scope.
    else if (exposed.has(binding.scope) && shadowsCrossing(binding))
      indexes.set(binding, list.push(binding.name) - 1);
    else indexes.set(binding, shared.get(binding.name)!);
  }

  for (const [{ declaration }, index] of indexes)
    if (isThisAlias(declaration)) list[index] = "this";

  walkQuoted(bracket, (node) => {
    const reference = analysis.references.get(node);
    if (reference && !reference.binding && !slotAt.has(node)) reserved.add(reference.name);
  });
  return { list, indexes, reserved: [...reserved] };
}
