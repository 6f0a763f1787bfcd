/**
 * The evaluator's control: it takes paths through routines, and unfolds their calls.
 *
 * Of the paths in one call, the one furthest behind always goes next. All jumps but a loop's go
 * forward, so all the paths that meet at an instruction are there before any goes on.
 */
import { propertyOf } from "../link/probes.ts";
import { NO_REGISTER, type Instruction, type Loop } from "../lower/instructions.ts";
import { arrayOf, Impact } from "../residual/code.ts";
import { Block, hasExit, successorsOf, type Procedure } from "../residual/form.ts";
import { reversePostorder } from "../residual/graph.ts";
import { Restart } from "../state/lessons.ts";
import { RETURNED, THROWN, type Path } from "../state/path.ts";
import { descend } from "../state/samples.ts";
import { Type } from "../state/types.ts";
import { isEarly, Late, type Value } from "../state/values.ts";
import { lift } from "./allocate.ts";
import { branch, split } from "./branches.ts";
import { isUnmarked, keepCall, resolveCall, Unfolding } from "./callees.ts";
import { admit, emit, giveUp, remark } from "./emit.ts";
import { enter, enterVariant, nameValue, samplesOf } from "./entry.ts";
import { pause } from "./generators.ts";
import { onlyReads } from "./getters.ts";
import { expectValue, offerExit, writerOf } from "./guards.ts";
import { guessResult, meetResult } from "./guesses.ts";
import { runLoop, type Pass } from "./loops.ts";
import { mergeIfCheap } from "./meetings.ts";
import { perform, read } from "./operations.ts";
import { isAwaitedAtOnce, promiseOf } from "./promises.ts";
import { isOneOfObjects } from "./properties.ts";
import { callFromNowOn, findRepeated, isCalled, operandsOf, watchSize } from "./recursion.ts";
import { mayKnow, noteRoute } from "./reliance.ts";
import { Call, DECLINED, GetterRead, Request, Split, Throw } from "./requests.ts";

/** How many calls may be unfolded inside each other. Each takes over 3 KB of the host's stack, of 984 in Node. */
const MAX_DEPTH = 240;

/** How many paths may be at large in one call before a late value is no longer split. */
const MAX_PATHS = 64;

/** Code that the recorded calls have not run is seldom run at all, so learning writes only so much of it. */
const MAX_UNSAMPLED = 400;

const TRIVIAL_SIZE = 100;

/** The paths that go on, unless that is just the path itself. */
type Next = Path[] | undefined;

const isGuessed = ({ op, detail }: Instruction): boolean =>
  op === "get" || op === "call" || op === "await" || detail === "typeof";

function finish(path: Path, result: Value): undefined {
  const { routine } = path.activation;
  const { to } = path.instruction;
  if (path.job.mode === "sample" && isGuessed(path.instruction)) meetResult(path, result);
  path.pc++;
  if (to === NO_REGISTER) return;
  path.registers[to] = result;
  if (!routine.isHosted && path.job.mode === "compile") nameValue(path, result, routine.names[to]!);
}

function raise(path: Path, error: Value): undefined {
  const { handler } = path;
  if (handler) path.registers[path.activation.routine.thrown] = error;
  path.outcome = error;
  path.pc = handler ? handler.label.pc : THROWN;
}

function unfold(path: Path, unfolding: Unfolding, operands: readonly Value[]): Next {
  const { job, activation, pc, registers, weight, samples } = path;
  const { identity, routine } = unfolding;
  if (!routine.isHosted) path.block.unfolded++;
  enter(path, unfolding, operands, path.frame(true), activation.depth + 1);
  path.samples = descend(samples, pc, identity, job.mode === "sample");
  // A real call may have come here by other frames than the evaluator does.
  if (job.isLearning && !path.samples.length) path.samples = samplesOf(job, identity);
  if (job.mode === "compile" && (job.isLearning || samples.length) && !routine.isHosted) {
    job.followed.add(path.samples[0]);
    job.economizeIfBloated();
  }
  if (job.mode === "sample" && path.samples.length)
    job.lessons.experience.noteSample(identity, path.samples[0]!);
  const ended = run(path);
  ended.forEach((after, index) => {
    const hasThrown = after.pc === THROWN;
    after.activation = activation;
    after.pc = pc;
    after.registers = index === ended.length - 1 ? registers : registers.slice();
    after.weight *= weight;
    after.samples = samples;
    if (routine.isAsync) finish(after, promiseOf(after, after.outcome, hasThrown));
    else (hasThrown ? raise : finish)(after, after.outcome);
  });
  job.budget.steps += ended.length * (registers.length >> 5);
  return ended.length === 1 && ended[0] === path ? undefined : ended;
}

