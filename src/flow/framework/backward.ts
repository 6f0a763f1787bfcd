/**
 * The backward framework (Aktemur, section 4.3).
 *
 * Going backward, data enters a piece of code at its end, and also at each jump out of it:
 *
 *     if (a) return x; y = 1;   // one way in at the end, and one at the `return`
 *
 * So the state has a lane for each entrance, with the table of the paths from there. The end of a
 * loop's body or of a finalizer is an entrance too, since what follows it is not known when the walk
 * gets there. That lane is resolved at the top, and so each step is visited once.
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
import { Label, Op, StepFlag, type Step } from "./steps.ts";
import { Table } from "./table.ts";

/** No lanes means that no path leads on from here. */
export type Lanes<E> = [entrance: number, state: Table<E>][];

/** The lanes at each label, as a jump from inside one `try` finds them. */
export interface Targets<E> {
  readonly known: Map<number, Lanes<E>>;
  readonly outer: Targets<E> | undefined;
  /** Finds what enters at a label that is not known yet. */
  readonly find: (label: number) => Lanes<E>;
  /** Whether a step that may throw counts as a jump. */
  readonly catches: boolean;
}

const fork = <E>(lanes: Lanes<E>): Lanes<E> => lanes.map(([from, state]) => [from, state.fork()]);

function lookUp<E>(targets: Targets<E>, label: number): Lanes<E> {
  let lanes = targets.known.get(label);
  if (!lanes) targets.known.set(label, (lanes = targets.find(label)));
  return lanes;
}

export const outermostTargets = <E>(find: Targets<E>["find"], catches: boolean): Targets<E> => ({
  known: new Map(),
  outer: undefined,
  find,
  catches,
});

class Walk<E> {
  /** The lanes after each finalizer that the walk is inside. */
  private readonly finalized: Lanes<E>[] = [];
  /** What has entered the finalizer of each `try` that the walk is inside, and its last step. */
  private readonly guards: { continuations: Lanes<E>; end: Step }[] = [];
  private depth = 0;
  private readonly solver: Solver<E>;
  private targets: Targets<E>;

  constructor(solver: Solver<E>, targets: Targets<E>) {
    this.solver = solver;
    this.targets = targets;
  }

  /** Changes `own`. The caller must not use `other` again. */
  private meet(own: Lanes<E>, other: Lanes<E>): Lanes<E> {
    for (const lane of other) {
      const match = own.find(([from]) => from === lane[0]);
      if (match) meetInto(this.solver.analysis, match[1], lane[1]);
      else own.push(lane);
    }
    return own;
  }

  private target(label: number): Lanes<E> {
    return fork(lookUp(this.targets, label));
  }

  private fault(lanes: Lanes<E>): Lanes<E> {
    return this.targets.catches ? this.meet(lanes, this.target(Label.FAULT)) : lanes;
  }

  private compose(lanes: Lanes<E>, next: Table<E>): Lanes<E> {
    const entries = next.entries();
    for (const [, state] of lanes) compose(this.solver, state, entries);
    return lanes;
  }

  private summary({ exits }: Summary<E>, after: Lanes<E>, instance: Instance): Lanes<E> {
    let before: Lanes<E> = [];
    for (const exit of exits) {
      if (exit.label === Label.FAULT && !this.targets.catches) continue;
      const lanes =
        exit.label === Label.NORMAL ? after : this.target(labelIn(instance, exit.label));
      for (const [, state] of lanes) applyExit(this.solver, state, exit, instance);
      before = this.meet(lanes, before);
    }
    return before;
  }

  private observeLater(instance: Instance, from: number, to: number, lanes: Lanes<E>): void {
    const { solver, targets } = this;
    if (solver.observe && !this.depth)
      defer(solver, () => solveBackward(solver, instance, from, to, lanes, targets));
  }

  private endLoop(step: Step, instance: Instance, lanes: Lanes<E>): Lanes<E> {
    const head = labelIn(instance, step.label);
    const body = lanes.find(([from]) => from === head)?.[1];
    const exits = lanes.filter(([from]) => from !== head);
    if (body) this.compose(exits, repeat(this.solver, body));
    this.depth--;
    this.observeLater(instance, step.index + 1, step.partner, fork(exits));
    return exits;
  }

