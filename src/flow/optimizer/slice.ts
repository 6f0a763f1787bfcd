/**
 * Reduces the statements that do not mention some variables to the jumps in them, so that an analysis
 * of those variables need not lower them. Following `i`:
 *
 *     f(a); while (i < n) { if (g(a)) break; h(a); i++; }   →   while (i < n) { if (?) break; i++; }
 *
 * That can only add paths, so the results still hold. A handler loses nothing, since it is entered
 * after every assignment. The slice shares its expressions with the tree.
 */
import { indexOf, isJump, isLoop, node, NONE, parent, type Node } from "../../tree/nodes.ts";

const UNKNOWN_TEST = node("text", "?");
const DEAD_END = parent("return", NONE);

const labelOf = ({ children }: Node): unknown => children[0]!.detail;

const isSameJump = (a: Node, b: Node): boolean => a.kind === b.kind && labelOf(a) === labelOf(b);

const distinct = (jumps: readonly Node[]): Node[] =>
  jumps.filter((jump) => jumps.find((other) => isSameJump(jump, other)) === jump);

function landsAt(jump: Node, target: Node): boolean {
  if (target.kind === "labeled") return labelOf(jump) === labelOf(target);
  return jump.children[0] === NONE && (jump.kind === "break" || target.kind !== "switch");
}

/** Gives `undefined` if the tree does not mention the variables. */
export function slice(root: Node, followed: ReadonlySet<number>): Node | undefined {
  let mentions = 0;
  /** The jumps so far whose targets the walk has not left. */
  const jumps: Node[] = [];
  /** Whether the node that was visited last can run to its end. */
  let goesOn = true;

  /** Adds what stands for a run of statements, whose jumps are those between the two indexes. */
  function addRun(kept: Node[], from: number, to: number, runGoesOn: boolean): void {
    if (to > from)
      for (const jump of distinct(jumps.slice(from, to)))
        kept.push(parent("if", UNKNOWN_TEST, jump, NONE));
    if (!runGoesOn) kept.push(DEAD_END);
  }

  function visitList({ kind, children }: Node): Node {
    const kept: Node[] = [];
    let runStart = jumps.length;
    let runGoesOn = true;
    let allGoOn = true;
    for (const child of children) {
      const mentionsBefore = mentions;
      const runEnd = jumps.length;
      const sliced = visit(child);
      allGoOn &&= goesOn;
      // The test of a `case` stays.
      if (mentions === mentionsBefore && (kind === "block" || kept.length)) runGoesOn &&= goesOn;
      else {
        addRun(kept, runStart, runEnd, runGoesOn);
        kept.push(sliced);
        [runStart, runGoesOn] = [jumps.length, true];
      }
    }
    addRun(kept, runStart, jumps.length, runGoesOn);
    goesOn = allGoOn;
    return node(kind, undefined, kept);
  }

  function visit(at: Node): Node {
    const { kind, children } = at;
    goesOn = true;
    if (kind === "variable" && followed.has(indexOf(at))) mentions++;
    if (!children.length) return at;
    if (kind === "block" || kind === "case") return visitList(at);
    const jumpsBefore = jumps.length;
    let copies: Node[] | undefined;
    let deadEnds = 0;
    for (let index = 0; index < children.length; index++) {
      const sliced = visit(children[index]!);
      if (!goesOn) deadEnds++;
      if (sliced !== children[index]) (copies ??= [...children])[index] = sliced;
    }
    if (kind === "break" || kind === "continue") jumps.push(at);
    else if (jumps.length > jumpsBefore && (kind === "labeled" || kind === "switch" || isLoop(at)))
      jumps.push(...distinct(jumps.splice(jumpsBefore)).filter((jump) => !landsAt(jump, at)));
    goesOn = kind === "if" ? deadEnds < 2 : !isJump(at);
    return copies ? node(kind, at.detail, copies) : at;
  }

  const sliced = visit(root);
  return mentions ? sliced : undefined;
}
