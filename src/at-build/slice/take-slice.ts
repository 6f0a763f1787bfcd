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
 * The declarations of the first kind are the generator's own. The functions in any other statement are left
 * with gaps, since most are handlers that never run during a build. If one does, the build stops at its
 * gap, and starts again with what that statement names.
 *
 * What the options of `specialize` need is taken last, and in a rehearsal what the brackets name. Neither
 * changes which variables a bracket keeps by name, so each run of the generator gives the same code.
 */
import type { Node } from "../../plugin/syntax/nodes.ts";
import { isCalleeOf, unwrap } from "../../plugin/syntax/shapes.ts";
import { PURPOSES, type Purpose } from "../protocol.ts";
import { awaits, contains, surround } from "../syntax.ts";
import { findGaps, isLiteral, lackOfVariable } from "./gaps.ts";
import type { Graph } from "./graph.ts";
import {
  addTo,
  ANY_LOAD,
  GLOBAL_OBJECT,
  isKind,
  isNew,
  isPostponed,
  isQuoted,
  PROTOTYPES,
  splitExport,
  type File,
  type Mention,
  type Name,
  type Statement,
} from "./model.ts";
import { Vantage } from "./order.ts";
import {
  isTakenAsFixed,
  type Cause,
  type Demands,
  type Doubt,
  type Slice,
  type Taken,
} from "./slice.ts";
import { findSpecializing } from "./specializing.ts";

/** What the calls of one file share, and add to. */
interface Growing extends Slice {
  readonly taken: Map<Statement, Taken>;
  readonly pauses: Set<Statement>;
  readonly needs: Map<Statement, Set<Name>>;
  doubt: Doubt | undefined;
  readonly demands: Demands;
  readonly byResiduals: ReadonlyMap<Name, Mention[]>;
  readonly awaiting: readonly Statement[];
  readonly options: Map<Node, Purpose>;
}

/**
 * Which mentions of a name may change what is needed. A function's properties are changed by no call of it.
 * A value that is fixed once its module has loaded is changed by no other module.
 */
type Reach = "all" | "as a value" | "in its module";

type Followed = [Mention, Statement, Cause | undefined];

class CallSlicer {
  readonly #slice: Growing;
  readonly #graph: Graph;
  readonly #argument: Statement;
  readonly #vantage: Vantage;
  /** For each statement and name: whether it is the generator's own. */
  readonly #taken = new Map<Statement, boolean>();
  readonly #needed = new Map<Name, boolean>();
  /** The names by which a statement could change what is needed. */
  readonly #watched: [Name, Cause | undefined, Reach][] = [];
  readonly #reaches = new Map<Name, Reach[]>();
  readonly #loaded = new Set<File>();
  readonly #prepared = new Set<File>();
  readonly #queue: [Statement, Cause | undefined, isOwn: boolean][] = [];
  /** The mentions that wait until the generator has all that it needs. */
  readonly #forData: Followed[] = [];
  readonly #forOptions: Followed[] = [];
  #purpose: Purpose;

  constructor(slice: Growing, argument: Statement) {
    this.#slice = slice;
    this.#graph = slice.graph;
    this.#argument = argument;
    this.#vantage = new Vantage(slice.graph, argument);
    this.#purpose = slice.rehearsed?.has(argument) === false ? "other call" : "generator";
  }

