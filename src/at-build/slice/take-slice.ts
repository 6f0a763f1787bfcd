/**
 * The backward slice of each call (Dwyer and Hatcliff, PEPM 1999), by names alone.
 *
 * The argument needs the declarations that it names. It also needs each earlier statement that names a
 * needed variable which may hold an object, and what that statement needs in turn.
 *
 *     const fields = [];                  // needed: the argument names it
 *     addDefaults(fields);                // needed: it names `fields`, and so `addDefaults` is
 *     const log = openLog();              // not needed: only a bracket names it
 *     run.atBuild(bracket((x) => log($(pick(bracket(x), fields)))));
 *
 * A mention that the slice leaves without a value is a gap. The functions in a statement of the second
 * kind are left with gaps, since most are handlers that never run during a build. If one does, the build
 * stops at its gap, and starts again with what that statement names.
 */
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCalleeOf, unwrap } from "../../plugin/syntax/shapes.ts";
import { awaits, surround } from "../syntax.ts";
import type { Graph } from "./graph.ts";
import {
  addTo,
  GLOBAL_OBJECT,
  isKind,
  isPostponed,
  isQuoted,
  PROTOTYPES,
  type File,
  type Mention,
  type Name,
  type Statement,
} from "./model.ts";
import { Vantage, type Order } from "./order.ts";

/** What the earlier runs of the slice have shown that it needs. */
export class Demands {
  /** Variables that only brackets name, but whose values are used: by `run`, say. */
  readonly values = new Set<Name>();
  /** The statements whose functions run. */
  readonly statements = new Set<Statement>();
  /** The exports of files that are loaded by a computed specifier. */
  readonly exports = new Set<Name>();
  /** What the residual code of each argument can reach. */
  readonly residuals = new Map<Statement, { names: Name[]; isFunction: boolean }>();
  /** Variables that turn out to stay in the program. */
  readonly live = new Set<Name>();
  /** Whether needed code leaves work for later, which goes on during an `await`. */
  awaits = false;
}

/** A step in the explanation of why a statement runs: it needs a name, or it mentions one. */
export interface Cause {
  readonly verb: "needs" | "may change";
  readonly mention: Mention;
  readonly statement: Statement;
  readonly previous: Cause | undefined;
}

export interface Taken {
  /** The argument of the first call that needs it. */
  readonly argument: Statement;
  readonly cause: Cause | undefined;
  /** Whether some other statement needs what it declares. */
  isNamed: boolean;
  readonly gaps: Set<Mention>;
}

export interface Doubt {
  readonly argument: Statement;
  readonly cause: Cause;
  readonly order: Exclude<Order, "earlier" | "later">;
}

export interface Slice {
  readonly graph: Graph;
  readonly taken: ReadonlyMap<Statement, Taken>;
  /** The earlier statements that await, but are not needed. */
  readonly pauses: ReadonlySet<Statement>;
  /** The names that each argument needs. */
  readonly needs: ReadonlyMap<Statement, ReadonlySet<Name>>;
  readonly doubt: Doubt | undefined;
}

/** Why a variable around a call has no value during the build. */
export function lackOfVariable(name: Name, { analysis, filename }: File): string | undefined {
  if (typeof name === "string") return undefined;
  const { kind, declaration, scope } = name;
  if (declaration !== analysis.program.node && !analysis.parents.has(declaration)) return undefined;
  if (kind === "parameter") return "is a parameter";
  if (kind === "implicit" || kind === "self") return "belongs to the running function or class";
  if (kind === "using") return "is a resource of the running program";
  if (declaration.type !== "VariableDeclarator") return undefined;
  const holder = analysis.parents.get(analysis.parents.get(declaration)!)!;
  if (kind !== "const" && filename.endsWith(".svelte") && holder.type.startsWith("Export"))
    return "is a prop of the component";
  return scope.kind === "head" ? "is a loop's variable" : undefined;
}

const isLiteral = (name: Name): boolean =>
  typeof name !== "string" &&
  name.kind === "const" &&
  name.declaration.type === "VariableDeclarator" &&
  /^(String|Numeric|Boolean|Null|BigInt)Literal$/.test(unwrap(name.declaration.init ?? name.declaration).type);

