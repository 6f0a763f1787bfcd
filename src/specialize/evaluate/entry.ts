/** Starts a call: makes its activation, and fills its registers. */
import { literal, node, parent } from "../../tree/nodes.ts";
import { NO_REGISTER, type Pause } from "../lower/instructions.ts";
import { liveBefore, valuesAfter } from "../lower/liveness.ts";
import { Impact } from "../residual/code.ts";
import type { Entrance, Procedure } from "../residual/form.ts";
import { placeIn } from "../source/unit.ts";
import type { Activation, Frame } from "../state/frames.ts";
import type { Job } from "../state/job.ts";
import { Path } from "../state/path.ts";
import type { Samples } from "../state/samples.ts";
import { Type } from "../state/types.ts";
import { Late, Temporary, type Value } from "../state/values.ts";
import { Allocator } from "./allocate.ts";
import { Unfolding } from "./callees.ts";
import { emit, exitFrom } from "./emit.ts";
import { isComputedText, keyOfSamples, operandsOf, positionOfOperand } from "./recursion.ts";
import { dependsOnMode, isAlwaysStrict, relyOnStrictness } from "./reliance.ts";
import { Call } from "./requests.ts";
import { createProcedure, Signature } from "./signature.ts";
import { createArray } from "./temporaries.ts";

/** Gives a value the name of the variable that holds it, unless it has one. */
export function nameValue({ job }: Path, value: Value, name: string): void {
  if (!name) return;
  if (value instanceof Temporary) value.name ??= name;
  else if (value instanceof Late && !value.opaque) job.names.name(value.node, name);
}

/** Gives a call's registers their first values. The two lists are made only if the routine uses them. */
export function fillInputs(
  registers: Value[],
  { routine: { inputs }, cells, home }: Pick<Unfolding, "routine" | "cells"> & { home?: Value },
  { callee, receiver, args, newTarget }: Call,
  makeRest: (values: Value[]) => Value,
  makeArguments: () => Value,
): void {
  const fill = (register: number, value: Value): Value =>
    register !== NO_REGISTER && (registers[register] = value);
  cells.forEach((cell, at) => (registers[inputs.cells[at]!] = cell));
  inputs.parameters.forEach((register, at) => (registers[register] = args[at]));
  fill(inputs.receiver, receiver);
  fill(inputs.newTarget, newTarget);
  fill(inputs.callee, callee);
  fill(inputs.home, home);
  if (inputs.rest !== NO_REGISTER)
    fill(inputs.rest, makeRest(args.slice(inputs.parameters.length)));
  if (inputs.arguments !== NO_REGISTER) fill(inputs.arguments, makeArguments());
}

/** `caller` is the path's own frame, unless the call is the outermost of a procedure. */
export function enter(
  path: Path,
  unfolding: Unfolding,
  operands: readonly Value[],
  caller: Frame | undefined,
  depth: number,
): void {
  const { routine, call, continuation } = unfolding;
  const { inputs, names, isHosted } = routine;
  path.activation = {
    routine,
    caller,
    depth,
    // The error of an async function becomes a promise.
    isCaught: caller !== undefined && (routine.isAsync || path.isCaught),
    isConditional: path.weight < 1,
    isPastLateTest: continuation?.origin!.isPastLateTest,
    share: caller ? path.share : 1,
    operands: continuation?.origin!.operands ?? operands,
    firstId: continuation?.origin!.firstId ?? path.job.nextId,
    // The code to specialize has no lines of its own where the runtime has made it.
    place:
      caller && (isHosted || !routine.unit.path)
        ? path.place
        : placeIn(routine.unit, routine.definition),
  };
  path.pc = 0;
  path.weight = 1;
  const registers = (path.registers = new Array<Value>(names.length).fill(undefined));
  path.job.budget.steps += names.length >> 5;
  const { args } = call;
  if (continuation) {
    const point = continuation.detail as Pause;
    const values = valuesAfter(point, path.contentsOf(continuation).values, args[0]);
    path.pc = point.pc + 1;
    return liveBefore(routine, path.pc).forEach(
      (register, at) => (registers[register] = values[at]),
    );
  }
  if ((!caller || !isAlwaysStrict(routine)) && dependsOnMode(path, routine, call.receiver))
    relyOnStrictness(path);
  if (!isHosted && path.job.mode === "compile")
    inputs.parameters.forEach((register, at) => nameValue(path, args[at], names[register]!));
  const more = routine.exposesCallee ? { callee: call.callee } : undefined;
  const makeArguments = () => path.create("arguments", Object.prototype, args, undefined, more);
  fillInputs(registers, unfolding, call, (rest) => createArray(path, rest), makeArguments);
}

export const samplesOf = ({ lessons }: Job, identity: unknown): Path["samples"] =>
  Array.from(lessons.experience.samples.get(identity) ?? []);

