/**
 * The forward framework, in its accumulating form (Aktemur, section 4.1.3).
 *
 * One state is threaded through the steps, and jumps leave theirs with their label. Each step is
 * visited once: the body of a loop, or a finalizer, is solved from the identity, and the result is
 * composed with whatever enters it.
 */
import { meetInto } from "./analysis.ts";
import { labelIn, type Frame } from "./program.ts";
import { applyExit, compose, decide, defer, plugToEnter, repeat, transfer } from "./solver.ts";
import type { Solver, Summary } from "./solver.ts";
import * as S from "./steps.ts";
import { Table } from "./table.ts";

/** The meet of the jumps to a label so far. */
export interface Arrival<E> {
  readonly state: Table<E>;
  last: Table<E> | undefined;
}

type Arrivals<E> = Map<number, Arrival<E>>;

/** A `try`, a loop or a finalizer that the walk is inside. */
interface Region<E> {
  readonly outer: Region<E> | undefined;
  readonly arrivals: Arrivals<E> | undefined;
  readonly handler: number | undefined;
  /** The state before a loop. */
  readonly before: Table<E> | undefined;
  /** The ways into a finalizer. */
  readonly entrances: Arrivals<E> | undefined;
}

class Walk<E> {
  arrivals: Arrivals<E> | undefined = undefined;
  private region: Region<E> | undefined = undefined;
  /** How many regions around the walk were started from the identity. */
  private depth = 0;
  private readonly solver: Solver<E>;
  /** Where exceptions go, if anywhere. */
  private handler: number | undefined;

  constructor(solver: Solver<E>, handler: number | undefined) {
    this.solver = solver;
    this.handler = handler;
  }

  /** Takes over the state. */
  jump(label: number, state: Table<E>): void {
    if (label === S.FAULT || (label === S.THROW && this.handler)) label = this.handler!;
    const arrival = (this.arrivals ??= new Map()).get(label);
    if (!arrival) this.arrivals.set(label, { state, last: undefined });
    else {
      meetInto(this.solver.analysis, arrival.state, state, arrival.last);
      arrival.last = state;
    }
  }

  private fault(state: Table<E> | undefined): void {
    if (state && this.handler !== undefined) this.jump(S.FAULT, state.fork());
  }

  private land(label: number, state: Table<E> | undefined): Table<E> | undefined {
    const arrival = this.arrivals?.get(label);
    if (!arrival) return state;
    this.arrivals!.delete(label);
    return state
      ? meetInto(this.solver.analysis, arrival.state, state, arrival.last)
      : arrival.state;
  }

  private push(before?: Table<E>, entrances?: Arrivals<E>): void {
    const { region: outer, arrivals, handler } = this;
    this.region = { outer, arrivals, handler, before, entrances };
  }

  /** Leaves a region that has arrivals of its own, and gives those. */
  private pop(): Arrivals<E> | undefined {
    const inner = this.arrivals;
    ({ outer: this.region, arrivals: this.arrivals, handler: this.handler } = this.region!);
    return inner;
  }

  private summary({ exits }: Summary<E>, state: Table<E>, frame: Frame): Table<E> | undefined {
    for (const exit of exits) {
      // The normal exit is the last.
      if (exit.label === S.NORMAL) return applyExit(this.solver, state, exit, frame);
      if (exit.label !== S.FAULT || this.handler !== undefined)
        this.jump(labelIn(frame, exit.label), applyExit(this.solver, state.fork(), exit, frame));
    }
  }

  private observeLater(frame: Frame, { partner, index }: S.Step, state: Table<E>): void {
    const { solver } = this;
    defer(solver, () => solveForward(solver, frame, partner + 1, index, state));
  }

  private endLoop(step: S.Step, frame: Frame, body: Table<E> | undefined): void {
    const { solver } = this;
    const before = this.region!.before!;
    const exits = this.pop();
    const repeated = body ? repeat(solver, body) : new Table<E>();
    const isObserved = --this.depth === 0 && solver.observe;
    if (isObserved)
      this.observeLater(frame, step, compose(solver, before.fork(), repeated.entries()));
    const { leave } = solver.analysis;
    if (!leave) compose(solver, before, repeated.entries());
    for (const [label, { state }] of exits ?? []) {
      const path = leave ? leave(repeated, state, solver) : state;
      this.jump(label, compose(solver, before.fork(), path.entries()));
    }
  }

