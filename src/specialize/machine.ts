/** The state of one attempt: the path that is being followed, and the code that it has written. */
import type { Reference } from "../tree/expand.ts";
import { literal, NONE, type Node, type Variable } from "../tree/nodes.ts";
import { Reads } from "./early/reads.ts";
import { isProxy } from "./early/standard.ts";
import type { Writes } from "./early/writes.ts";
import type { Note } from "./explain.ts";
import type { Observation } from "./observer.ts";
import { Impact, Residual } from "./residual.ts";
import { placeIn, type Unit } from "./source/marks.ts";
import type { Routine } from "./source/routine.ts";
import { ANYTHING, ofType, Type, type Facts } from "./state/facts.ts";
import { Surrender, type Lessons } from "./state/lessons.ts";
import { Slot, Trail, type Version } from "./state/trail.ts";
import {
  Cell,
  DEAD,
  isObject,
  Late,
  Temporary,
  type Closure,
  type Kind,
  type Mutable,
  type Value,
} from "./state/values.ts";

/** A note is dropped if the variable that it is about turns out to be unused. */
export interface Remark extends Note {
  readonly about: Node | undefined;
}

/** What all attempts share. */
export interface Job {
  readonly lessons: Lessons;
  readonly writes: Writes;
  readonly maxSteps: number;
  readonly maxSize: number;
  readonly isObserved: boolean;
  steps: number;
}

/** A path that has come to a label. What it must do before the jump goes into `statements`. */
export interface Edge {
  readonly statements: Node[];
  version: Version;
  readonly value: Value;
  /** An operation that may throw. The path goes on if it does not. */
  readonly isImplicit: boolean;
}

export interface Label {
  readonly name: string;
  readonly edges: Edge[];
  readonly version: Version;
  readonly time: number;
  readonly finalizer: Finalizer | undefined;
  /** For the end of a residual function: jumps to it are `return` statements. */
  isReturn: boolean;
}

/** A `finally` block. A jump that passes it goes to a stand-in for its label first. */
export interface Finalizer {
  readonly standIns: Map<Label, Label>;
  readonly entry: Label;
}

export interface Call {
  readonly callee: Value;
  readonly closure: Closure;
  readonly receiver: Value;
  readonly args: readonly Value[];
}

/** A call that is being unfolded, or the body of a residual closure. */
export interface Activation {
  readonly parent: Activation | undefined;
  readonly depth: number;
  readonly routine: Routine;
  readonly call: Call | undefined;
  /** It is the body of a variant, and so cannot be undone. */
  readonly isFixed: boolean;
  readonly time: number;
  // These four are the machine's, when the call began.
  readonly lateness: number;
  readonly discoveries: number;
  readonly counts: number;
  readonly steps: number;
}

/** Where the path is. Each construct puts back what it changes here. */
export interface Context {
  readonly activation: Activation | undefined;
  /** Numbers the residual function. */
  readonly host: number;
  /** The residual loops, and the late tests, that enclose the path. */
  readonly loops: number;
  readonly tests: number;
  /** The residual `for…of` loops. Leaving one closes its iterator, which may throw to that handler. */
  readonly iterations: readonly { readonly time: number; readonly handler: Label }[];
  /** Where an exception goes, if that is in this residual function. */
  readonly handler: Label | undefined;
  readonly finalizer: Finalizer | undefined;
  /** The loops that are being unrolled, outermost first. */
  readonly walks: readonly Walk[];
}

/** Tells a loop that walks through early data from one that only counts. */
export interface Walk {
  readonly start: number;
  hasAdvanced: boolean;
}

export interface Checkpoint {
  readonly version: Version;
  readonly time: number;
  readonly context: Context;
  readonly block: Node[];
  readonly length: number;
  readonly size: number;
  readonly jumps: number;
  readonly openJumps: number;
  readonly notes: number;
  readonly observations: number;
  readonly unfolded: number;
}

/** Written out, since spreading objects of many shapes is slow. */
const changed = (context: Context, changes: Partial<Context>): Context => ({
  activation: changes.activation ?? context.activation,
  host: changes.host ?? context.host,
  loops: changes.loops ?? context.loops,
  tests: changes.tests ?? context.tests,
  iterations: changes.iterations ?? context.iterations,
  handler: "handler" in changes ? changes.handler : context.handler,
  finalizer: "finalizer" in changes ? changes.finalizer : context.finalizer,
  walks: changes.walks ?? context.walks,
});

const NO_SOURCES: Value[] = [];