/** Unfolds the call, or else calls a variant or the original. */
function invoke(path: Path, unfolding: Unfolding): Next {
  const { job } = path;
  const { routine, call } = unfolding;
  const operands = operandsOf(path, unfolding);
  // A hosted function is small, and is what the loop around it needs in order to be kept.
  if (routine.isHosted && path.activation.depth < 2 * MAX_DEPTH)
    return unfold(path, unfolding, operands);
  if (job.hasSpent(1)) return finish(path, keepCall(path, call, "the budget has run out"));
  if (path.activation.depth >= MAX_DEPTH)
    return finish(path, keepCall(path, call, "it is too deep in other calls"));

  const isUnseen = job.isLearning && !job.lessons.experience.samples.has(unfolding.identity);
  if (isUnseen && job.unsampled > MAX_UNSAMPLED)
    return finish(path, keepCall(path, call, "no call was seen to come here"));

  if (unfolding.continuation) return unfold(path, unfolding, operands);
  const repeated = findRepeated(path, unfolding, operands);
  if (!repeated && (job.mode === "sample" || routine.isGenerator))
    return unfold(path, unfolding, operands);
  if (routine.isGenerator)
    return finish(path, keepCall(path, call, "it is a generator that recurs on late data"));
  const canUnfold = !routine.isAsync || isAwaitedAtOnce(path);
  const samples = job.lessons.isFrugal
    ? []
    : descend(path.samples, path.pc, unfolding.identity, false);
  if (!repeated && canUnfold && !isCalled(path, routine, operands, samples)) {
    const noteSize = watchSize(path, routine, operands, samples);
    const next = unfold(path, unfolding, operands);
    noteSize();
    return next;
  }
  if (job.mode === "sample") return finish(path, keepCall(path, call, ""));
  const unsplit = call.args.find(isOneOfObjects);
  if (unsplit) return split(path, unsplit);
  const { procedure, args, start } = enterVariant(
    path,
    unfolding,
    repeated,
    repeated ? [] : samples,
  );
  if (start) {
    if (repeated) callFromNowOn(start, routine, start.activation.operands);
    writeProcedure(start);
  }
  return finish(
    path,
    emit(path, arrayOf(args), Impact.EFFECT, procedure.types, "result", { procedure }),
  );
}

/** What a getter would give now, if finding that out takes no effect. */
function predict(path: Path, { call, datum, name }: GetterRead): Value {
  const { callee, receiver } = call;
  if (callee === undefined || writerOf(datum) !== undefined) return DECLINED;
  if (onlyReads(callee, receiver as object)) {
    try {
      const value = Reflect.apply(callee as () => unknown, receiver, []);
      noteRoute(path, propertyOf, receiver, name, value);
      return admit(path, value, name);
    } catch {
      return DECLINED;
    }
  }
  const { job, pc, written } = path;
  const { size, ledger } = job;
  const trusted = ledger?.facts.length ?? 0;
  const trial = path.fork(new Block());
  const [ended, other] = answer(
    trial,
    job.nextId,
    new Call(admit(path, callee, name), receiver, []),
  ) ?? [trial];
  job.size = size;
  // The guard runs the real getter, so what the trial has trusted only shows the way to its result.
  ledger?.routes.push(...ledger.facts.splice(trusted));
  const isPure = ended?.pc === pc + 1 && !other && ended.written === written;
  return isPure ? ended.registers[path.instruction.to] : DECLINED;
}

/** The getter itself runs at run time, as the guard's read. */
function readGetter(path: Path, request: GetterRead): Value {
  const value = predict(path, request);
  if (value !== DECLINED && isEarly(value) && mayKnow(path, value))
    return (expectValue(path, request.datum, request.read, value), value);
  const late = emit(path, request.read(), Impact.EFFECT, Type.ANY, request.name);
  path.block.readsCache = true;
  late.cause = { reason: "a getter gives it", place: path.place, from: [] };
  // A library's method may be behind a getter, which is then all that is seen of the library.
  if (isUnmarked(request.call.callee))
    remark(path, "call", String(request.name), "its getter is not marked", late);
  else remark(path, "value", String(request.name), late.cause.reason, late);
  return late;
}

/** Completes the path's instruction with what it has given. Late values from `firstId` on are its own. */
function answer(path: Path, firstId: number, given: Value): Next {
  let result = given;
  for (let handovers = 0; result instanceof Call; handovers++) {
    path.job.budget.steps++;
    result = resolveCall(path, result, handovers);
  }
  if (result instanceof Late && result.id >= firstId && isGuessed(path.instruction))
    guessResult(path, result);
  if (!(result instanceof Request)) return finish(path, result);
  if (result instanceof Throw) return raise(path, result.error);
  if (result instanceof Unfolding) return invoke(path, result);
  if (result instanceof GetterRead) return finish(path, readGetter(path, result));
  return split(path, (result as Split).late);
}