  run(): void {
    const { graph, demands, awaiting, pauses, taken, needs, options, rehearsed } = this.#slice;
    this.#queue.push([this.#argument, undefined, true]);
    for (const name of demands.exports) this.#need(name, undefined, true);
    this.#watch(PROTOTYPES, undefined);
    this.#takeQueued();
    for (const statement of awaiting.filter((each) => this.#vantage.precedes(each))) {
      if (demands.awaits) this.#queue.push([statement, undefined, false]);
      else pauses.add(statement);
      this.#load(statement.file, undefined);
    }
    this.#spread();
    const gapsOf = (statement: Statement): Mention[] =>
      findGaps(statement, this.#needed, graph, demands);
    const ofGenerator = new Map(Array.from(this.#taken.keys(), (each) => [each, gapsOf(each)]));

    const data = this.#takeFor("data", this.#forData);
    for (const [mention] of this.#forOptions)
      if (!graph.onlyReads(mention) && graph.originsOf(mention.name).some((each) => data.has(each)))
        options.set(this.#optionsAround(mention)!, "data");
    this.#takeFor("options", this.#forOptions);

    for (const statement of this.#taken.keys()) {
      const isKeptByName = (gap: Mention): boolean =>
        statement.file === graph.caller.file && isQuoted(gap, statement);
      const gaps = gapsOf(statement);
      // A gap would change a marked function's tree, and a rehearsal does not mind if a global is missing.
      const others = gaps.filter(
        (gap) => !isKeptByName(gap) && !(rehearsed && isKind(gap.name, "global")),
      );
      for (const gap of [...(ofGenerator.get(statement) ?? gaps).filter(isKeptByName), ...others])
        taken.get(statement)!.gaps.add(gap);
    }
    needs.set(this.#argument, new Set(this.#needed.keys()));
  }

  /** Takes what is queued, and all that may change what is needed. Gives the names that it has watched. */
  #spread(): Set<Name> {
    const { graph, byResiduals } = this.#slice;
    this.#takeQueued();
    for (const [name, cause, reach] of this.#watched) {
      for (const mention of graph.mentionsOf(name))
        if (!graph.onlyReads(mention) && (reach !== "as a value" || mention.use !== "call"))
          this.#consider(mention, cause, this.#isAction(mention), reach);
      if (reach === "all")
        for (const mention of byResiduals.get(name) ?? []) this.#considerResidual(mention, cause);
      this.#takeQueued();
    }
    return new Set(this.#watched.splice(0).map(([name]) => name));
  }

  #takeFor(purpose: Purpose, mentions: readonly Followed[]): Set<Name> {
    this.#purpose = purpose;
    for (const followed of mentions) this.#follow(...followed, true, purpose === "data");
    return this.#spread();
  }

  #optionsAround({ node, statement }: Mention): Node | undefined {
    if (statement.file !== this.#argument.file) return undefined;
    return [...this.#slice.options.keys()].find((options) => contains(options, node));
  }

  #need(name: Name, cause: Cause | undefined, isOwn: boolean): void {
    const before = this.#needed.get(name);
    if (before || before === isOwn || lackOfVariable(name, this.#argument.file)) return;
    this.#needed.set(name, isOwn);
    for (const declarer of this.#graph.declarersOf(name)) {
      if (declarer.kind !== "action" || !this.#vantage.holdsCall(declarer))
        this.#queue.push([declarer, cause, isOwn]);
      else if (cause) this.#doubt(cause, "unfinished");
    }
    this.#watchValue(name, cause);
  }

  #watchValue(name: Name, cause: Cause | undefined): void {
    const { graph, demands } = this.#slice;
    if (!graph.mayHoldObject(name) || graph.isDefinition(name)) return;
    if (!isTakenAsFixed(name, demands)) this.#watch(name, cause);
    else if (graph.declarersOf(name)[0]!.file !== this.#argument.file)
      this.#watch(name, cause, "in its module");
  }

  #watch(name: Name, cause: Cause | undefined, reach: Reach = "all"): void {
    if (this.#reaches.get(name)?.some((each) => each === reach || each === "all")) return;
    addTo(this.#reaches, name, reach);
    this.#watched.push([name, cause, reach]);
    if (isKind(name, "export") && splitExport(name)[0] !== this.#argument.file.filename)
      this.#watch(ANY_LOAD, cause);
  }

  #doubt(cause: Cause, order: Doubt["order"]): void {
    this.#slice.doubt ??= { argument: this.#argument, cause, order };
  }

  #takeQueued(): void {
    const { taken } = this.#slice;
    for (const [statement, cause, isOwn] of this.#queue) {
      const { kind, file, declares, mentions } = statement;
      const [argument, purpose] = [this.#argument, this.#purpose];
      if (!taken.has(statement))
        taken.set(statement, { argument, cause, isNamed: false, purpose, gaps: new Set() });
      const reasons = taken.get(statement)!;
      if (cause?.verb === "needs" && declares.includes(cause.mention.name)) reasons.isNamed = true;
      if (PURPOSES.indexOf(purpose) > PURPOSES.indexOf(reasons.purpose)) reasons.purpose = purpose;
      const before = this.#taken.get(statement);
      if (before || before === isOwn) continue;
      this.#taken.set(statement, isOwn);
      this.#load(file, cause);
      if (kind !== "link") this.#takeBareImports(file, cause);
      // What one statement declares may share its state, as in `const [get, set] = create()`.
      for (const name of declares) this.#watchValue(name, cause);
      for (const mention of mentions) this.#follow(mention, statement, cause, isOwn);
    }
    this.#queue.length = 0;
  }

  #follow(
    mention: Mention,
    statement: Statement,
    previous: Cause | undefined,
    isOwn: boolean,
    needsValue = false,
  ): void {
    const { graph, demands, rehearsed } = this.#slice;
    const { name, namespace = name } = mention;
    if (this.#purpose !== "options" && this.#optionsAround(mention))
      return void this.#forOptions.push([mention, statement, previous]);
    const addsNothing = mention.use === "call" || graph.onlyReads(mention);
    if ((this.#needed.get(name) && addsNothing) || graph.lackOf(mention)) return;
    const mayRun = isOwn || demands.statements.has(statement) || mention.use === "read";
    const isFunction = (each: Name): boolean => graph.isDefinition(each);
    const isPersisted =
      isQuoted(mention, statement) && !needsValue && !demands.values.has(namespace);
    if (isPersisted) {
      const isInCaller = statement.file === graph.caller.file;
      if (isKind(name, "global")) return;
      if (rehearsed && this.#purpose === "generator" && !(isInCaller && isLiteral(name)))
        return void this.#forData.push([mention, statement, previous]);
      // The output can name the calling file's variables. Those of other files it reaches by their values.
      if (isInCaller && !isLiteral(name)) return;
      isOwn &&= !graph.originsOf(name).every(isFunction);
    }
    // A function that holds nothing costs nothing to have, and saves a second run.
    const isFree = (each: Name): boolean => isFunction(each) && !graph.mayHoldObject(each);
    if (isPostponed(mention, statement) && !mayRun && !graph.originsOf(name).every(isFree)) return;
    const cause: Cause = { verb: "needs", mention, statement, previous };
    this.#need(name, cause, isOwn);
    if (mention.use !== "call" && statement.kind !== "link" && !isPersisted)
      for (const origin of graph.originsOf(name))
        if (isFunction(origin)) this.#watch(origin, cause, "as a value");
    if (name === GLOBAL_OBJECT) for (const global of graph.ownGlobals) this.#watch(global, cause);
    else if (mention.lack) this.#watch(GLOBAL_OBJECT, cause);
  }

  /** Takes what loads a file, so that it runs when it would in the program. */
  #load(file: File, cause: Cause | undefined): void {
    if (!isNew(this.#loaded, file) || file === this.#argument.file) return;
    const first = this.#graph.firstImports.get(file);
    if (first) this.#queue.push([first, cause, false]);
    else this.#watch(`load:${file.filename}`, cause);
  }

  /** A polyfill names nothing. So the bare imports of an imported file that takes part are needed, and theirs. */
  #takeBareImports(file: File, cause: Cause | undefined): void {
    if (!isNew(this.#prepared, file)) return;
    const { outlines } = this.#graph;
    const { statements, loads } = outlines.get(file.filename)!;
    for (const statement of statements) {
      if (statement.kind !== "action" || statement.node.type !== "ImportDeclaration") continue;
      const load = loads.find((each) => each.statement === statement);
      const imported = load && outlines.get(load.filename);
      if (imported) this.#takeBareImports(imported.file, cause);
      else if (file !== this.#argument.file) this.#queue.push([statement, cause, false]);
    }
  }

  #isAction(mention: Mention): boolean {
    const statement = this.#vantage.statementOf(mention);
    return (
      statement.kind === "action" ||
      (isKind(mention.name, "load") && !isPostponed(mention, statement))
    );
  }

  /** `const f = run.atBuild(…)` is a definition, if the residual code is a function. */
  #considerResidual(mention: Mention, cause: Cause | undefined): void {
    const statement = this.#vantage.statementOf(mention);
    const { node } = statement;
    const isFunction = isPostponed(mention, statement);
    if (mention.node === this.#argument.block || (isFunction && this.#vantage.holdsCall(statement)))
      return;
    const isValue =
      node.type === "VariableDeclarator" && unwrap(node.init ?? node) === mention.node;
    this.#consider(mention, cause, statement.kind === "action" && !(isFunction && isValue), "all");
  }

  /** An action that mentions a watched name is taken. Any other statement only gives it more names. */
  #consider(mention: Mention, previous: Cause | undefined, isAction: boolean, reach: Reach): void {
    const vantage = this.#vantage;
    const statement = vantage.statementOf(mention);
    const cause: Cause = { verb: "may change", mention, statement, previous };
    const isLocal = reach === "in its module";
    if (isLocal && statement.kind === "link") return;
    const isOwn =
      this.#taken.get(statement) && !vantage.holdsCall(statement) && mention.use !== "declaration";
    const order = isOwn || isLocal ? "earlier" : vantage.orderOf(mention, statement, isAction);
    if (order === "later") return;
    if (order !== "earlier") return this.#doubt(cause, order);
    if (!isOwn && this.#exportsFunction(mention, statement) && vantage.isRepeatedFor(mention.name))
      this.#doubt(cause, "handedOn");
    if (isAction) this.#queue.push([statement, cause, false]);
    const next = isLocal || statement.kind === "link" ? reach : "all";
    for (const name of statement.declares) {
      if (isAction) this.#need(name, cause, false);
      if (!isAction || this.#graph.mayHoldObject(name)) this.#watch(name, cause, next);
    }
  }

  /** Other modules could call it between one evaluation and the next. That of the generator is let pass. */
  #exportsFunction({ name }: Mention, { file, kind, declares }: Statement): boolean {
    const isExport =
      file === this.#argument.file && declares.some((each) => isKind(each, "export"));
    return (
      isExport &&
      (kind === "definition" || (this.#graph.isDefinition(name) && !this.#needed.get(name)))
    );
  }
}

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

/** A statement before one call would run again with the statement around both, which a later call needs. */
function findTwiceTaken({ taken }: Slice): Doubt | undefined {
  for (const inner of taken.keys()) {
    if (inner.kind !== "action" || !inner.mentions.length) continue;
    for (let outer = inner.parent; outer?.functions === inner.functions; outer = outer.parent) {
      const whole = taken.get(outer);
      if (whole?.cause) return { argument: whole.argument, cause: whole.cause, order: "nested" };
    }
  }
  return undefined;
}

export function takeSlice(graph: Graph, demands: Demands, rehearsed?: Slice["rehearsed"]): Slice {
  const slice: Growing = {
    graph,
    taken: new Map(),
    pauses: new Set(),
    needs: new Map(),
    doubt: undefined,
    demands,
    byResiduals: mentionsByResiduals(demands),
    awaiting: [...graph.firstImports.keys()]
      .filter(({ code }) => code.includes("await"))
      .flatMap(({ filename }) => graph.outlines.get(filename)!.statements)
      .filter(({ kind, node }) => kind === "action" && awaits(node)),
    options: new Map(
      findSpecializing(graph.caller.file).flatMap(({ arguments: [, options] }) =>
        options && options.type !== "SpreadElement" ? [[options, "options"]] : [],
      ),
    ),
    rehearsed,
  };
  for (const statement of graph.caller.statements)
    if (statement.kind === "argument") new CallSlicer(slice, statement).run();
  for (const statement of slice.taken.keys()) slice.pauses.delete(statement);
  slice.doubt ??= findTwiceTaken(slice);
  return slice;
}
