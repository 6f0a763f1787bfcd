/**
 * The forward framework, in its accumulating form (Aktemur, section 4.1.3).
 *
 * One state is threaded through the steps, and jumps leave theirs with their label. Each step is
 * visited once: the body of a loop, or a finalizer, is walked with an empty table, which gives what
 * it does to any state, and that is then applied to the states that enter it.
 */
import { meetInto } from "./analysis.ts";
import { labelIn, type Instance } from "./program.ts";
import {
  applyExit,
  compose,
  decide,
  defer,
  plugToEnter,
  repeat,
  transfer,
  type Solver,
  type Summary,
} from "./solver.ts";
import { exitBit, Label, Op, type Step } from "./steps.ts";
import { Table } from "./table.ts";

/** What holds after all the jumps to a label so far, and the state of the last of them. */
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

/** What a loop does to any state: its passes, and the ways out of the last. */
interface Loop<E> {
  readonly repeated: Table<E>;
  readonly exits: Arrivals<E> | undefined;
}

/** By their last step. The observer's walk of a loop would otherwise solve those inside it again. */
const innerLoops = <E>(solver: Solver<E>): Map<number, Loop<E>> =>
  (solver.innerLoops ??= new Map()) as Map<number, Loop<E>>;

class Walk<E> {
  arrivals: Arrivals<E> | undefined = undefined;
  private region: Region<E> | undefined = undefined;
  /** How many loops and finalizers are around the walk. Inside one, the state is not the real one yet. */
  private depth = 0;
  private readonly solver: Solver<E>;
  /** Where exceptions go, if anywhere. */
  private handler: number | undefined;

  constructor(solver: Solver<E>, handler: number | undefined) {
    this.solver = solver;
    this.handler = handler;
  }

  /** The caller must not use `state` again. */
  jump(label: number, state: Table<E>): void {
    if (label === Label.FAULT || (label === Label.THROW && this.handler)) label = this.handler!;
    const arrival = (this.arrivals ??= new Map()).get(label);
    if (!arrival) this.arrivals.set(label, { state, last: undefined });
    else {
      meetInto(this.solver.analysis, arrival.state, state, arrival.last);
      arrival.last = state;
    }
  }

