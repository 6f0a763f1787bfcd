/**
 * Does a real call, and takes samples of it on the way.
 *
 * It runs the routines that the evaluator would unfold, and calls all else as it is. So it sees what
 * the program's own callbacks give, and nothing runs twice.
 */
import { isStandard } from "../built-ins/standard.ts";
import { builtInOf } from "../built-ins/table.ts";
import { calleeAt } from "../evaluate/callees.ts";
import { lookUp } from "../evaluate/early-data.ts";
import { fillInputs } from "../evaluate/entry.ts";
import { toArguments, toSloppyArguments } from "../evaluate/rebuilders.ts";
import { Call } from "../evaluate/requests.ts";
import { toGenerator } from "../exits/generators.ts";
import { continuerOf } from "../exits/resume.ts";
import { resume } from "../hosted/generators.ts";
import { hasTraps, isObject } from "../hosted/hints.ts";
import type { Definition, Pause, Routine } from "../lower/instructions.ts";
import { liveBefore, valuesAfter } from "../lower/liveness.ts";
import { Cell, OuterCell, readPrivate } from "../source/cells.ts";
import type { Experience } from "../state/experience.ts";
import { descend, Sample } from "../state/samples.ts";
import { normalizeKey } from "../state/values.ts";
import { Callees, type Target } from "./callees.ts";
import { Provenance } from "./provenance.ts";
import { Trace, tracedFrom, type Recording } from "./trace.ts";

type Callable = (...args: unknown[]) => unknown;

/** Past these, calls are made as they are. A recorded one takes several frames of the stack. */
const MAX_DEPTH = 150;
const MAX_STEPS = 1_000_000;

/** These give a part of what they are given, and never a new object. */
const READS: readonly unknown[] = [
  Map.prototype.get,
  WeakMap.prototype.get,
  Reflect.get,
  Object.getPrototypeOf,
];

/** Runs the generator that stands for an async function, with that function's ticks. */
async function drive(body: Generator): Promise<unknown> {
  for (let step = body.next(); ;) {
    if (step.done) return step.value;
    let value: unknown;
    try {
      value = await step.value;
    } catch (error) {
      step = body.throw(error);
      continue;
    }
    step = body.next(value);
  }
}

/** The values of the registers that are live at the start of the call. */
function valuesFor(target: Target, call: Call): unknown[] {
  const registers: unknown[] = [];
  const makeArguments = () =>
    target.routine.exposesCallee
      ? toSloppyArguments(call.callee as Callable, ...call.args)
      : Reflect.apply(toArguments, undefined, call.args);
  fillInputs(registers, target, call, (rest) => rest, makeArguments);
  return liveBefore(target.routine, 0).map((register) => registers[register]);
}

export class Recorder implements Recording {
  readonly provenance = new Provenance();
  steps = 0;
  hasNews = false;
  readonly #experience: Experience;
  readonly #callees = new Callees(this.provenance);
  readonly #paused = new WeakMap<object, { point: Pause; kept: readonly unknown[] }>();
  readonly #generators = new WeakSet<object>();
  readonly #seen = new Set<Routine>();
  /** The call of a generator's method that is just being made. */
  #stepping: [Trace, number] | undefined;
  #depth = 0;
  readonly #maxDepth: number;

  constructor(experience: Experience, maxDepth = MAX_DEPTH) {
    this.#experience = experience;
    this.#maxDepth = maxDepth;
    this.provenance.add(resume);
  }

  get isFull(): boolean {
    return this.steps > MAX_STEPS;
  }

  /** Gives what does the outermost call, from the registers that are live at its start. */
  entryTo(routine: Routine): Callable {
    const { samples } = this.#experience;
    if (!samples.has(routine)) this.#experience.noteSample(routine, new Sample());
    const [sample] = samples.get(routine)!;
    const start = this.#tracedFrom(routine, 0);
    const live = liveBefore(routine, 0);
    return (...values) => {
      this.provenance.call++;
      values.forEach((value, at) => {
        const isCell = routine.inputs.cells.includes(live[at]!) && value instanceof Cell;
        if (!isCell) this.provenance.noteStored(value);
        else if (isObject(value.current)) this.provenance.add(value.current, this.provenance.call);
      });
      return start(this, new Trace(this, sample!), ...values);
    };
  }

  /** Does a whole call, for which no code is running yet. */
  record(target: Target, args: readonly unknown[]): unknown {
    const values = valuesFor(target, new Call(undefined, undefined, args));
    const result = this.entryTo(target.routine)(...values);
    return target.routine.isAsync ? drive(result as Generator) : result;
  }

  loaded(cell: unknown, value: unknown): unknown {
    if (cell instanceof OuterCell && cell.stability !== "ambient") this.provenance.add(value);
    return value;
  }

