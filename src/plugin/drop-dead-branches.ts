/**
 * Removes the branches that a `define` makes dead. A bundler does that in plain code, and programs count
 * on it to keep secrets out of a client's bundle. It cannot do it in a template's text or tree.
 *
 *     bracket((x) => (IS_SERVER ? x + KEY : x))   →   bracket((x) => x)
 *
 * An escape in a dead branch goes with it, and so does a dead branch of the generator that has a bracket.
 */
import * as t from "@babel/types";
import type { Defines } from "../host/view.ts";
import { Constants, stopsAt } from "./defined-constants.ts";
import type { ScopeAnalysis } from "./syntax/bindings.ts";
import { block, expressionStatement, valueOf } from "./syntax/build.ts";
import { embed, type Node } from "./syntax/nodes.ts";
import { isFunction, isMember, statementsOf, unwrap } from "./syntax/shapes.ts";
import { become, contains, forEachChild, walk } from "./syntax/walk.ts";

/** `var` declares its names even where it never runs. */
function hoistedFrom(dead: readonly (Node | null | undefined)[]): t.Statement[] {
  const names = new Set<string>();
  for (const root of dead) {
    if (!root) continue;
    walk(root, (node) => {
      if (node.type === "VariableDeclaration" && node.kind === "var")
        for (const name of Object.keys(t.getBindingIdentifiers(node))) names.add(name);
      return !isFunction(node) && !/^(Bracket|Escape|StaticBlock)$/.test(node.type);
    });
  }
  const declarators = Array.from(names, (name) => t.variableDeclarator(t.identifier(name)));
  return names.size ? [t.variableDeclaration("var", declarators)] : [];
}

/** Code before a statement that never runs may still name what it declares. */
function remainsOf(statement: t.Statement): t.Statement[] {
  if (statement.type === "FunctionDeclaration") return [statement];
  if (
    !t.isClassDeclaration(statement) &&
    !(t.isVariableDeclaration(statement) && statement.kind !== "var")
  )
    return hoistedFrom([statement]);
  const names = Object.keys(t.getBindingIdentifiers(statement));
  const declarators = names.map((name) => t.variableDeclarator(t.identifier(name)));
  return names.length ? [t.variableDeclaration("let", declarators)] : [];
}

function alwaysJumps(statement: Node | null | undefined): boolean {
  if (statement?.type === "BlockStatement") return statement.body.some(alwaysJumps);
  if (statement?.type === "IfStatement")
    return alwaysJumps(statement.consequent) && alwaysJumps(statement.alternate);
  return t.isCompletionStatement(statement as t.Node);
}

/** A branch is a value. On its own it could pass a receiver, take a name, be spliced as statements or be a directive. */
function asValue(branch: Node): Node {
  const node = unwrap(branch);
  const hasShape =
    isMember(node) ||
    /^(Arrow)?(Function|Class)Expression$/.test(node.type) ||
    /^(Identifier|Escape|StringLiteral|OptionalCallExpression)$/.test(node.type);
  return hasShape ? valueOf(branch) : branch;
}

interface Choice {
  readonly dead: readonly (Node | null | undefined)[];
  readonly live: () => Node;
}

function chooseCase(node: t.SwitchStatement, constants: Constants): Choice | undefined {
  const subject = constants.of(node.discriminant);
  const tests = node.cases.map(({ test }) => test && constants.of(test));
  if (
    !constants.decides(subject) ||
    !subject.isExact ||
    tests.some((test, index) => node.cases[index]!.test && !test?.isExact)
  )
    return undefined;
  const matching = tests.findIndex((test) => test && test.value === subject.value);
  const first = matching < 0 ? node.cases.findIndex(({ test }) => !test) : matching;
  const reached = first < 0 ? [] : node.cases.slice(first);
  const length = reached.findIndex(({ consequent }) => consequent.some(alwaysJumps)) + 1;
  const live = length ? reached.slice(0, length) : reached;
  const dead = node.cases.filter((each) => !live.includes(each));
  const statements = (cases: t.SwitchCase[]): t.Statement[] =>
    cases.flatMap((each) => each.consequent);
  // It stays a `switch`, which a `break` in it needs.
  const only = (): t.SwitchCase => ({
    type: "SwitchCase",
    test: null,
    consequent: [...statements(live), ...statements(dead).flatMap(remainsOf)],
  });
  return { dead, live: () => ({ ...node, cases: [only()] }) };
}

function choose(node: Node, constants: Constants): Choice | undefined {
  if (node.type === "SwitchStatement") return chooseCase(node, constants);
  const test =
    node.type === "LogicalExpression" ? node.left : "test" in node ? node.test : undefined;
  const known = test ? constants.of(test) : undefined;
  if (!constants.decides(known)) return undefined;
  /** The test still runs, unless it is a constant. */
  const after = (value: Node): Node =>
    known.isExact
      ? asValue(value)
      : { type: "SequenceExpression", expressions: [test!, embed(value)] };
  const effects = (): Node[] => (known.isExact ? [] : [expressionStatement(test!)]);
  const { value } = known;
  switch (node.type) {
    case "ConditionalExpression": {
      const [live, dead] = value
        ? [node.consequent, node.alternate]
        : [node.alternate, node.consequent];
      return { dead: [dead], live: () => after(live) };
    }
    case "LogicalExpression":
      return stopsAt(node.operator, known)
        ? { dead: [node.right], live: () => asValue(node.left) }
        : undefined;
    case "IfStatement": {
      const [live, dead] = value
        ? [node.consequent, node.alternate]
        : [node.alternate, node.consequent];
      return {
        dead: [dead],
        live: () => block([...effects(), ...(live ? [live] : []), ...hoistedFrom([dead])]),
      };
    }
    case "WhileStatement":
    case "ForStatement": {
      const dead = [node.body, "update" in node ? node.update : undefined];
      const emptied = (): Node => ({
        ...node,
        ...("update" in node && { update: null }),
        body: block(hoistedFrom(dead)),
      });
      return value ? undefined : { dead, live: emptied };
    }
    default:
      return undefined;
  }
}

const hasBracket = (root: Node | null | undefined): boolean =>
  !!root && contains(root, ({ type }) => type === "Bracket");

/** Gives whether it changed the tree. `everywhere` is for a file whose plain code is about to become a tree. There any constant decides. */
export function dropDeadBranches(
  program: t.Program,
  analysis: ScopeAnalysis,
  defines: Defines,
  everywhere = false,
): boolean {
  const constants = new Constants(analysis, defines, everywhere);
  let hasChanged = false;

  /** Gives whether a `define` decides anything in the node. Inner branches go first, as they may end outer ones. */
  function visit(node: Node, isQuoted: boolean): boolean {
    let isDecided = false;
    forEachChild(node, (child) => {
      isDecided = visit(child, isQuoted || node.type === "Bracket") || isDecided;
    });
    const choice = choose(node, constants);
    if (choice && (isQuoted || choice.dead.some(hasBracket))) {
      // A test around it will ask, when the node is no longer what was analysed.
      constants.of(node);
      become(node, choice.live());
      hasChanged = true;
    }
    const statements = isDecided ? (statementsOf(node) ?? []) : [];
    const rest = statements.slice(statements.findIndex(alwaysJumps) + 1 || Infinity);
    if (rest.length && (isQuoted || rest.some(hasBracket))) {
      statements.splice(-rest.length, Infinity, ...rest.flatMap(remainsOf));
      hasChanged = true;
    }
    return isDecided || choice !== undefined;
  }

  if (!constants.isEmpty) visit(program, everywhere);
  return hasChanged;
}
