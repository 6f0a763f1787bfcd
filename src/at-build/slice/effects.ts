/**
 * Tells whether code means to change a value: it stores to it, or calls it and drops the result. The value is
 * followed into object literals, local variables, and the parameters of the project's functions.
 *
 *     const setUp = ({ engine }) => { engine.register("a", helper); };
 *     setUp({ engine: Handlebars });
 */
import type { ScopeAnalysis } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCall, isCalleeOf, isFunction, keyOf, unwrap } from "../../plugin/syntax/shapes.ts";
import { chainFrom, startsEffect, surround } from "../syntax.ts";
import type { Graph } from "./graph.ts";
import { isNew, type File } from "./model.ts";

/** An expression that has the value, or a part of it, at the end of these keys. */
interface Use {
  readonly node: Node;
  readonly file: File;
  readonly path: readonly (string | undefined)[];
}

/** `a.b().forEach(f);` is a loop, whose effects are those of `f`. */
function isLoopedOver(node: Node, analysis: ScopeAnalysis): boolean {
  const { keys, end, parent } = chainFrom(node, analysis);
  return isCalleeOf(end, parent) && (keys.at(-1) === "forEach" || isLoopedOver(parent, analysis));
}

function usesOfPattern(pattern: Node | undefined, file: File, path: Use["path"]): Use[] {
  if (pattern?.type === "AssignmentPattern") return usesOfPattern(pattern.left, file, path);
  if (pattern?.type === "ObjectPattern")
    return pattern.properties.flatMap((part) =>
      part.type === "ObjectProperty" && (!path.length || keyOf(part.key, part.computed) === path[0])
        ? usesOfPattern(part.value, file, path.slice(1))
        : [],
    );
  const binding = pattern && file.analysis.declarations.get(pattern);
  return binding?.references.map(({ node }) => ({ node, file, path })) ?? [];
}

/** The function that a callee names, and the file that it is in. */
function definitionOf(callee: Node, file: File, graph: Graph): [Node, File] | undefined {
  const binding = file.analysis.references.get(unwrap(callee))?.binding;
  const [origin] = binding ? graph.originsOf(binding) : [];
  if (!origin) return undefined;
  const [declarer] = graph.declarersOf(origin);
  // A function's own variables are not in the graph.
  const node = declarer?.node ?? binding!.declaration;
  return [
    unwrap((node.type === "VariableDeclarator" && node.init) || node),
    declarer?.file ?? file,
  ];
}

/** Where the value goes from the end of a chain of members. */
function usesAfter({ node, file, path }: Use, graph: Graph): Use[] {
  const [outer, parent] = surround(node, file.analysis);
  if (parent.type === "ObjectProperty" && parent.value === outer) {
    const literal = file.analysis.parents.get(parent)!;
    return [{ node: literal, file, path: [keyOf(parent.key, parent.computed), ...path] }];
  }
  if (parent.type === "VariableDeclarator" && parent.init === outer)
    return usesOfPattern(parent.id, file, path);
  if (!isCall(parent)) return [];
  const [callee, owner] = definitionOf(parent.callee, file, graph) ?? [];
  const index = (parent.arguments as Node[]).indexOf(outer);
  return callee && isFunction(callee) ? usesOfPattern(callee.params[index], owner!, path) : [];
}

/** With `orReturned`, the function around the node is itself called for its effect. */
export function isTargeted(start: Node, inFile: File, graph: Graph, orReturned: boolean): boolean {
  const uses: Use[] = [{ node: start, file: inFile, path: [] }];
  const seen = new Set<Node>();
  for (const { node, file, path } of uses) {
    const { keys, end } = chainFrom(node, file.analysis);
    const goesElsewhere = path.some((key, index) => index < keys.length && keys[index] !== key);
    if (goesElsewhere || !isNew(seen, node)) continue;
    const isEffect = startsEffect(node, file.analysis, orReturned && node === start);
    if (isEffect && keys.length >= path.length && !isLoopedOver(node, file.analysis)) return true;
    uses.push(...usesAfter({ node: end, file, path: path.slice(keys.length) }, graph));
  }
  return false;
}
