/**
 * Finds the statements of the calling file that only the generators used.
 *
 * A statement can go if nothing that stays uses what it declares, and if it cannot have changed anything
 * that the running program sees. The build has run it, so the fate of each variable tells the second.
 */
import type { Binding } from "../../plugin/syntax/bindings.ts";
import type { Node } from "../../plugin/syntax/nodes.ts";
import type { Fate } from "../protocol.ts";
import { contains, startOf, startsEffect } from "../syntax.ts";
import type { Graph } from "./graph.ts";
import {
  isInstalled,
  isKind,
  isPostponed,
  PROTOTYPES,
  type File,
  type Mention,
  type Name,
  type Statement,
} from "./model.ts";
import type { Slice } from "./slice.ts";

/** How strong the reason is to keep the statements that mention a name. Each level keeps those below too. */
const Concern = {
  /** It is not this file's own: keep a call that is made on it for its effect, such as `console.log(…)`. */
  FOREIGN: 1,
  /** It is a package or a global that the program uses: keep the import of a file that sets it up. */
  USED: 2,
  /** The program may see a change to it: keep all but a declaration of code, which is a generator's work. */
  SEEN: 3,
  /** The program does see one. */
  CHANGED: 4,
} as const;

export interface Liveness {
  /** The names that the program still uses once the generators are gone. */
  readonly live: ReadonlySet<Name>;
  readonly dead: ReadonlySet<Node>;
  /** The imports that must stay, even with no specifier left. */
  readonly loads: ReadonlySet<Node>;
}

/** What the slice has run, and the functions and imports that only brackets in it name. */
function findRemovable({ graph, taken }: Slice): Set<Statement> {
  const { file, statements } = graph.caller;
  const calls = statements.filter(({ kind }) => kind === "argument");
  const removable = new Set<Statement>();
  const add = (statement: Statement): void => {
    const isExport = statement.declares.some((name) => isKind(name, "export"));
    const isLoad = "source" in statement.node;
    const holdsCall = calls.some(
      (call) => call !== statement && contains(statement.node, call.node),
    );
    if (statement.file === file && !isExport && !isLoad && !holdsCall && !statement.isOperand)
      removable.add(statement);
  };
  for (const [statement, { isNamed }] of taken)
    if (isNamed || !statement.declares.length) add(statement);
  for (const { mentions } of removable)
    for (const { name } of mentions)
      for (const declarer of graph.declarersOf(name)) if (declarer.kind !== "action") add(declarer);
  return removable;
}

/** Whether a file, as it loads, stores to the name or calls it for the effect. */
function setsUp(mention: Mention): boolean {
  const { statement, node, name, use } = mention;
  if (statement.kind !== "action" || isPostponed(mention, statement) || mention.brackets)
    return false;
  return isKind(name, "global")
    ? use === "store"
    : startsEffect(node, statement.file.analysis, false);
}

/** Whether the variable may hold state that no property shows. */
export const isOpaque = (name: Name, graph: Graph, fates: ReadonlyMap<Binding, Fate>): boolean =>
  fates.get(name as Binding)?.isData === false && graph.mayHideState(name);

/** `named` is what residual code uses. Before the build has run there are no fates, and the most is dead. */
export function findDead(
  slice: Slice,
  named: Iterable<Name>,
  kept: ReadonlySet<Statement>,
  fates: ReadonlyMap<Binding, Fate> = new Map(),
): Liveness {
  const { graph, taken } = slice;
  const { file: caller, statements } = graph.caller;
  const dead = findRemovable(slice);
  const live = new Set<Name>(named);
  const loads = new Set<Node>();
  const concerns = new Map<Name, number>();
  const fateOf = (name: Name): Fate | undefined => fates.get(name as Binding);
  const fileOf = (name: Name): File | undefined => graph.declarersOf(name)[0]?.file;

  function keep(statement: Statement): void {
    dead.delete(statement);
    for (const mention of statement.mentions)
      if (mention.statement === statement) live.add(mention.name);
  }

  function keepLoaded(file: File): void {
    let first = graph.firstImports.get(file);
    while (first && first.file !== caller) first = graph.firstImports.get(first.file);
    if (first) loads.add(first.node);
  }

  function concern(origin: Name, level: number): void {
    const pending = [origin];
    for (const name of pending) {
      if (concerns.get(name)! >= level) continue;
      concerns.set(name, level);
      for (const mention of graph.mentionsOf(name)) pending.push(...passOn(mention, level, origin));
    }
  }

  /** Keeps a statement if need be. Gives the names that may lead to the same objects as the mention. */
  function passOn(mention: Mention, level: number, origin: Name): Name[] {
    const { statement, node, name, use } = mention;
    const { kind, file, declares } = statement;
    if (level === Concern.USED && file !== caller && setsUp(mention)) keepLoaded(file);
    if (kind === "action" && !taken.has(statement)) return [];
    if (kind === "link" || (kind !== "action" && level > Concern.USED)) return declares;
    const isEffect =
      use !== "declaration" && startsEffect(node, file.analysis, kind === "definition");
    if (kind !== "action") return isEffect ? declares : [];
    const isCode = declares.length > 0 && declares.every((each) => fateOf(each)?.holdsCode);
    const least = isCode ? Concern.CHANGED : isEffect ? Concern.FOREIGN : Concern.SEEN;
    if (level >= least && dead.has(statement)) keep(statement);
    if (level === Concern.CHANGED && file !== caller && file !== fileOf(origin)) keepLoaded(file);
    if (level <= Concern.USED && isKind(name, "global", "built-in")) return [];
    return declares.filter(
      (each) => !isCode && !(fateOf(each)?.isData && !fateOf(each)!.byStatement),
    );
  }

  kept.forEach(keep);
  const first = statements.find(({ kind }) => kind === "argument")!;
  for (const statement of statements) {
    if (statement.kind === "argument" || statement.isUnwritten) continue;
    // A copy of a value would show a change that comes after the call.
    const isLate =
      statement.kind === "action" &&
      !statement.declares.length &&
      taken.has(statement) &&
      !fates.size &&
      startOf(statement.node) > startOf(first.node);
    if (!dead.has(statement) || isLate) keep(statement);
  }
  if ([...dead].some(({ kind, mentions }) => kind === "action" && mentions.length)) {
    for (const { mentions } of taken.keys())
      for (const { name } of mentions)
        if (typeof name === "string" && graph.mayHoldObject(name)) concern(name, Concern.FOREIGN);
    for (const [name, { byStatement }] of fates)
      if (fileOf(name) !== caller && (byStatement || isOpaque(name, graph, fates)))
        concern(name, byStatement ? Concern.SEEN : Concern.FOREIGN);
  }
  if (graph.ownGlobals.has(PROTOTYPES)) live.add(PROTOTYPES);
  for (const name of live) {
    graph.declarersOf(name).forEach(keep);
    if (fateOf(name)?.byStatement) concern(name, Concern.CHANGED);
    else if (isInstalled(name) || graph.ownGlobals.has(name)) concern(name, Concern.USED);
    else if (graph.mayHoldObject(name))
      concern(name, isOpaque(name, graph, fates) ? Concern.SEEN : Concern.FOREIGN);
  }
  const nodes = [...dead].filter(({ kind }) => kind !== "argument").map(({ node }) => node);
  return { live, dead: new Set(nodes), loads };
}