  private fault(state: Table<E> | undefined): void {
    if (state && this.handler !== undefined) this.jump(Label.FAULT, state.fork());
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

  private summary(
    { exits }: Summary<E>,
    state: Table<E>,
    instance: Instance,
  ): Table<E> | undefined {
    for (const exit of exits) {
      // The normal exit is the last.
      if (exit.label === Label.NORMAL) return applyExit(this.solver, state, exit, instance);
      if (exit.label !== Label.FAULT || this.handler !== undefined)
        this.jump(
          labelIn(instance, exit.label),
          applyExit(this.solver, state.fork(), exit, instance),
        );
    }
  }

  private passive({ exits, testLabel }: Instance, state: Table<E>): Table<E> | undefined {
    if (exits & exitBit(Label.TEST)) this.jump(testLabel, state.fork());
    if (exits & exitBit(Label.RETURN)) this.jump(Label.RETURN, state.fork());
    if (exits & exitBit(Label.THROW)) this.jump(Label.THROW, state.fork());
    return exits & exitBit(Label.NORMAL) ? state : undefined;
  }

  private observeLater(instance: Instance, { partner, index }: Step, state: Table<E>): void {
    const { solver } = this;
    defer(solver, () => solveForward(solver, instance, partner + 1, index, state));
  }

  private endLoop(step: Step, instance: Instance, body: Table<E> | undefined): void {
    const { solver } = this;
    const before = this.region!.before!;
    const loop = { exits: this.pop(), repeated: body ? repeat(solver, body) : new Table<E>() };
    if (--this.depth && solver.observe) innerLoops(solver).set(instance.base + step.index, loop);
    this.passLoop(step, instance, before, loop);
  }

  private passLoop(end: Step, instance: Instance, before: Table<E>, loop: Loop<E>): void {
    const { solver } = this;
    const { exits, repeated } = loop;
    if (!this.depth && solver.observe)
      this.observeLater(instance, end, compose(solver, before.fork(), repeated.entries()));
    const { leave } = solver.analysis;
    if (!leave) compose(solver, before, repeated.entries());
    exits?.forEach(({ state }, label) => {
      const path = leave ? leave(repeated, state, solver) : state;
      this.jump(label, compose(solver, before.fork(), path.entries()));
    });
  }

  private endFinally(
    step: Step,
    instance: Instance,
    finalizer: Table<E> | undefined,
  ): Table<E> | undefined {
    const { solver } = this;
    const entrances = this.region!.entrances!;
    const exits = this.pop();
    const entry = Array.from(entrances.values())
      .map(({ state }) => state.fork())
      .reduce((all, state) => meetInto(solver.analysis, all, state));
    if (--this.depth === 0 && solver.observe) this.observeLater(instance, step, entry.fork());
    for (const [label, { state }] of exits ?? [])
      this.jump(label, compose(solver, entry.fork(), state.entries()));
    if (!finalizer) return undefined;
    const entries = finalizer.entries();
    for (const [label, { state }] of entrances) this.jump(label, compose(solver, state, entries));
    return this.land(Label.NORMAL, undefined);
  }

  run(start: Instance, from: number, to: number, initial: Table<E>): Table<E> | undefined {
    const { solver } = this;
    const { observe, summariesOf } = solver;
    let state: Table<E> | undefined = initial;
    let instance = start;
    let { steps } = instance.description;
    let summaries = summariesOf?.(instance);

    for (let index = from; ;) {
      if (index === (instance === start ? to : steps.length)) {
        if (instance === start) return state;
        instance = instance.parent!;
        ({ steps } = instance.description);
        summaries = summariesOf?.(instance);
        index = instance.next;
        continue;
      }
      const summary = summaries?.[index];
      if (summary?.isIdle && this.handler === undefined) {
        index = summary.to;
        continue;
      }
      if (observe && !this.depth) observe(steps[index]!, instance, state, solver.host);
      if (summary) {
        state &&= this.summary(summary, state, instance);
        index = summary.to;
        continue;
      }

      const step: Step = steps[index++]!;
      if (step.op === Op.LABEL) state = this.land(labelIn(instance, step.label), state);
      else if (step.op === Op.END_LOOP) state = void this.endLoop(step, instance, state);
      else if (step.op === Op.END_FINALLY) state = this.endFinally(step, instance, state);
      else if (step.op === Op.END_TRY)
        ({ outer: this.region, handler: this.handler } = this.region!);
      else if (step.op === Op.FINALLY) {
        if (state) this.jump(Label.NORMAL, state);
        this.push(undefined, this.pop());
        state = this.begin();
      } else if (!state) {
        // Nothing jumps into a region, so one that is not reached is passed over.
        if (step.op === Op.GUARD) index = steps[step.partner]!.partner + 1;
        else if (step.op >= Op.LOOP) index = step.partner + 1;
      } else if (step.op === Op.HOLE) {
        const plug = plugToEnter(step, instance);
        if (plug?.exits && solver.skipsPassive && this.handler === undefined) {
          state = this.passive(plug, state);
          continue;
        }
        if (!plug?.description.steps.length) continue;
        const inner = summariesOf?.(plug);
        const whole = inner?.[0];
        if (!observe && whole?.to === plug.description.steps.length) {
          state = this.summary(whole, state, plug);
          continue;
        }
        instance.next = index;
        instance = plug;
        ({ steps } = instance.description);
        summaries = inner;
        index = 0;
      } else if (step.op === Op.FUNCTION) {
        if (!this.depth) solver.enter?.(instance, step);
        index = step.partner + 1;
      } else if (step.op === Op.LOOP && solver.innerLoops?.has(instance.base + step.partner)) {
        const loop = innerLoops(solver).get(instance.base + step.partner)!;
        state = void this.passLoop(steps[step.partner]!, instance, state, loop);
        index = step.partner + 1;
      } else state = this.step(step, instance, state);
    }
  }

  /** Starts the body of a loop or a finalizer, with an empty table. */
  private begin(): Table<E> {
    this.arrivals = undefined;
    this.depth++;
    return new Table();
  }

  private branch(step: Step, instance: Instance, state: Table<E>): Table<E> | undefined {
    const isTaken = decide(step, instance);
    if (isTaken === false) return state;
    const taken = isTaken ? state : state.fork();
    const { refine } = this.solver.analysis;
    refine?.(taken, step, instance, true);
    this.jump(labelIn(instance, step.label), taken);
    if (isTaken) return undefined;
    refine?.(state, step, instance, false);
    return state;
  }

  private step(step: Step, instance: Instance, state: Table<E>): Table<E> | undefined {
    switch (step.op) {
      case Op.READ:
      case Op.COMPUTE:
        transfer(this.solver, state, step, instance);
        break;
      case Op.ASSIGN:
      case Op.STORE:
      case Op.CALL:
        // Almost anything can throw, so a handler sees the state after every change.
        transfer(this.solver, state, step, instance);
        this.fault(state);
        break;
      case Op.JUMP:
        return void this.jump(labelIn(instance, step.label), state);
      case Op.BRANCH:
        return this.branch(step, instance, state);
      case Op.LOOP:
        this.push(state);
        return this.begin();
      case Op.TRY:
      case Op.GUARD:
        this.push();
        if (step.op === Op.GUARD) this.arrivals = undefined;
        this.handler = step.op === Op.TRY ? labelIn(instance, step.label) : Label.THROW;
        this.fault(state);
    }
    return state;
  }
}

/**
 * Solves a run of steps, and gives the state at each way out. With `Label.FAULT` for its `handler`,
 * each step that may throw is a way out too.
 */
export function solveForward<E>(
  solver: Solver<E>,
  instance: Instance,
  from: number,
  to: number,
  initial: Table<E>,
  handler?: number,
): [label: number, state: Table<E>][] {
  const walk = new Walk(solver, handler);
  const normal = walk.run(instance, from, to, initial);
  const exits: [number, Table<E>][] = [];
  walk.arrivals?.forEach(({ state }, label) => exits.push([label, state]));
  if (normal) exits.push([Label.NORMAL, normal]);
  return exits;
}