export class Machine {
  readonly job: Job;
  readonly lessons: Lessons;
  readonly writes: Writes;
  readonly reads: Reads;
  readonly trail = new Trail();
  readonly residual = new Residual();
  context: Context = {
    activation: undefined,
    host: 0,
    loops: 0,
    tests: 0,
    iterations: [],
    handler: undefined,
    finalizer: undefined,
    walks: [],
  };
  hosts = 1;
  unit!: Unit;
  statement = NONE;
  /** The call or literal that is being evaluated, which is the site of what a built-in makes. */
  site = NONE;
  /** False once a hope has proved false. The attempt goes on, to learn more. */
  isValid = true;
  readonly notes: Remark[] = [];
  /** Empty unless the job is observed. */
  readonly observations: Observation[] = [];
  unfolded = 0;
  /** The label of each edge so far, and how many of those are jumps whose label is still open. */
  readonly jumps: Label[] = [];
  openJumps = 0;
  /** How many parts of the early data have been read, and how many numbers stored in older objects. */
  discoveries = 0;
  counts = 0;
  /** How many calls of `early` have been met. */
  demands = 0;
  /** Strings that were put together here, such as paths. They tend to grow, and rarely decide anything. */
  readonly builtStrings = new Set<string>();
  /** The early objects and symbols whose identity the residual code depends on. */
  readonly compared = new Set<unknown>();
  /** For each private name that temporaries have: the class that gave it to them. */
  readonly privateOwners = new Map<Variable, object>();
  /** The sites of what variants have borrowed: those that a closure relies on, and those that change. */
  readonly capturedLoans = new Set<object>();
  readonly changedLoans = new Set<object>();
  /** The handler for which the state, as it is now, has an edge already. */
  readonly handled = new Slot<Label | undefined>(undefined, { birth: -1 });
  readonly #lastVisits = new Map<unknown, Map<unknown, number>>();

  /** What the given code persists. */
  readonly persisted: readonly Reference[];

  constructor(job: Job, persisted: readonly Reference[]) {
    this.persisted = persisted;
    this.job = job;
    this.lessons = job.lessons;
    this.writes = job.writes;
    this.writes.locate = () => this.place;
    this.reads = new Reads(job.writes);
  }

  get place(): string {
    return placeIn(this.unit, this.statement);
  }

  get depth(): number {
    return this.context.activation?.depth ?? 0;
  }

  /** Grows when the path comes to depend on a late test, and falls back when all its siblings rejoin it. */
  get lateness(): number {
    return this.context.tests + this.context.loops + this.openJumps;
  }

  /** Past the budget, calls and loops stay as they are. Finishing the code may take as much again. */
  get isOverBudget(): boolean {
    const { steps, maxSteps, maxSize } = this.job;
    const size = this.residual.size + this.residual.definedSize;
    if (steps > 2 * maxSteps + 1e4 || size > 2 * maxSize + 1e3)
      throw new Surrender("the budget has run out", this.place);
    return steps > maxSteps || size > maxSize;
  }

  /** Counts work that is not one step. */
  spend(steps: number): void {
    this.job.steps += steps;
    void this.isOverBudget;
  }

  note(kind: Note["kind"], name: string, reason: string, about?: Node): void {
    this.notes.push({ kind, name, place: this.place, reason, about });
  }

  /** Runs `body` in a changed context. A path that ends in an expression gives `DEAD` here. */
  within(changes: Partial<Context> | undefined, body: () => Value): Value {
    const { context } = this;
    if (changes) this.context = changed(context, changes);
    try {
      return body();
    } catch (signal) {
      if (signal !== DEAD) throw signal;
      return DEAD;
    } finally {
      this.context = context;
    }
  }

  checkpoint(): Checkpoint {
    const { trail, context, residual, openJumps, unfolded } = this;
    const { block, size } = residual;
    const [jumps, notes] = [this.jumps.length, this.notes.length];
    return {
      version: trail.save(),
      time: trail.time,
      context,
      block,
      length: block.length,
      size,
      jumps,
      openJumps,
      notes,
      observations: this.observations.length,
      unfolded,
    };
  }

  /** Undoes all that the path has done and written since. */
  restore(point: Checkpoint): void {
    this.trail.moveTo(point.version);
    this.context = point.context;
    this.residual.block = point.block;
    point.block.length = point.length;
    this.residual.size = point.size;
    while (this.jumps.length > point.jumps) this.jumps.pop()!.edges.pop();
    this.openJumps = point.openJumps;
    this.notes.length = point.notes;
    this.observations.length = point.observations;
    this.unfolded = point.unfolded;
  }

  label(name: string): Label {
    const { trail, context } = this;
    return {
      name,
      edges: [],
      version: trail.save(),
      time: trail.time,
      finalizer: context.finalizer,
      isReturn: false,
    };
  }

  addEdge(label: Label, value: Value, isImplicit: boolean): void {
    label.edges.push({
      statements: this.residual.gap(),
      version: this.trail.save(),
      value,
      isImplicit,
    });
    this.jumps.push(label);
    if (!isImplicit) this.openJumps++;
  }