/** The residual code of an earlier call mentions what it persists. */
function mentionsByResiduals({ residuals }: Demands): Map<Name, Mention[]> {
  const found = new Map<Name, Mention[]>();
  for (const [argument, { names, isFunction }] of residuals) {
    const { block: node, parent, file } = argument;
    const isCalled = isCalleeOf(...surround(node, file.analysis));
    const functions = argument.functions + Number(isFunction && !isCalled);
    for (const name of names)
      addTo(found, name, { name, node, statement: parent!, use: "other", functions, brackets: 0 });
  }
  return found;
}

/** `const f = run.atBuild(…)`, where the residual code is a function. */
const onlyNamesCall = ({ node }: Statement, call: Node): boolean =>
  node.type === "VariableDeclarator" && Boolean(node.init) && unwrap(node.init!) === call;

export function takeSlice(graph: Graph, demands: Demands): Slice {
  const { file: caller, statements } = graph.caller;
  const taken = new Map<Statement, Taken>();
  const pauses = new Set<Statement>();
  const needs = new Map<Statement, Set<Name>>();
  const byResiduals = mentionsByResiduals(demands);
  const awaiting = [...graph.firstImports.keys()]
    .flatMap(({ filename }) => graph.outlines.get(filename)!.statements)
    .filter(({ kind, node, file }) => kind === "action" && file.code.includes("await") && awaits(node));
  // The specializer unfolds the functions that brackets name.
  const specializes = [...graph.outlines.values()].some(({ file }) =>
    file.code.includes("staged-js/specialize"),
  );
  let doubt: Doubt | undefined;

  const leadsToFunctions = (name: Name): boolean =>
    graph.originsOf(name).every((each) => graph.isDefinition(each) && !graph.mayHoldObject(each));

  function sliceCall(argument: Statement): void {
    const vantage = new Vantage(graph, argument);
    /** For each: whether the argument itself leads to it, by declarations alone. */
    const own = new Map<Statement, boolean>();
    const needed = new Map<Name, boolean>();
    const watched = new Map<Name, Cause | undefined>();
    const loaded = new Set<File>();
    const queue: [Statement, Cause | undefined, isOwn: boolean][] = [];

    function need(name: Name, cause: Cause | undefined, isOwn: boolean): void {
      if (needed.get(name) === isOwn || needed.get(name) || lackOfVariable(name, caller)) return;
      needed.set(name, isOwn);
      for (const declarer of graph.declarersOf(name)) {
        if (declarer.kind !== "action" || !vantage.holdsCall(declarer))
          queue.push([declarer, cause, isOwn]);
        else if (cause) doubt ??= { argument, cause, order: "unfinished" };
      }
      if (graph.mayHoldObject(name)) watch(name, cause);
    }

    function watch(name: Name, cause: Cause | undefined): void {
      if (!watched.has(name)) watched.set(name, cause);
    }

    function load(file: File, cause: Cause | undefined): void {
      if (loaded.has(file)) return;
      loaded.add(file);
      const first = graph.firstImports.get(file);
      if (first) queue.push([first, cause, false]);
      else if (file !== caller) watch(`load:${file.filename}`, cause);
    }

    function follow(mention: Mention, statement: Statement, previous: Cause | undefined, isOwn: boolean): void {
      const { name } = mention;
      if (isQuoted(mention, statement) && !demands.values.has(mention.namespace ?? name)) {
        // The output can name the calling file's variables. Those of other files it reaches by their values.
        if (statement.file === caller ? !isLiteral(name) : isKind(name, "global")) return;
        isOwn &&= specializes || !graph.originsOf(name).every((each) => graph.isDefinition(each));
      }
      const runs = own.get(statement) || demands.statements.has(statement) || mention.use === "read";
      if (isPostponed(mention, statement) && !runs && !leadsToFunctions(name)) return;
      const cause: Cause = { verb: "needs", mention, statement, previous };
      need(name, cause, isOwn);
      if (name === GLOBAL_OBJECT) for (const global of graph.ownGlobals) watch(global, cause);
      else if (mention.lack) watch(GLOBAL_OBJECT, cause);
    }

    function takeQueued(): void {
      for (const [statement, cause, isOwn] of queue) {
        if (!taken.has(statement))
          taken.set(statement, { argument, cause, isNamed: false, gaps: new Set() });
        taken.get(statement)!.isNamed ||= statement.declares.includes(cause?.mention.name as Name) && cause!.verb === "needs";
        if (own.get(statement) === isOwn || own.get(statement)) continue;
        own.set(statement, isOwn);
        load(statement.file, cause);
        for (const mention of statement.mentions) follow(mention, statement, cause, isOwn);
      }
      queue.length = 0;
    }

    function consider(mention: Mention, previous: Cause | undefined, isResidual: boolean): void {
      const statement = vantage.statementOf(mention);
      const cause: Cause = { verb: "may change", mention, statement, previous };
      const isDelayed = isResidual && isPostponed(mention, statement);
      const holdsCall = vantage.holdsCall(statement);
      if (mention.use === "read" || mention.node === argument.block || (isDelayed && holdsCall)) return;
      const isAction =
        isKind(mention.name, "load") && !isPostponed(mention, statement)
          ? true
          : statement.kind === "action" && !(isDelayed && onlyNamesCall(statement, mention.node));
      const isGenerator = own.get(statement) && !holdsCall && mention.use !== "declaration";
      const order = isGenerator ? "earlier" : vantage.orderOf(mention, statement, isAction);
      if (order === "later") return;
      if (order !== "earlier") return void (doubt ??= { argument, cause, order });
      // Other modules can call an exported function, between one evaluation and the next.
      const isOffered = statement.file === caller && statement.declares.some((name) => isKind(name, "export"));
      if (isOffered && vantage.isRepeatedFor(mention.name) && isForeignFunction(mention, statement))
        doubt ??= { argument, cause, order: "handedOn" };
      if (isAction) queue.push([statement, cause, false]);
      for (const name of statement.declares)
        if (!isAction) watch(name, cause);
        else need(name, cause, false);
    }

    /** Whether the export is a function that the generator does not use. */
    const isForeignFunction = ({ name }: Mention, statement: Statement): boolean =>
      statement.kind === "definition" ||
      (graph.isDefinition(name) && !needed.get(name));

    queue.push([argument, undefined, true]);
    for (const name of demands.exports) need(name, undefined, true);
    watch(PROTOTYPES, undefined);
    takeQueued();
    for (const statement of awaiting.filter((each) => vantage.precedes(each))) {
      if (demands.awaits) queue.push([statement, undefined, false]);
      else pauses.add(statement);
      load(statement.file, undefined);
    }
    takeQueued();
    for (const [name, cause] of watched) {
      for (const mention of graph.mentionsOf(name)) consider(mention, cause, false);
      for (const mention of byResiduals.get(name) ?? []) consider(mention, cause, true);
      takeQueued();
    }

    for (const statement of own.keys())
      for (const mention of statement.mentions)
        if (isGap(mention, statement, needed)) taken.get(statement)!.gaps.add(mention);
    needs.set(argument, new Set(needed.keys()));
  }

  function isGap(mention: Mention, statement: Statement, needed: Map<Name, boolean>): boolean {
    const { name } = mention;
    const isInCaller = statement.file === caller;
    if (isKind(name, "global"))
      return (
        mention.brackets <= statement.brackets &&
        (graph.lackOf(mention) !== undefined || (graph.ownGlobals.has(name) && !needed.has(name)))
      );
    if (isInCaller && isQuoted(mention, statement)) {
      if (typeof name === "string" || mention.use === "read") return isProvided(mention);
      if (demands.values.has(name) || isLiteral(name)) return !needed.has(name);
      // A namespace has only the exports that are needed.
      return !needed.get(name) || name.declaration.type === "ImportNamespaceSpecifier";
    }
    return mention.use !== "declaration" && !needed.has(name) && !isProvided(mention);
  }

  for (const statement of statements) if (statement.kind === "argument") sliceCall(statement);
  for (const statement of taken.keys()) pauses.delete(statement);
  return { graph, taken, pauses, needs, doubt };
}

/** `require`, `__dirname` and their like. */
const isProvided = ({ name, use }: Mention): boolean => use === "read" && isKind(name, "built-in");
