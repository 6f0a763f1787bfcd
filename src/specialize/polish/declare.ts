/** Declares each variable in the innermost block that has all its uses, and as a `const` if it can be. */
import { declaration, indexOf, node, NONE, type Node } from "../../tree/nodes.ts";
import { forEachTarget } from "../../tree/scopes.ts";
import { assignment, Impact, type Residual } from "../residual.ts";
import { Surrender } from "../state/lessons.ts";
import { forEachBlock, forEachNode, forEachSet, replaceEach } from "./tree.ts";

/** A block, as one statement of it sees it. */
interface Spot {
  readonly block: Node;
  readonly statement: Node;
  readonly outer: Spot | undefined;
  readonly depth: number;
  /** How many loops and functions enclose it. */
  readonly loops: number;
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

function locate(root: Node, residual: Residual): Map<Node, Usage> {
  const usages = new Map<Node, Usage>();
  /** Parameters and the variable of a `catch` are declared already. */
  const given = new Set<Node>();

  function use(variable: Node, spot: Spot, isSet: boolean): void {
    if (given.has(variable) || residual.variables[indexOf(variable)]!.kind === "label") return;
    let usage = usages.get(variable);
    if (!usage)
      usages.set(variable, (usage = { home: spot, sets: [], reads: [], isReadFirst: !isSet }));
    usage.home = commonSpot(usage.home, spot);
    (isSet ? usage.sets : usage.reads).push(spot);
  }

  function visitBlock(block: Node, owner: Node, outer: Spot | undefined): void {
    const depth = (outer?.depth ?? 0) + 1;
    const loops = (outer?.loops ?? 0) + Number(/^(for|each|while)$/.test(owner.kind));
    const functions = (outer?.functions ?? 0) + Number(owner.kind === "function");
    const spotOf = (statement: Node): Spot => ({
      block,
      statement,
      outer,
      depth,
      loops,
      functions,
    });
    if (owner.kind === "each") use(owner.children[0]!, spotOf(owner), true);
    if (owner.kind === "try" && block === owner.children[2])
      use(owner.children[1]!, spotOf(owner), true);
    for (const statement of block.children) visit(statement, spotOf(statement));
  }

  function visit(at: Node, spot: Spot): void {
    const { kind, children } = at;
    if (kind === "variable") return use(at, spot, false);
    if (kind === "function") forEachTarget(children[1]!, (parameter) => given.add(parameter));
    children.forEach((child, index) => {
      if (child.kind === "block") visitBlock(child, at, spot);
      else if (kind === "try" ? index !== 1 : index || (kind !== "declarator" && kind !== "each"))
        visit(child, spot);
    });
    if (kind !== "each") forEachSet(at, (variable) => use(variable, spot, true));
  }

  visitBlock(root, NONE, undefined);
  return usages;
}

function replace(at: Node, from: Node, to: Node): void {
  forEachNode(at, ({ children }) =>
    children.forEach((child, index) => child === from && (children[index] = to)),
  );
}

/** A closure must see a variable as it was in its own pass of a loop, even if the variable outlives that. */
export function copyCaptured(root: Node, residual: Residual): void {
  for (const [variable, { home, sets, reads }] of locate(root, residual)) {
    const { box, name } = residual.variables[indexOf(variable)]!;
    const isOutside = box ? home.loops < box.loops : sets.some(({ loops }) => loops > home.loops);
    const makers = new Map<Node, Node>();
    for (let spot of isOutside ? reads : []) {
      if (spot.functions === home.functions) continue;
      while (spot.functions > home.functions) spot = spot.outer!;
      if (spot.loops > home.loops) makers.set(spot.statement, spot.block);
    }
    for (const [statement, block] of makers) {
      if (
        box ||
        (sets.length === 1 &&
          sets[0]!.block === block &&
          block.children.indexOf(sets[0]!.statement) >= block.children.indexOf(statement))
      )
        throw new Surrender(
          `a closure that is made in a loop shares \`${name}\` with the code after it`,
        );
      const copy = residual.variable(name);
      replace(statement.children[1]!, variable, copy);
      block.children.splice(
        block.children.indexOf(statement),
        0,
        node("declarator", Impact.ORDERED, [copy, variable]),
      );
    }
  }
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

export function declareVariables(root: Node, residual: Residual): void {
  /** The statements that declare what they set, and the variables to declare before a statement. */
  const keywords = new Map<Node, string>();
  const before = new Map<Node, Node[]>();
  const usages = locate(root, residual);

  /** A pattern declares its variables only if it can declare them all. */
  function isWhole({ statement, block }: Spot): boolean {
    let isHome = true;
    forEachSet(statement, (variable) => (isHome &&= usages.get(variable)!.home.block === block));
    return isHome;
  }

  for (const [variable, { home, sets, reads, isReadFirst }] of usages) {
    const { box, name } = residual.variables[indexOf(variable)]!;
    const [set] = sets;
    // A closure may come before the declaration of what it uses, as it does in a cycle.
    const comesFirst =
      set?.block === home.block &&
      (isReadFirst ? reads[0]!.functions > home.functions : set.statement === home.statement);
    const { kind } = comesFirst ? set.statement : NONE;
    if (kind === "each" || kind === "try" || (kind === "declarator" && isWhole(set!)))
      keywords.set(set!.statement, sets.length === 1 ? "const" : "let");
    else if (box?.isLexical && isReadFirst)
      throw new Surrender(`\`${name}\` may be used in its dead zone`);
    else
      (before.get(home.statement) ?? before.set(home.statement, []).get(home.statement)!).push(
        variable,
      );
  }

  function rewrite(at: Node): void {
    replaceEach(at, (statement) => {
      const { kind, children } = statement;
      const [target, value] = children as [Node, Node];
      const keyword = keywords.get(statement);
      forEachBlock(statement, rewrite);
      if (kind === "each" && keyword) children[0] = declaration(keyword, target, NONE);
      if (kind === "try" && !keyword && value !== NONE) {
        children[1] = residual.variable("caught");
        children[2]!.children.unshift(
          node("expression", undefined, [assignment(value, children[1])]),
        );
      }
      const own =
        kind !== "declarator"
          ? statement
          : keyword
            ? declaration(keyword, target, value)
            : node("expression", undefined, [toAssignment(target, value)]);
      const declared = before
        .get(statement)
        ?.map((variable) => node("declarator", undefined, [variable, NONE]));
      return declared ? [node("declare", "let", declared), own] : own;
    });
  }
  rewrite(root);
}
