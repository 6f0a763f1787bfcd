/** From the plain form that the evaluator writes to code that reads well and runs fast, pass by pass. */
import type { Expansion } from "../../tree/expand.ts";
import { chooseNames } from "../../tree/names.ts";
import {
  block,
  flagsOf,
  FunctionFlag,
  indexOf,
  literal,
  node,
  NONE,
  type Node,
} from "../../tree/nodes.ts";
import { member, objectOf, propertyKey, type Residual } from "../residual.ts";
import { flatten, removeDeadCode } from "./dead-code.ts";
import { coalesceMerges } from "./coalesce.ts";
import { copyCaptured, declareVariables } from "./declare.ts";
import { buildExpressions, withoutDoubleNot } from "./expressions.ts";
import { dropLabels, returnEarly, simplifyJumps } from "./jumps.ts";
import { dropPrivateObjects } from "./private-objects.ts";
import { sinkTexts } from "./sink.ts";
import { splitLarge } from "./split.ts";
import { countUses, forEachNode } from "./tree.ts";

/** Shorter expressions leave simpler jumps, and those leave more expressions to join. */
const ROUNDS = 3;

const SIMPLE = /^(return|break|continue|throw|expression)$/;

/** A lone simple statement needs no braces, and `else { if … }` is `else if`. */
function tidy(at: Node): void {
  const { kind, children } = at;
  for (let index = 0; index < children.length; index++)
    children[index] = withoutDoubleNot(children[index]!);
  const only = (index: number, kinds: RegExp): void => {
    const [first, second] = children[index]!.children;
    if (first && !second && kinds.test(first.kind)) children[index] = first;
  };
  const last = kind === "function" ? children[2]!.children.at(-1) : undefined;
  if (last?.kind === "return" && last.children[0] === NONE) children[2]!.children.pop();
  if (kind === "labeled") only(1, /^(for|while|each|switch)$/);
  if (kind === "case" && children[1]) only(1, SIMPLE);
  if (kind !== "if") return;
  if (children[2]!.children.length) return only(2, /^if$/);
  children[2] = NONE;
  only(1, SIMPLE);
}

/** A function takes its name from its variable. If that is another, it is made as a property. */
function nameFunctions(
  root: Node,
  { functionNames, methods }: Residual,
  names: readonly string[],
): void {
  const done = new Set<Node>();
  forEachNode(root, ({ kind, children }) =>
    children.forEach((made, index) => {
      const name = functionNames.get(made) ?? (methods.has(made) ? "" : undefined);
      if (name === undefined || done.has(made)) return;
      done.add(made);
      made.detail = flagsOf(made) | FunctionFlag.NAMED;
      const isNamedAfter = kind === "declarator" && names[indexOf(children[0]!)] === name;
      if (isNamedAfter && !methods.has(made)) return;
      const key = name === "__proto__" ? literal(name) : propertyKey(name);
      children[index] = member(
        objectOf([node(methods.has(made) ? "method" : "property", "", [key, made])]),
        name,
      );
    }),
  );
}

/** Gives the statements as a tree to print, and the variables that are left in it. */
export function polish(residual: Residual): [tree: Expansion, live: ReadonlySet<number>] {
  const { variables, references } = residual;
  const root = block([...residual.definitions, ...residual.block]);
  flatten(root);
  simplifyJumps(root, countUses(root, variables.length));
  let live = removeDeadCode(root);
  if (residual.hasStores && dropPrivateObjects(root, residual)) live = removeDeadCode(root);
  sinkTexts(root, residual);
  if (residual.hasClosureInLoop) copyCaptured(root, residual);
  const counts = countUses(root, variables.length);
  if (residual.merges.size > 1) coalesceMerges(root, residual, counts);
  for (let round = 0; round < ROUNDS; round++) {
    if (round) simplifyJumps(root, counts);
    if (round === 1) returnEarly(root, counts, (variable) => residual.isChanging(variable));
    buildExpressions(root, residual, counts);
  }
  splitLarge(root, residual);
  dropLabels(root, counts);
  declareVariables(root, residual);
  forEachNode(root, tidy);

  const tree = { root, variables, references, binders: [], isFixed: false };
  if (residual.functionNames.size || residual.methods.size) {
    const { names } = chooseNames(tree);
    names.forEach((name, index) => (variables[index]!.name = name));
    nameFunctions(root, residual, names);
  }
  return [tree, live];
}
