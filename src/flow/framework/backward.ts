/**
 * The backward framework (Aktemur, section 4.3).
 *
 * Data enters a piece of code at its end, and also at each jump out of it. So the state has one lane
 * for each entrance, with the representation of the paths from there. A loop's head and the end of a
 * finalizer are entrances too, until what enters them is known; so each step is visited once.
 */
import { meetInto } from "./analysis.ts";
import { labelIn, type Frame } from "./program.ts";
import { applyExit, compose, decide, defer, plugToEnter, repeat, transfer } from "./solver.ts";
import type { Solver, Summary } from "./solver.ts";
import * as S from "./steps.ts";
import { Table } from "./table.ts";

/** No lanes means that no path leads on from here. */
export type Lanes<E> = [entrance: number, state: Table<E>][];

/** What enters at the labels that one region knows. */
export interface Targets<E> {
  readonly known: Map<number, Lanes<E>>;
  readonly outer: Targets<E> | undefined;
  /** Finds what enters at a label that is not known yet. */
  readonly find: (label: number) => Lanes<E>;
  /** Whether anything is interested in an exception. */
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
  private readonly guards: { continuations: Lanes<E>; end: S.Step }[] = [];
  private depth = 0;
  private readonly solver: Solver<E>;
  private targets: Targets<E>;

  constructor(solver: Solver<E>, targets: Targets<E>) {
    this.solver = solver;
    this.targets = targets;
  }

  /** Changes `own`, and takes over `other`. */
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
    return this.targets.catches ? this.meet(lanes, this.target(S.FAULT)) : lanes;
  }

  private compose(lanes: Lanes<E>, next: Table<E>): Lanes<E> {
    const entries = next.entries();
    for (const [, state] of lanes) compose(this.solver, state, entries);
    return lanes;
  }

  private summary({ exits }: Summary<E>, after: Lanes<E>, frame: Frame): Lanes<E> {
    let before: Lanes<E> = [];
    for (const exit of exits) {
      if (exit.label === S.FAULT && !this.targets.catches) continue;
      const lanes = exit.label === S.NORMAL ? after : this.target(labelIn(frame, exit.label));
      for (const [, state] of lanes) applyExit(this.solver, state, exit, frame);
      before = this.meet(lanes, before);
    }
    return before;
  }

  private observeLater(frame: Frame, from: number, to: number, lanes: Lanes<E>): void {
    const { solver, targets } = this;
    if (solver.observe && !this.depth)
      defer(solver, () => solveBackward(solver, frame, from, to, lanes, targets));
  }

  private endLoop(step: S.Step, frame: Frame, lanes: Lanes<E>): Lanes<E> {
    const head = labelIn(frame, step.label);
    const body = lanes.find(([from]) => from === head)?.[1];
    const exits = lanes.filter(([from]) => from !== head);
    if (body) this.compose(exits, repeat(this.solver, body));
    this.depth--;
    this.observeLater(frame, step.index + 1, step.partner, fork(exits));
    return exits;
  }

  /** From here on, whatever is outside the `try` is reached through the finalizer. */
  private guard(end: S.Step, frame: Frame, finalizer: Lanes<E>): Lanes<E> {
    const own = labelIn(frame, end.label);
    const outer = this.targets;
    const continuations: Lanes<E> = [];
    const through = (after: Lanes<E>): Lanes<E> => {
      this.meet(continuations, fork(after));
      const others = fork(finalizer.filter(([from]) => from !== own));
      const body = finalizer.find(([from]) => from === own)?.[1];
      return body ? this.meet(this.compose(fork(after), body), others) : others;
    };
    const find = (label: number): Lanes<E> =>
      through(lookUp(outer, label === S.FAULT ? S.THROW : label));
    this.targets = { known: new Map(), outer, find, catches: true };
    this.guards.push({ continuations, end });
    this.depth--;
    return through(this.finalized.pop()!);
  }

  private step(step: S.Step, frame: Frame, lanes: Lanes<E>): Lanes<E> {
    const label = labelIn(frame, step.label);
    switch (step.op) {
      case S.LABEL:
        this.targets.known.set(label, fork(lanes));
        return lanes;
      case S.JUMP:
      case S.BRANCH: {
        const isTaken = step.op === S.JUMP || decide(step, frame);
        if (isTaken) return this.target(label);
        if (isTaken === undefined) return this.meet(lanes, this.target(label));
        // An endless loop needs some way out, or nothing would enter it.
        return step.flags & S.LEAVES_LOOP ? this.meet(lanes, this.target(S.THROW)) : lanes;
      }
      case S.END_FINALLY:
      case S.END_LOOP:
        if (step.op === S.END_FINALLY) this.finalized.push(lanes);
        this.depth++;
        return [[label, new Table()]];
      case S.LOOP:
        return this.endLoop(step, frame, lanes);
      case S.FINALLY:
        return this.guard(frame.description.steps[step.partner]!, frame, lanes);
      case S.END_TRY: {
        const outer = this.targets;
        const find = (wanted: number): Lanes<E> =>
          lookUp(outer, wanted === S.THROW || wanted === S.FAULT ? label : wanted);
        this.targets = { known: new Map(), outer, find, catches: true };
        return lanes;
      }
      case S.TRY:
      case S.GUARD: {
        this.fault(lanes);
        this.targets = this.targets.outer!;
        const guard = step.op === S.GUARD && this.guards.pop()!;
        if (guard)
          this.observeLater(frame, guard.end.partner + 1, guard.end.index, guard.continuations);
        return lanes;
      }
      default:
        if (step.op <= S.CALL || step.op === S.STORE)
          for (const [, state] of lanes) transfer(this.solver, state, step, frame);
        return lanes;
    }
  }

  run(start: Frame, from: number, to: number, lanes: Lanes<E>): Lanes<E> {
    const { solver } = this;
    const { observe, summariesOf } = solver;
    let frame = start;
    for (let index = to; ;) {
      if (index === (frame === start ? from : 0)) {
        if (frame === start) return lanes;
        frame = frame.parent!;
        index = frame.next;
        continue;
      }
      const summary = summariesOf?.(frame)[index - 1];
      if (summary) {
        lanes = this.summary(summary, lanes, frame);
        index = summary.from;
        continue;
      }

      const step = frame.description.steps[--index]!;
      if (step.op === S.ASSIGN || step.op === S.STORE || step.op === S.CALL) this.fault(lanes);
      if (observe && !this.depth) observe(step, frame, lanes[0]?.[1], solver.host);
      if (step.op === S.HOLE) {
        const plug = plugToEnter(step, frame);
        if (!plug) continue;
        frame.next = index;
        frame = plug;
        index = frame.description.steps.length;
      } else if (step.op === S.END_FUNCTION) {
        index = step.partner;
        if (!this.depth) solver.enter?.(frame, frame.description.steps[index]!);
      } else lanes = this.step(step, frame, lanes);
    }
  }
}

/** Solves a run of steps, from what enters at its end and at its jumps. */
export const solveBackward = <E>(
  solver: Solver<E>,
  frame: Frame,
  from: number,
  to: number,
  after: Lanes<E>,
  targets: Targets<E>,
): Lanes<E> => new Walk(solver, targets).run(frame, from, to, after);
