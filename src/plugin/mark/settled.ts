/**
 * Finds the variables that never change once they hold a value other than `undefined`. The
 * specializer puts no guard on those, so any doubt counts as a change.
 *
 *     var a = 1;                 settled
 *     while (more()) var b = 1;  not: every turn assigns the same variable
 */
import type * as t from "@babel/types";
import { isPackage } from "../../host/package.ts";
import { memoize } from "../../tree/memo.ts";
import {
  ancestors,
  isDoublyNamed,
  isModuleProvided,
  isWithin,
  type Binding,
  type Reference,
  type Scope,
  type ScopeAnalysis,
} from "../syntax/bindings.ts";
import type { Node } from "../syntax/nodes.ts";
import { isCalleeOf, isEsModule, isFunction, isLoop, isMember, keyOf } from "../syntax/shapes.ts";
import { isDirectEval, isStrict } from "./dialect.ts";

/** Indexes of the tree's variables. */
export interface Settled {
  readonly always: readonly number[];
  /** At the top of a file that looks like CommonJS. Run as a classic script, it shares them. */
  readonly unlessScript: readonly number[];
}

/** Their own compilers add assignments, for the markup and for `$derived`. */
const COMPONENT = /\.(vue|svelte)\b[^/\\]*$/;

/** Inside these, a name may mean a property of an object. */
const OBJECT_SCOPE = /^(WithStatement|TSModuleBlock|TSEnumDeclaration)$/;

/** The nodes between a name and the scope of its variable, each with its child on that way. */
function* wayToScope(
  name: Node,
  { scope }: Binding,
  analysis: ScopeAnalysis,
): Generator<[parent: Node, child: Node]> {
  for (const step of ancestors(name, analysis)) {
    if (step[0] === scope.node) return;
    yield step;
  }
}

/** Whether its declarations give it a value once at most. */
function isInitializedOnce(binding: Binding, analysis: ScopeAnalysis): boolean {
  const { parents } = analysis;
  function givesValue(name: t.Identifier): boolean {
    const declarator = parents.get(name);
    if (declarator?.type !== "VariableDeclarator" || declarator.init) return true;
    const declaration = parents.get(declarator)!;
    return (parents.get(declaration) as { left?: Node }).left === declaration;
  }
  const isRepeated = (name: t.Identifier): boolean =>
    [...wayToScope(name, binding, analysis)].some(
      ([parent, child]) =>
        isLoop(parent) && !(parent.type === "ForStatement" && parent.init === child),
    );
  const givers = binding.identifiers.filter(givesValue);
  return givers.length <= 1 && !givers.some(isRepeated);
}

/** TypeScript makes a namespace's export a property, and may assign a class what its decorator gives. */
function isRewrittenByTypeScript(
  { declaration, scope }: Binding,
  analysis: ScopeAnalysis,
): boolean {
  if (declaration.type === "ClassDeclaration" && declaration.decorators?.length) return true;
  return (
    scope.node.type === "TSModuleBlock" &&
    (scope.node.body as Node[]).some(
      (statement) =>
        statement.type === "ExportNamedDeclaration" &&
        [...ancestors(declaration, analysis)].some(([parent]) => parent === statement),
    )
  );
}

/** Its own module may assign it, unless that is of this package, as for `early`. */
function isLiveImport({ declaration }: Binding, { parents }: ScopeAnalysis): boolean {
  const statement = parents.get(declaration);
  if (statement?.type === "ImportDeclaration" && isPackage(statement.source.value)) return false;
  return /Import/.test(declaration.type) && declaration.type !== "ImportNamespaceSpecifier";
}

