/** Declares each variable in the innermost block that has all its uses, and as a `const` if it can be. */
import { entry } from "../../tree/memo.ts";
import { declaration, node, NONE, type Node } from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";
import { assignment, type Names } from "../residual/code.ts";
import { forEachBlock, forEachSet, replaceEach } from "./tree.ts";

/** A block, as one statement of it sees it. */
interface Spot {
  readonly block: Node;
  readonly statement: Node;
  readonly outer: Spot | undefined;
  readonly depth: number;
  /** How many functions enclose it. */
  readonly functions: number;
}

interface Usage {
  /** The first statement that has a use, in the block that has them all. */
  home: Spot;
  readonly sets: Spot[];
  /** Whether a use comes before the first set. */
  isReadFirst: boolean;
  readonly reads: Spot[];
}

function commonSpot(first: Spot, later: Spot): Spot {
  while (first.block !== later.block) {
    if (first.depth >= later.depth) first = first.outer!;
    else later = later.outer!;
  }
  return first;
}

function locate(root: Node, names: Names): Map<Node, Usage> {
  const usages = new Map<Node, Usage>();
  /** Parameters and the variable of a `catch` are declared already. */
  const given = new Set<Node>();

  function use(variable: Node, spot: Spot, isSet: boolean): void {
    if (given.has(variable) || names.isLabel(variable)) return;
    let usage = usages.get(variable);
    if (!usage)
      usages.set(variable, (usage = { home: spot, sets: [], reads: [], isReadFirst: !isSet }));
    usage.home = commonSpot(usage.home, spot);
    (isSet ? usage.sets : usage.reads).push(spot);
  }

  function visitBlock(block: Node, owner: Node, outer: Spot | undefined): void {
    const depth = (outer?.depth ?? 0) + 1;
    const functions = (outer?.functions ?? 0) + Number(owner.kind === "function");
    const spotOf = (statement: Node): Spot => ({
      block,
      statement,
      outer,
      depth,
      functions,
    });
    for (const statement of block.children) visit(statement, spotOf(statement));
  }

  function visit(at: Node, spot: Spot): void {
    const { kind, children } = at;
    if (kind === "variable") return use(at, spot, false);
    if (kind === "function") forEachTarget(children[1]!, (parameter) => given.add(parameter));
    if (kind === "try") given.add(children[1]!);
    for (let index = kind === "declarator" ? 1 : 0; index < children.length; index++) {
      const child = children[index]!;
      if (child.kind === "block") visitBlock(child, at, spot);
      else visit(child, spot);
    }
    forEachSet(at, (variable) => use(variable, spot, true));
  }

  visitBlock(root, NONE, undefined);
  return usages;
}

/** `x = x + 1` is `x += 1`. */
function toAssignment(target: Node, value: Node): Node {
  const isCompound =
    value.kind === "binary" &&
    value.children[0] === target &&
    /^([-+*/%&|^]|\*\*|<<|>>>?)$/.test(value.detail as string);
  return isCompound
    ? node("assign", `${value.detail as string}=`, [target, value.children[1]!])
    : assignment(target, value);
}

export function declareVariables(root: Node, names: Names): void {
  /** The statements that declare what they set, and the variables to declare before a statement. */
  const keywords = new Map<Node, string>();
  const before = new Map<Node, Node[]>();
  const usages = locate(root, names);

  for (const [variable, { home, sets, reads, isReadFirst }] of usages) {
    const [set] = sets;
    // A variant may call one that is declared after it.
    const comesFirst =
      set?.block === home.block &&
      (isReadFirst ? reads[0]!.functions > home.functions : set.statement === home.statement);
    if (comesFirst && set.statement.kind === "declarator" && set.statement.children[0] === variable)
      keywords.set(set.statement, sets.length === 1 ? "const" : "let");
    else entry(before, home.statement, () => []).push(variable);
  }

  function rewrite(at: Node): void {
    replaceEach(at, (statement) => {
      const { kind, children } = statement;
      const [target, value] = children as [Node, Node];
      const keyword = keywords.get(statement);
      forEachBlock(statement, rewrite);
      const own =
        kind !== "declarator"
          ? statement
          : keyword
            ? declaration(keyword, target, value)
            : node("expression", undefined, [toAssignment(target, value)]);
      own.place = statement.place;
      const declared = before
        .get(statement)
        ?.map((variable) => node("declarator", undefined, [variable, NONE]));
      return declared ? [node("declare", "let", declared), own] : own;
    });
  }
  rewrite(root);
}
