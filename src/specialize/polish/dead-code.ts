/** Removes what no effect depends on: unused results and empty tests. */
import { indexOf, type Node } from "../../tree/nodes.ts";
import { Impact } from "../residual.ts";
import { forEachBlock } from "./tree.ts";

/** Puts the statements of each gap in its place. */
export function flatten(at: Node): void {
  const statements: Node[] = [];
  const pending = at.children.toReversed();
  for (let statement; (statement = pending.pop());) {
    if (statement.kind !== "block") statements.push(statement);
    else
      for (let index = statement.children.length; index--;)
        pending.push(statement.children[index]!);
  }
  at.children = statements;
  for (const statement of statements) forEachBlock(statement, flatten);
}

const isSimple = ({ kind }: Node): boolean => kind === "declarator" || kind === "expression";

/** Gives the variables that are left. */
export function removeDeadCode(root: Node): Set<number> {
  const live = new Set<number>();
  const kept = new Set<Node>();
  /** The statements that matter once a variable does. */
  const waiting = new Map<number, Node[]>();
  /** The statement that each one runs under: a test or a loop, or the making of a function. */
  const owners = new Map<Node, Node | undefined>();
  const work: Node[] = [];

  const wait = (key: number, statement: Node): void =>
    void (waiting.get(key) ?? waiting.set(key, []).get(key)!).push(statement);
  const keep = (statement: Node | undefined): void =>
    void (statement && kept.size < kept.add(statement).size && work.push(statement));
  /** The statements that must stay if their function does. */
  const roots = new Map<Node | undefined, Node[]>();

  function survey(
    statements: readonly Node[],
    owner: Node | undefined,
    maker: Node | undefined,
    tail: Node | undefined,
  ): void {
    for (const statement of statements) {
      const { kind, detail, children } = statement;
      const [target] = children as [Node];
      owners.set(statement, owner);
      if (kind === "declarator" && target.kind === "variable") {
        wait(indexOf(target), statement);
      }
      const isLast = statement === statements.at(-1);
      const isIdle = kind === "if" || kind === "labeled" || kind === "try";
      if (
        isSimple(statement)
          ? (detail as number) >= Impact.STORE
          : !isIdle && !(kind === "break" && isLast && target === tail)
      )
        (roots.get(maker) ?? roots.set(maker, []).get(maker)!).push(statement);
      const end = kind === "labeled" ? target : kind === "if" && isLast ? tail : undefined;
      forEachBlock(statement, (inner, holder) =>
        survey(inner.children, statement, holder.kind === "function" ? statement : maker, end),
      );
    }
  }
  survey(root.children, undefined, undefined, undefined);

  function use(at: Node): void {
    if (at.kind === "block") return;
    for (const child of at.children) use(child);
    if (at.kind !== "variable" || live.has(indexOf(at))) return;
    live.add(indexOf(at));
    waiting.get(indexOf(at))?.forEach(keep);
  }
  roots.get(undefined)?.forEach(keep);
  for (let statement; (statement = work.pop());) {
    keep(owners.get(statement));
    if (statement.kind !== "declarator") use(statement);
    else {
      use(statement.children[1]!);
      if (statement.children[0]!.kind !== "variable") use(statement.children[0]!);
      roots.get(statement)?.forEach(keep);
    }
  }

  function sweep(at: Node): void {
    at.children = at.children.filter((statement) => kept.has(statement));
    for (const statement of at.children) {
      const [target, value] = statement.children as [Node, Node];
      if (
        statement.kind === "declarator" &&
        target.kind === "variable" &&
        !live.has(indexOf(target))
      )
        Object.assign(statement, { kind: "expression", children: [value] });
      forEachBlock(statement, sweep);
    }
  }
  sweep(root);
  return live;
}