/** The functions whose `arguments` may be used to assign their parameters. */
function findAliasing(analysis: ScopeAnalysis): Set<Node> {
  const { references, parents } = analysis;
  function onlyCounts({ node }: Reference): boolean {
    const parent = parents.get(node)!;
    return (
      isMember(parent) &&
      keyOf(parent.property, parent.computed) === "length" &&
      !isCalleeOf(parent, parents.get(parent)!)
    );
  }
  const aliasing = new Set<Node>();
  for (const use of references.values()) {
    if (use.name !== "arguments" || onlyCounts(use)) continue;
    // Not by its binding, since `var arguments` starts as the same object.
    let scope: Scope | undefined = use.scope;
    while (scope && !scope.bindings.has("this")) scope = scope.parent;
    const owner = scope?.node;
    const isMapped =
      owner &&
      isFunction(owner) &&
      owner.params.every(({ type }) => type === "Identifier") &&
      !isStrict(owner, analysis);
    if (isMapped) aliasing.add(owner);
  }
  return aliasing;
}

/** In sloppy code, such a declaration also assigns the variable of its name outside the block. */
function findBlockFunctions(analysis: ScopeAnalysis): Binding[] {
  const found: Binding[] = [];
  for (const [node, parent] of analysis.parents) {
    const binding = node.type === "FunctionDeclaration" && analysis.declarations.get(node.id!);
    if (!binding || (binding.scope.holdsVars && parent.type !== "IfStatement")) continue;
    // Its own directive does not count.
    if (!isStrict(parent, analysis)) found.push(binding);
  }
  return found;
}

/** Gives whether nothing in the file can change a variable. */
function settledInFile(analysis: ScopeAnalysis): (binding: Binding) => boolean {
  const evals = [...analysis.references.values()].filter((use) => isDirectEval(use, analysis));
  const aliasing = findAliasing(analysis);
  const blockFunctions = findBlockFunctions(analysis);
  return (binding) => {
    const { name, kind, scope, declaration, references } = binding;
    const mayBeProperty = ({ node }: Reference): boolean =>
      [...wayToScope(node, binding, analysis)].some(([{ type }]) => OBJECT_SCOPE.test(type));
    // `var exports = {}` assigns a parameter of the function that CommonJS puts around the file.
    const hasEarlierValue = name === "arguments" || (!scope.parent && isModuleProvided(name));
    return !(
      hasEarlierValue ||
      isLiveImport(binding, analysis) ||
      references.some((use) => use.isWrite || mayBeProperty(use)) ||
      !isInitializedOnce(binding, analysis) ||
      isDoublyNamed(binding) ||
      isRewrittenByTypeScript(binding, analysis) ||
      (kind === "parameter" && aliasing.has(declaration)) ||
      evals.some((use) => isWithin(use.scope, scope)) ||
      blockFunctions.some((other) => other.name === name && isWithin(other.scope, scope))
    );
  };
}

const namesCommonJs = ({ references }: ScopeAnalysis): boolean =>
  [...references.values()].some(({ name, binding }) => !binding && isModuleProvided(name));

export interface Settling {
  /** Whether nothing in the file can change it. */
  isSettled(binding: Binding): boolean;
  /** `closedOver` has the variables that a tree's functions close over, by their indexes. */
  among(closedOver: ReadonlyMap<number, Binding>): Settled;
}

export function settlingIn(program: t.Program, analysis: ScopeAnalysis, filename = ""): Settling {
  const isSettledInFile = settledInFile(analysis);
  const topLevel = isEsModule(program)
    ? "always"
    : namesCommonJs(analysis)
      ? "unlessScript"
      : undefined;
  const listOf = memoize((binding: Binding): keyof Settled | undefined => {
    if (COMPONENT.test(filename) || !isSettledInFile(binding)) return undefined;
    return binding.scope === analysis.program ? topLevel : "always";
  });

  return {
    isSettled: (binding) => listOf(binding) !== undefined,
    among(closedOver) {
      const lists = { always: [] as number[], unlessScript: [] as number[] };
      for (const [index, binding] of closedOver) {
        const list = !/^(const|using|self|implicit)$/.test(binding.kind) && listOf(binding);
        if (list) lists[list].push(index);
      }
      return lists;
    },
  };
}
