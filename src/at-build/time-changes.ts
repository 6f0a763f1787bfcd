/** Decides which of a variable's changes come before a call, and whether the source can tell. */
import * as t from "@babel/types";
import {
  ancestors,
  isFunctionScope,
  type Binding,
  type Scope,
  type ScopeAnalysis,
} from "../plugin/syntax/bindings.ts";
import type { Node } from "../plugin/syntax/nodes.ts";
import { isCall, isCalleeOf, isField, isFunction, isLoop } from "../plugin/syntax/shapes.ts";
import { stageStep, type Call, type Survey } from "./find-calls.ts";
import { memberChain, runsAtOnce } from "./find-changes.ts";
import { contains, declaredBy, endOf, isExported, startOf, WRAPS_UNITS } from "./syntax.ts";

export interface Timing {
  /** The changes that surely come first, each with the statement or declarator that holds it. */
  readonly before: { readonly unit: Node; readonly change: Node }[];
  /** Earlier statements that do more with a function that makes a change than to call it. */
  readonly handedOn: Timing["before"];
  /** One that may come first, or may not. */
  doubt?: Node;
}

interface Holder {
  /** The declarator or statement, directly in the variable's scope. */
  readonly unit: Node;
  /** Whether a function lies between, which may be called at any time. */
  readonly isPostponed: boolean;
  readonly isInEscape: boolean;
}

/** Gives `undefined` for a node in a bracket, in a static field, or in the argument of `run.atBuild`. */
function holderOf(node: Node, scope: Scope, { analysis, macros }: Survey): Holder | undefined {
  let unit = node;
  let level = 0;
  let isPostponed = false;
  let isInEscape = false;
  for (const [parent, child] of ancestors(node, analysis)) {
    if (parent === scope.node) break;
    if (macros.get(parent) === "run.atBuild") return undefined;
    // It runs with its class, which does much else and so is only tried.
    if (isField(parent) && !isPostponed && (parent.static || child !== parent.value))
      return undefined;
    level += stageStep(macros.get(parent));
    isInEscape ||= level < 0;
    isPostponed ||= isField(parent) || (isFunction(parent) && !runsAtOnce(parent, analysis));
    if (!WRAPS_UNITS.test(parent.type)) unit = parent;
  }
  return level > 0 ? undefined : { unit, isPostponed, isInEscape };
}

function isInFunction(inner: Scope, outer: Scope): boolean {
  for (let scope = inner; scope !== outer && scope.parent; scope = scope.parent)
    if (isFunctionScope(scope)) return true;
  return false;
}

const isUsedAtOnce = (name: Node, analysis: ScopeAnalysis): boolean => {
  const [chain, parent] = memberChain(name, analysis);
  if (parent.type === "NewExpression") return parent.callee === chain;
  return parent.type === "Decorator" || isCalleeOf(chain, parent);
};

/** `isSliced` tells the declarations that the generator runs, and whose changes are thus its own. */
export function timeChanges(
  { scope }: Binding,
  changes: readonly Node[],
  call: Call,
  survey: Survey,
  isSliced: (unit: Node) => boolean,
): Timing {
  const { analysis } = survey;
  const timing: Timing = { before: [], handedOn: [] };
  const seen = new Set<Node>();
  const runsLater = isInFunction(call.scope, scope);
  const isRepeated = (): boolean =>
    [...ancestors(call.node, analysis)].some(([parent]) => isLoop(parent));

  /** A function that makes a change passes it on to each place that names the function. */
  function followUses(unit: Node, change: Node, isOwn: boolean): void {
    if (runsLater && !isOwn && isExported(unit, analysis)) timing.doubt ??= change;
    for (const { node } of declaredBy(unit, analysis).flatMap(({ references }) => references)) {
      const [chain, parent] = memberChain(node, analysis);
      const isCalled = (isCall(parent) && parent.callee === chain) || runsAtOnce(chain, analysis);
      // The program may well use the generator too. Only a call made for its effect sets it up.
      const isForEffect = isCalled && analysis.parents.get(parent)!.type === "ExpressionStatement";
      if (!isOwn || isForEffect) follow(isCalled ? parent : node, isCalled, isOwn);
    }
  }

  function follow(change: Node, isCertain: boolean, isOwn: boolean): void {
    const holder = !seen.has(change) && holderOf(change, scope, survey);
    if (!holder) return;
    seen.add(change);
    const { unit, isPostponed, isInEscape } = holder;
    const holdsCall = contains(unit, call.node);
    const isNamed = unit.type === "VariableDeclarator" || t.isDeclaration(unit as t.Node);
    const mayComeFirst =
      runsLater || startOf(change) < startOf(call.node) || (holdsCall && isRepeated());
    const isEarlier = endOf(unit) <= startOf(call.node);
    // What is handed on may be called again once the module has loaded, which a later call would see.
    const canBeTried =
      !isInEscape && (!runsLater || (!isPostponed && isUsedAtOnce(change, analysis)));
    if (isPostponed && isNamed && !holdsCall) followUses(unit, change, isOwn || isSliced(unit));
    else if (isCertain && !isPostponed && isEarlier) timing.before.push({ unit, change });
    else if (!mayComeFirst || isOwn) return;
    else if (isEarlier && canBeTried) timing.handedOn.push({ unit, change });
    else timing.doubt ??= change;
  }

  for (const change of changes) follow(change, true, false);
  return timing;
}