function step(path: Path, instruction: Instruction, pass: Pass | undefined): Next {
  const { op, operands } = instruction;
  switch (op) {
    case "jump":
      return void (path.pc = instruction.targets[0]!.pc);
    case "branch":
      return branch(path, read(path, operands[0]!), pass);
    case "loop":
      return runLoop(
        path,
        instruction.detail as Loop,
        (start, inner) => (start.pc++, run(start, inner)),
      );
    case "return":
      path.outcome = read(path, operands[0]!);
      path.endedAt = path.place;
      return void (path.pc = RETURNED);
    case "pause":
      path.outcome = pause(path, read(path, operands[0]!));
      return void (path.pc = RETURNED);
    case "throw":
      path.endedAt = path.place;
      return raise(path, read(path, operands[0]!));
    default:
      return answer(path, path.job.nextId, perform(path, instruction));
  }
}

/** Paths that are about to part or to end gain nothing by merging, and would lose what they know. */
function passesThrough(path: Path): boolean {
  const { op, operands } = path.instruction;
  if (op === "branch") return path.truthOf(read(path, operands[0]!)) !== undefined;
  return op === "jump" || op === "return";
}

/** Takes the path through its call, or through one pass of a loop. Gives the paths that leave that. */
export function run(start: Path, pass?: Pass): Path[] {
  const { job } = start;
  const { budget } = job;
  const { instructions, isHosted } = start.activation.routine;
  const first = pass ? pass.loop.head : -1;
  const last = pass ? pass.loop.last : Infinity;
  const isForced = job.switches.forcesExit && job.mode === "compile";
  const isCounted = !isHosted && job.mode === "compile";
  const left: Path[] = [];
  const ready = [start];
  let waiting: Path[] = [];

  function advance(path: Path): void {
    for (;;) {
      const { pc } = path;
      const instruction = instructions[pc]!;
      if (++budget.steps > budget.maxSteps || job.size > budget.maxSize) {
        job.shrinkIfHuge();
        if (job.hasSpent(2)) return giveUp(path, "the budget has run out");
      }
      if (budget.steps > job.deadline) {
        job.lessons.waits = true;
        throw new Restart();
      }
      if (isForced) offerExit(path);
      if (isCounted) path.block.instructions += path.share;
      const next = step(path, instruction, pass);
      if (next) {
        // After a split, the paths stay apart until they have made a call or met a jump.
        for (const after of next)
          if (after.pc === pc && instruction.op !== "loop" && ready.length < MAX_PATHS)
            ready.push(after);
          else if (after.pc === pc) giveUp(after, "a value has too many cases");
          else (after.pc <= first || after.pc > last ? left : waiting).push(after);
        return;
      }
      if (path.pc <= first || path.pc > last) return void left.push(path);
      const mayMeet = instruction.op === "call" || instructions[path.pc]!.joins;
      if (mayMeet && (waiting.length || ready.length)) return void waiting.push(path);
    }
  }

  for (;;) {
    while (ready.length) advance(ready.pop()!);
    if (!waiting.length || pass?.hasLateTest) return left;
    budget.steps += waiting.length >> 2;
    const nearest = waiting.reduce((least, { pc }) => Math.min(least, pc), Infinity);
    const meeting: Path[] = [];
    for (const path of waiting)
      if (path.pc === nearest) (passesThrough(path) ? ready : meeting).push(path);
    waiting = waiting.filter(({ pc }) => pc !== nearest);
    if (meeting.length) ready.push(...mergeIfCheap(meeting));
  }
}

/** Writes all the blocks of the path's procedure. */
export function writeProcedure(start: Path): void {
  const procedure: Procedure = start.procedure;
  const { size } = start.job;
  let types = 0;
  if (procedure.kind === "variant") start.block.unfolded++;
  for (const path of run(start)) {
    const kind = path.pc === RETURNED ? "return" : "throw";
    if (kind === "return") types |= path.typesOf(path.outcome);
    // A factory is seldom called again, so it would wait for ever.
    if (procedure.outer?.kind === "root" && path.is(path.outcome, Type.FUNCTION))
      path.job.deadline = Infinity;
    // Allocating the outcome asks for the place of an instruction.
    path.pc = procedure.routine.instructions.length - 1;
    const value = lift(path, path.outcome);
    path.block.end = { kind, value, place: path.endedAt };
  }
  const { entry } = procedure;
  const bypass = entry.steps.findIndex((one) => one.kind === "guard" && one.isBypass);
  const bypasses = bypass < 0 ? [] : entry.steps.splice(bypass, 1);
  const blocks = reversePostorder(entry, successorsOf);
  const exitsItself = blocks.some(hasExit);
  const calls = (block: Block): boolean =>
    block.steps.some((one) => one.kind === "operation" && one.procedure?.mayExit);
  procedure.mayExit = exitsItself || blocks.some(calls);
  // A few lines have nothing to learn, unless they read what may be a cache that is still empty.
  const isOpen = start.job.size - size > TRIVIAL_SIZE || blocks.some((block) => block.readsCache);
  const mayLearn = start.job.switches.learns && isOpen;
  if (procedure.mayExit || mayLearn) entry.steps.splice(bypass, 0, ...bypasses);
  // After an exit, the result may be anything.
  if (!exitsItself && !procedure.routine.isAsync) procedure.types = types || Type.ANY;
}