  /** From here on, whatever is outside the `try` is reached through the finalizer. */
  private guard(end: Step, instance: Instance, finalizer: Lanes<E>): Lanes<E> {
    const own = labelIn(instance, end.label);
    const outer = this.targets;
    const continuations: Lanes<E> = [];
    const through = (after: Lanes<E>): Lanes<E> => {
      this.meet(continuations, fork(after));
      const others = fork(finalizer.filter(([from]) => from !== own));
      const body = finalizer.find(([from]) => from === own)?.[1];
      return body ? this.meet(this.compose(fork(after), body), others) : others;
    };
    const find = (label: number): Lanes<E> =>
      through(lookUp(outer, label === Label.FAULT ? Label.THROW : label));
    this.targets = { known: new Map(), outer, find, catches: true };
    this.guards.push({ continuations, end });
    this.depth--;
    return through(this.finalized.pop()!);
  }

  private step(step: Step, instance: Instance, lanes: Lanes<E>): Lanes<E> {
    const label = labelIn(instance, step.label);
    switch (step.op) {
      case Op.LABEL:
        this.targets.known.set(label, fork(lanes));
        return lanes;
      case Op.JUMP:
      case Op.BRANCH: {
        const isTaken = step.op === Op.JUMP || decide(step, instance);
        if (isTaken === undefined) return this.meet(lanes, this.target(label));
        if (isTaken) lanes = this.target(label);
        // An endless loop needs some way out, or nothing would enter it.
        const mayBeEndless =
          step.flags & StepFlag.IN_LOOP_TEST && !(isTaken && step.flags & StepFlag.LEAVES_LOOP);
        return mayBeEndless ? this.meet(lanes, this.target(Label.THROW)) : lanes;
      }
      case Op.END_FINALLY:
      case Op.END_LOOP:
        if (step.op === Op.END_FINALLY) this.finalized.push(lanes);
        this.depth++;
        return [[label, new Table()]];
      case Op.LOOP:
        return this.endLoop(step, instance, lanes);
      case Op.FINALLY:
        return this.guard(instance.description.steps[step.partner]!, instance, lanes);
      case Op.END_TRY: {
        const outer = this.targets;
        const find = (wanted: number): Lanes<E> =>
          lookUp(outer, wanted === Label.THROW || wanted === Label.FAULT ? label : wanted);
        this.targets = { known: new Map(), outer, find, catches: true };
        return lanes;
      }
      case Op.TRY:
      case Op.GUARD: {
        this.fault(lanes);
        this.targets = this.targets.outer!;
        const guard = step.op === Op.GUARD && this.guards.pop()!;
        if (guard)
          this.observeLater(instance, guard.end.partner + 1, guard.end.index, guard.continuations);
        return lanes;
      }
      default:
        if (step.op <= Op.CALL || step.op === Op.STORE)
          for (const [, state] of lanes) transfer(this.solver, state, step, instance);
        return lanes;
    }
  }

  run(start: Instance, from: number, to: number, lanes: Lanes<E>): Lanes<E> {
    const { solver } = this;
    const { observe, summariesOf } = solver;
    let instance = start;
    for (let index = to; ;) {
      if (index === (instance === start ? from : 0)) {
        if (instance === start) return lanes;
        instance = instance.parent!;
        index = instance.next;
        continue;
      }
      const summary = summariesOf?.(instance)[index - 1];
      if (summary) {
        lanes = this.summary(summary, lanes, instance);
        index = summary.from;
        continue;
      }

      const step = instance.description.steps[--index]!;
      if (step.op === Op.ASSIGN || step.op === Op.STORE || step.op === Op.CALL) this.fault(lanes);
      if (observe && !this.depth) observe(step, instance, lanes[0]?.[1], solver.host);
      if (step.op === Op.HOLE) {
        const plug = plugToEnter(step, instance);
        if (!plug) continue;
        instance.next = index;
        instance = plug;
        index = instance.description.steps.length;
      } else if (step.op === Op.END_FUNCTION) {
        index = step.partner;
        if (!this.depth) solver.enter?.(instance, instance.description.steps[index]!);
      } else lanes = this.step(step, instance, lanes);
    }
  }
}

/** Solves a run of steps, from what enters at its end and at its jumps. */
export const solveBackward = <E>(
  solver: Solver<E>,
  instance: Instance,
  from: number,
  to: number,
  after: Lanes<E>,
  targets: Targets<E>,
): Lanes<E> => new Walk(solver, targets).run(instance, from, to, after);
