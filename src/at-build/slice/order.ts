/**
 * Decides whether a mention of a needed name comes before a call, as far as the source can tell.
 *
 *     const t = [];
 *     t.push(1);                             // earlier
 *     function f() {
 *       t.push(2);                           // runs again each time
 *       return run.atBuild(lift(t.length));
 *     }
 *     f();
 *     t.push(3);                             // before the call, or after it
 */
import { ancestors } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isField, isFunction, isLoop } from "../../plugin/syntax/shapes.ts";
import { contains, endOf, runsSome, startOf, surround } from "../syntax.ts";
import type { Graph } from "./graph.ts";
import { isPostponed, type Mention, type Name, type Statement } from "./model.ts";

/** Each follows "which" in an error. */
export const DOUBTS = {
  beside: "is in the same statement as the call, and comes first",
  unfinished: "is declared by the statement that holds the call",
  repeated: "runs again each time that the call does",
  unordered: "may run before the call or after it",
  handedOn: "makes or hands on a function that may run at any time",
  leaves: "may leave its function or loop",
  nested: "holds another call, and a part of it has already run for that",
} as const;

export type Order = "earlier" | "later" | keyof typeof DOUBTS;

function mayLeave({ node, file }: Statement): boolean {
  return runsSome(node, (jump) => {
    if (jump.type === "ReturnStatement" || jump.type === "YieldExpression") return true;
    if (jump.type !== "BreakStatement" && jump.type !== "ContinueStatement") return false;
    const [target] = [...ancestors(jump, file.analysis)].find(([parent]) =>
      jump.label
        ? parent.type === "LabeledStatement" && parent.label.name === jump.label.name
        : isLoop(parent) || (parent.type === "SwitchStatement" && jump.type === "BreakStatement"),
    )!;
    return !contains(node, target);
  });
}

export class Vantage {
  readonly #graph: Graph;
  readonly #argument: Statement;
  /** The functions and loops around the call, from the outside in. */
  readonly #repeaters: Node[];

  constructor(graph: Graph, argument: Statement) {
    this.#graph = graph;
    this.#argument = argument;
    this.#repeaters = [...ancestors(argument.node, argument.file.analysis)]
      .map(([node]) => node)
      .filter((node) => isFunction(node) || isLoop(node) || (isField(node) && !node.static))
      .reverse();
  }

  /** The statement that holds a mention, in a block around the call. */
  statementOf({ statement }: Mention): Statement {
    while (statement.parent && !contains(statement.block, this.#argument.node))
      statement = statement.parent;
    return statement;
  }

  holdsCall({ file, node }: Statement): boolean {
    return file === this.#argument.file && contains(node, this.#argument.node);
  }

  /** Whether an action has ended when the call first runs. */
  precedes(statement: Statement): boolean {
    if (statement.file !== this.#argument.file || "source" in statement.node) return true;
    if (statement.isOperand)
      return (
        contains(statement.block, this.#argument.node) &&
        startOf(statement.node) < startOf(this.#argument.node)
      );
    let holder: Statement | undefined = this.#argument;
    while (holder && holder.block !== statement.block) holder = holder.parent;
    return holder !== undefined && endOf(statement.node) <= this.#firstUse(holder, new Set());
  }

  /** `isAction` is false for a statement that only makes a function. */
  orderOf(mention: Mention, statement: Statement, isAction: boolean): Order {
    const { file, node: call } = this.#argument;
    const repeaters = this.#repeatersOutlivedBy(mention.name);
    const runsLater = repeaters.some((node) => !isLoop(node));
    if (statement.file === file && repeaters[0] && contains(repeaters[0], mention.node))
      return "repeated";
    if (this.holdsCall(statement))
      return runsLater ? "unordered" : startOf(mention.node) < startOf(call) ? "beside" : "later";
    if (!isAction) return "earlier";
    if (!this.precedes(statement)) return runsLater ? "unordered" : "later";
    if (repeaters.length && (isPostponed(mention, statement) || this.#handsOn(mention)))
      return "handedOn";
    return statement.parent && mayLeave(statement) ? "leaves" : "earlier";
  }

  /** Whether the call can run again, or at some later time, while the name keeps its value. */
  isRepeatedFor(name: Name): boolean {
    return this.#repeatersOutlivedBy(name).length > 0;
  }

  #repeatersOutlivedBy(name: Name): Node[] {
    return typeof name !== "string" && name.scope.parent
      ? this.#repeaters.filter((node) => !contains(node, name.scope.node))
      : this.#repeaters;
  }

  #handsOn({ name, node, use, statement }: Mention): boolean {
    if (use === "call" || use === "declaration") return false;
    const [outer, parent] = surround(node, statement.file.analysis);
    const isMade = parent.type === "NewExpression" && parent.callee === outer;
    const graph = this.#graph;
    return !isMade && graph.originsOf(name).some((each) => graph.isDefinition(each));
  }

  /** A function does not run until an action has named it. */
  #firstUse(statement: Statement, seen: Set<Statement>): number {
    if (statement.kind === "action") return startOf(statement.node);
    if (seen.has(statement)) return Infinity;
    seen.add(statement);
    return statement.declares
      .flatMap((name) => this.#graph.mentionsOf(name))
      .filter((mention) => mention.statement.file === statement.file)
      .reduce((first, { statement: user }) => {
        while (user.parent && user.block !== statement.block) user = user.parent;
        return Math.min(first, this.#firstUse(user, seen));
      }, Infinity);
  }
}