  private endFinally(
    step: S.Step,
    frame: Frame,
    finalizer: Table<E> | undefined,
  ): Table<E> | undefined {
    const { solver } = this;
    const entrances = this.region!.entrances!;
    const exits = this.pop();
    const entry = [...entrances.values()]
      .map(({ state }) => state.fork())
      .reduce((all, state) => meetInto(solver.analysis, all, state));
    if (--this.depth === 0 && solver.observe) this.observeLater(frame, step, entry.fork());
    for (const [label, { state }] of exits ?? [])
      this.jump(label, compose(solver, entry.fork(), state.entries()));
    if (!finalizer) return undefined;
    const entries = finalizer.entries();
    for (const [label, { state }] of entrances) this.jump(label, compose(solver, state, entries));
    return this.land(S.NORMAL, undefined);
  }

  run(start: Frame, from: number, to: number, initial: Table<E>): Table<E> | undefined {
    const { solver } = this;
    const { observe, summariesOf } = solver;
    let state: Table<E> | undefined = initial;
    let frame = start;
    let { steps } = frame.description;
    let summaries = summariesOf?.(frame);

    for (let index = from; ;) {
      if (index === (frame === start ? to : steps.length)) {
        if (frame === start) return state;
        frame = frame.parent!;
        ({ steps } = frame.description);
        summaries = summariesOf?.(frame);
        index = frame.next;
        continue;
      }
      const summary = summaries?.[index];
      if (summary) {
        state &&= this.summary(summary, state, frame);
        index = summary.to;
        continue;
      }

      const step: S.Step = steps[index++]!;
      if (observe && !this.depth) observe(step, frame, state, solver.host);
      if (step.op === S.LABEL) state = this.land(labelIn(frame, step.label), state);
      else if (step.op === S.END_LOOP) state = void this.endLoop(step, frame, state);
      else if (step.op === S.END_FINALLY) state = this.endFinally(step, frame, state);
      else if (step.op === S.END_TRY)
        ({ outer: this.region, handler: this.handler } = this.region!);
      else if (step.op === S.FINALLY) {
        if (state) this.jump(S.NORMAL, state);
        this.push(undefined, this.pop());
        state = this.begin();
      } else if (!state) {
        // Nothing jumps into a region, so one that is not reached is passed over.
        if (step.op === S.GUARD) index = steps[step.partner]!.partner + 1;
        else if (step.op >= S.LOOP) index = step.partner + 1;
      } else if (step.op === S.HOLE) {
        const plug = plugToEnter(step, frame);
        if (!plug?.description.steps.length) continue;
        const inner = summariesOf?.(plug);
        const whole = inner?.[0];
        if (whole?.to === plug.description.steps.length) {
          state = this.summary(whole, state, plug);
          continue;
        }
        frame.next = index;
        frame = plug;
        ({ steps } = frame.description);
        summaries = inner;
        index = 0;
      } else if (step.op === S.FUNCTION) {
        if (!this.depth) solver.enter?.(frame, step);
        index = step.partner + 1;
      } else state = this.step(step, frame, state);
    }
  }

  /** Starts the inside of a region from the identity. */
  private begin(): Table<E> {
    this.arrivals = undefined;
    this.depth++;
    return new Table();
  }

  private step(step: S.Step, frame: Frame, state: Table<E>): Table<E> | undefined {
    switch (step.op) {
      case S.READ:
      case S.COMPUTE:
        transfer(this.solver, state, step, frame);
        break;
      case S.ASSIGN:
      case S.STORE:
      case S.CALL:
        // Almost anything can throw, so a handler sees the state after every change.
        transfer(this.solver, state, step, frame);
        this.fault(state);
        break;
      case S.JUMP:
      case S.BRANCH: {
        const isTaken = step.op === S.JUMP || decide(step, frame);
        if (isTaken !== false)
          this.jump(labelIn(frame, step.label), isTaken ? state : state.fork());
        return isTaken ? undefined : state;
      }
      case S.LOOP:
        this.push(state);
        return this.begin();
      case S.TRY:
      case S.GUARD:
        this.push();
        if (step.op === S.GUARD) this.arrivals = undefined;
        this.handler = step.op === S.TRY ? labelIn(frame, step.label) : S.THROW;
        this.fault(state);
    }
    return state;
  }
}

/** Solves a run of steps, and gives the state at each way out. `handler` is `FAULT`, or none. */
export function solveForward<E>(
  solver: Solver<E>,
  frame: Frame,
  from: number,
  to: number,
  initial: Table<E>,
  handler?: number,
): [label: number, state: Table<E>][] {
  const walk = new Walk(solver, handler);
  const normal = walk.run(frame, from, to, initial);
  const exits: [number, Table<E>][] = [];
  walk.arrivals?.forEach(({ state }, label) => exits.push([label, state]));
  if (normal) exits.push([S.NORMAL, normal]);
  return exits;
}