  /** The next statement may throw, so the handler must know the state as it is now. */
  mayThrow(): void {
    const { handler } = this.context;
    if (!handler || this.handled.value === handler) return;
    this.trail.set(this.handled, handler);
    this.addEdge(handler, undefined, true);
  }

  set<T>(slot: Slot<T>, value: T): void {
    this.trail.set(slot, value);
    if (this.handled.value) this.trail.set(this.handled, undefined);
  }

  /** A late value that is yet to be assigned. */
  late(hint: unknown, facts: Facts = ANYTHING, sources: readonly Value[] = NO_SOURCES): Late {
    return new Late(this.trail.time++, this.residual.variable(hint), facts, sources);
  }

  /** A late value that comes from no other. */
  input(hint: string, reason: string, facts?: Facts): Late {
    const late = this.late(hint, facts);
    late.cause = { reason, place: this.place };
    return late;
  }

  /** Writes a statement that computes a late value. */
  compute(
    hint: unknown,
    value: Node,
    impact: Impact,
    facts: Facts,
    sources: readonly Value[],
  ): Late {
    if (impact >= Impact.STORE) this.mayThrow();
    const late = this.late(hint, facts, sources);
    this.residual.assign(late.variable, value, impact);
    return late;
  }

  /** Likewise, and tells `explain` why it is not early. */
  postpone(
    note: Omit<Note, "place">,
    value: Node,
    impact: Impact,
    facts: Facts,
    sources: readonly Value[] = NO_SOURCES,
  ): Late {
    const { kind, name, reason } = note;
    const late = this.compute(
      kind === "call" ? "result" : /\w*$/.exec(name)![0],
      value,
      impact,
      facts,
      sources,
    );
    late.cause = {
      reason: `${kind === "call" ? "the call of " : ""}\`${name}\` stays, since ${reason}`,
      place: this.place,
    };
    this.note(kind, name, reason, impact === Impact.EFFECT ? undefined : late.variable);
    return late;
  }

  perform(value: Node, impact: Impact = Impact.EFFECT): void {
    this.mayThrow();
    this.residual.perform(value, impact);
  }

  /** Early data comes in through here, since even looking at a proxy would run its traps. */
  admit(value: unknown, name: string): Value {
    if (!isObject(value) || !isProxy(value)) return value;
    const reference = this.residual.reference(value, name, this.place);
    return this.postpone(
      { kind: "value", name, reason: "it is a proxy" },
      reference,
      Impact.PURE,
      ofType(Type.OBJECT),
    );
  }

  cell(site: object, name: string): Cell {
    return new Cell(this.trail.time++, this.context.host, site, name);
  }

  temporary(kind: Kind, prototype: Value, site: object = this.site): Temporary {
    this.job.steps++;
    return new Temporary(this.trail.time++, this.context.host, site, kind, prototype);
  }

  /** To be called before the contents of a cell or a virtual object are used. */
  rely(thing: Mutable): void {
    const { host } = this.context;
    if (thing.host === host || thing.borrower === host) return;
    if (thing.borrower === undefined) thing.isCaptured = true;
    else this.capturedLoans.add(thing.site);
  }

  /**
   * To be called before they change, or get out. A residual function runs at times unknown, so it
   * can neither change what was made outside it, nor rely on what changes later.
   */
  change(thing: Mutable): void {
    if (thing.isLent) this.changedLoans.add(thing.site);
    if (thing.host !== this.context.host || thing.isCaptured) this.distrust(thing);
  }

  distrust({ site }: Pick<Mutable, "site">): void {
    this.isValid = false;
    this.lessons.shared.add(site);
  }

  /** Has the next attempt leave a call as it is. Without one to leave, all the code stays. */
  refuse(call: object | undefined, reason: string): Node {
    if (!call && this.isValid) throw new Surrender(reason, this.place);
    this.isValid = false;
    if (call) this.lessons.kept.set(call, `${reason}, at ${this.place}`);
    return literal(undefined);
  }

  /** Notes a read of one part of an early or virtual object, or of a string. */
  visit(container: Value, key: unknown, part: Value): void {
    // Measurements and coefficients are data to compute with, and no program to follow.
    if (
      typeof part === "number" &&
      (part % 1 || container instanceof Float64Array || container instanceof Float32Array)
    )
      return;
    let visits = this.#lastVisits.get(container);
    if (!visits) this.#lastVisits.set(container, (visits = new Map()));
    const last = visits.get(key) ?? (container instanceof Temporary ? container.birth : -1);
    if (last < 0) this.discoveries++;
    visits.set(key, this.trail.time++);
    for (const walk of this.context.walks) walk.hasAdvanced ||= last < walk.start;
  }
}