/** The path into a closure that has got out. All that it is called with is late. */
export function enterClosure(job: Job, procedure: Procedure): Path {
  const { routine, parameters, outer } = procedure;
  const { cells, heap } = job.unwritten.get(procedure)!;
  const path = Object.assign(new Path(job, procedure, procedure.entry), { heap });
  const { inputs, names, definition } = routine;
  path.samples = samplesOf(job, routine);
  function parameter(register: number, types: number = Type.ANY): Late {
    const late = path.late(names[register], types);
    late.cause = { reason: "it is a parameter", place: "", from: [] };
    return late;
  }
  const args = inputs.parameters.map((register) => parameter(register));
  const unfolding = new Unfolding(routine, cells, new Call(undefined, undefined, args));
  enter(path, unfolding, [undefined, undefined, ...cells, ...args], undefined, 0);

  // The first default value settles the function's `length`.
  const length = definition.children[1]!.children.findIndex(({ kind }) => kind === "default");
  args.forEach(({ node: variable }, at) =>
    parameters.push(at === length ? parent("default", variable, literal(undefined)) : variable),
  );
  if (inputs.rest !== NO_REGISTER) {
    const rest = (path.registers[inputs.rest] = parameter(inputs.rest, Type.ARRAY));
    parameters.push(parent("spread", rest.node));
  }
  const implicit = {
    this: inputs.receiver,
    arguments: inputs.arguments,
    "new.target": inputs.newTarget,
  };
  for (const [name, register] of Object.entries(implicit))
    if (register !== NO_REGISTER)
      path.registers[register] = emit(path, node("text", name), Impact.READ);
  // A test that forces exits must not close the gate, and linked code has one of its own.
  if (outer!.kind === "root" && !job.switches.forcesExit && !job.ledger) {
    // Learned code may unfold a closure among the inputs, and so need more of them than an exit does.
    const bare = exitFrom(path, false);
    const exit = { ...bare, args: Array.from(new Set([...bare.args, ...procedure.inputs])) };
    const given = [...inputs.parameters, inputs.rest, ...Object.values(implicit)];
    const variables = new Map(
      given.flatMap((at) => (at === NO_REGISTER ? [] : [[at, (path.registers[at] as Late).node]])),
    );
    procedure.entrance = {
      routine,
      cells,
      heap,
      waits: job.lessons.waits,
      nextId: job.nextId,
      args: exit.args,
      variables,
    };
    path.block.steps.push({
      kind: "guard",
      fails: literal(false),
      exit,
      isRescued: false,
      isBypass: true,
    });
  }
  return path;
}

/** The path into a new procedure that takes what a function's first line passes on. */
export function enterAgain(job: Job, entrance: Entrance): Path {
  const { routine, args, variables } = entrance;
  job.nextId = entrance.nextId;
  job.isLearning = true;
  const procedure = createProcedure("learned", routine, job.names.variable("seen"));
  procedure.entrance = entrance;
  const path = Object.assign(new Path(job, procedure, procedure.entry), { heap: entrance.heap });
  const signature = new Signature(path, new Allocator(path));
  const cells = entrance.cells.map((cell) => signature.pass(cell, "cell"));
  path.heap = signature.heap;
  const lates = new Map(signature.args.map((old, at) => [old, signature.inputs[at]!]));
  for (const late of lates.values()) {
    // These name variables of the old code.
    late.cause = undefined;
    if (late.cell?.variable) late.cell = { isSet: false };
  }
  enter(
    path,
    new Unfolding(routine, cells, new Call(undefined, undefined, [])),
    [undefined, undefined, ...cells],
    undefined,
    0,
  );
  for (const [register, old] of variables) {
    const types = register === routine.inputs.rest ? Type.ARRAY : Type.ANY;
    lates.set(old, (path.registers[register] = path.late(routine.names[register], types)));
  }
  path.samples = samplesOf(job, routine);
  procedure.parameters.push(...args.map((old) => lates.get(old)!.node));
  return path;
}

/** Gives a variant for the call, the code of its inputs, and if it is new the path into it. Without `samples` it takes all of the callee's. */
export function enterVariant(
  path: Path,
  unfolding: Unfolding,
  repeated: Activation | undefined,
  samples: Samples,
) {
  const { job } = path;
  const { routine, call, home } = unfolding;
  const signature = new Signature(path, new Allocator(path));
  const first = operandsOf(path, unfolding).length - call.args.length;
  function pass(value: Value, index: number, name: string): Value {
    const position = positionOfOperand(unfolding, index);
    const isFresh = value instanceof Temporary && value.id >= (repeated?.firstId ?? Infinity);
    const changes =
      repeated && !(value instanceof Temporary) && !Object.is(value, repeated.operands[index]);
    const isText = isComputedText(path, value) && !job.lessons.keepsApart(position);
    if (value instanceof Late || !(isFresh || changes || isText))
      return signature.pass(value, name);
    const reason = "it keeps changing in a recursion";
    return signature.passLate(value, name, { reason, place: path.place, from: [], position });
  }
  const callee =
    call.callee instanceof Temporary ? undefined : signature.pass(call.callee, "callee");
  const cells = unfolding.cells.map((cell) => signature.pass(cell, "cell"));
  const receiver =
    routine.inputs.receiver === NO_REGISTER ? undefined : pass(call.receiver, 1, "self");
  const newTarget = signature.pass(call.newTarget, "newTarget");
  const args = call.args.map((arg, at) =>
    pass(arg, first + at, routine.names[routine.inputs.parameters[at]!] ?? ""),
  );
  signature.key += keyOfSamples(path, samples);
  const [procedure, isNew] = signature.procedureFor("variant", routine);
  if (!isNew) return { procedure, args: signature.args };

  procedure.name = String(path.instruction.detail);
  const start = Object.assign(new Path(job, procedure, procedure.entry), { heap: signature.heap });
  start.samples = samples.length ? samples : samplesOf(job, unfolding.identity);
  const inside = new Unfolding(
    routine,
    cells,
    new Call(callee ?? call.callee, receiver, args, newTarget),
    home,
  );
  enter(start, inside, operandsOf(start, inside), undefined, path.activation.depth + 1);
  return { procedure, args: signature.args, start };
}