  made(closure: object, definition: Definition, cells: unknown[]): object {
    this.#callees.noteClosure(closure, definition, cells);
    return closure;
  }

  get(trace: Trace, pc: number, object: Record<PropertyKey, unknown>, key: PropertyKey): unknown {
    const { provenance } = this;
    const canLook = provenance.instances.has(object) && !isObject(key) && !hasTraps(object);
    const getter = canLook && lookUp(object, normalizeKey(key)).descriptor?.get;
    if (getter) provenance.add(getter);
    const value = getter ? this.call(trace, pc, getter, object, []) : object[key];
    provenance.noteRead(object, key, value);
    return value;
  }

  pause(point: Pause, value: unknown, kept: unknown[]): unknown {
    const rest = continuerOf(point)(...kept);
    this.#paused.set(rest, { point, kept });
    if (!point.isFirst) return [value, rest];
    const made = toGenerator(value, { rest } as never, (...args) => {
      const stepping = this.#stepping;
      this.#stepping = undefined;
      return stepping
        ? (this.call(...stepping, resume, undefined, args) as never)
        : resume(...args);
    });
    this.#generators.add(made);
    return made;
  }

  construct(
    trace: Trace,
    pc: number,
    callee: unknown,
    args: unknown[],
    newTarget: unknown,
  ): unknown {
    return this.#perform(trace, pc, new Call(callee, undefined, args, newTarget ?? null));
  }

  call(trace: Trace, pc: number, callee: unknown, receiver: unknown, args: unknown[]): unknown {
    return this.#perform(trace, pc, new Call(callee, receiver, args));
  }

  #perform(trace: Trace, pc: number, given: Call): unknown {
    if (this.isFull || this.#depth >= this.#maxDepth) return this.#callAsItIs(given);
    let call = given;
    for (let handovers = 0, next; ; handovers++, call = next) {
      trace.meet(pc, calleeAt(pc, handovers), call.callee);
      if (!(next = this.#callees.handOver(call, handovers))) break;
    }
    const paused = call.newTarget === undefined && this.#paused.get(call.callee as object);
    if (paused) {
      const { point, kept } = paused;
      const values = valuesAfter(point, kept, call.args[0]);
      return this.#run(trace, pc, point, point.routine, point.pc + 1, values);
    }
    const target = this.#callees.targetOf(call);
    if (target)
      return this.#run(trace, pc, target.identity, target.routine, 0, valuesFor(target, call));
    if (!this.#generators.has(call.receiver as object) || !isStandard(call.callee))
      return this.#callAsItIs(call);
    this.#stepping = [trace, pc];
    try {
      return this.#callAsItIs(call);
    } finally {
      this.#stepping = undefined;
    }
  }

  #tracedFrom(routine: Routine, pc: number): ReturnType<typeof tracedFrom> {
    if (this.#seen.size < this.#seen.add(routine).size)
      for (const constant of routine.constants) this.provenance.add(constant);
    return tracedFrom(routine, pc);
  }

  #run(
    caller: Trace,
    pc: number,
    identity: unknown,
    routine: Routine,
    start: number,
    values: unknown[],
  ): unknown {
    const [sample] = descend([caller.sampleAt(pc)], pc, identity, true) as [Sample];
    if (!routine.isHosted) this.#experience.noteSample(identity, sample);
    const body = this.#tracedFrom(routine, start);
    this.#depth++;
    try {
      const result = body(this, new Trace(this, sample), ...values);
      return routine.isAsync ? drive(result as Generator) : result;
    } finally {
      this.#depth--;
    }
  }

  #callAsItIs({ callee, receiver, args, newTarget }: Call): unknown {
    const { provenance } = this;
    if (newTarget !== undefined) {
      const made: object = Reflect.construct(callee as Callable, args, newTarget as Callable);
      if (provenance.has(callee) && !isStandard(callee)) provenance.instances.add(made);
      return made;
    }
    const result = Reflect.apply(callee as Callable, receiver, args);
    if (callee === Function.prototype.bind)
      this.#callees.noteBound(result as object, [receiver, ...args]);
    else if (callee === Object.create) provenance.instances.add(result as object);
    else if (callee === readPrivate) {
      if (provenance.has(args[1]) || (args[0] as OuterCell).member) provenance.add(result);
    } else if (isStandard(callee)) {
      const subject = isObject(receiver) && !isStandard(receiver) ? receiver : args[0];
      if (builtInOf(callee)?.changes) args.forEach((arg) => provenance.noteStored(arg));
      // What is filed under an argument is likely to hold it.
      else if (READS.includes(callee)) {
        if (!isObject(args[0]) || provenance.has(args[0]))
          provenance.noteRead(subject, callee, result);
      } else if (isObject(result) && provenance.has(subject))
        provenance.add(result, provenance.call);
    }
    return result;
  }
}
