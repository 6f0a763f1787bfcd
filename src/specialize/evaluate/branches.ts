/** Forks a path on a late value. */
import { continuesLoop, leadsToThrow } from "../lower/liveness.ts";
import { binary, callGlobal, Impact } from "../residual/code.ts";
import type { Path } from "../state/path.ts";
import { waysAt, Way } from "../state/samples.ts";
import { Type, typeOfEarly } from "../state/types.ts";
import { isEarly, type Late, type Value } from "../state/values.ts";
import { admit, assumptionAt, codeOfEarly, emit, exitHere, forkOn, isDoubted } from "./emit.ts";
import { partition, varies } from "./lanes.ts";
import type { Pass } from "./loops.ts";

/** The share of calls that go the only way that the examples went. */
const LIKELY = 0.999;

function record({ job, samples: [sample], pc }: Path, ways: number): void {
  if (job.mode === "sample") sample?.go(pc, ways);
}

/** For a test of which the samples know nothing. A function that learns will find out if it does throw. */
function usualWays(path: Path, test: Late): number {
  if (test.isUsuallyTrue) return Way.YES;
  const { job, activation, instruction } = path;
  if (!job.isLearning) return Way.BOTH;
  const [yes, no] = instruction.targets.map(({ pc }) => leadsToThrow(activation.routine, pc));
  return yes === no ? Way.BOTH : yes ? Way.NO : Way.YES;
}

/** Gives the paths that go on, unless the test is early and the path itself does. */
export function branch(path: Path, test: Value, pass: Pass | undefined): Path[] | undefined {
  const { targets, detail: tested } = path.instruction;
  if (varies(test))
    return partition(path, (lane) => Boolean(test.lanes![lane])).map(
      (group) => (branch(group, test.lanes![group.lanes[0]!], pass), group),
    );
  const truth = path.truthOf(test);
  if (truth !== undefined) {
    record(path, truth ? Way.YES : Way.NO);
    const [{ routine }, other] = [path.activation, targets[truth ? 1 : 0]!.pc];
    if (pass && !pass.hasEarlyTest)
      pass.hasEarlyTest =
        !continuesLoop(routine, pass.loop, other) && !leadsToThrow(routine, other);
    path.pc = targets[truth ? 0 : 1]!.pc;
    return undefined;
  }
  const sampled = path.job.mode === "compile" && waysAt(path.samples, path.pc);
  // A generator may go on in the middle of a loop, and so be in no pass of it.
  if (pass && !pass.isKept && pass.loop === tested) {
    const isForeseen = pass.followsSamples && sampled && sampled !== Way.BOTH && !isDoubted(path);
    if (!isForeseen) return ((pass.hasLateTest = true), []);
    pass.hasEarlyTest = true;
  }

  const usual = usualWays(path, test as Late);
  const ways = isDoubted(path) ? Way.BOTH : sampled || usual;
  const assumption = assumptionAt(path, "path");
  record(path, ways);
  const { weight } = path;
  // A few examples do not show how deep a recursion goes, so one under their tests must count as open.
  const isSure = path.job.isLearning || usual !== Way.BOTH;
  return [forkOn(path, test as Late), path].filter((arm, index) => {
    arm.pc = targets[index]!.pc;
    const isCompiled = ways & (index ? Way.NO : Way.YES);
    if (!isCompiled) exitHere(arm, assumption);
    else if (ways !== Way.BOTH) arm.weight = weight * (isSure ? 1 : LIKELY);
    return isCompiled;
  });
}

/** Gives a path for each of the value's choices, on which it is early. */
export function split(path: Path, late: Late): Path[] {
  if (late.lanes) return partition(path, (lane) => late.lanes![lane]);
  const { values, areAll } = late.choices!;
  const possible = values.filter(
    (value) => isEarly(admit(path, value, undefined)) && typeOfEarly(value) & path.typesOf(late),
  );
  const { weight } = path;
  const paths = possible.map((value, index) => {
    let known = path;
    if (!areAll || index < possible.length - 1) {
      const operands = [late.node, codeOfEarly(path, value)] as const;
      const isExact = value === value && (areAll || value !== 0);
      const code = isExact ? binary("===", ...operands) : callGlobal("Object.is", ...operands);
      known = forkOn(path, emit(path, code, Impact.PURE, Type.BOOLEAN));
    }
    known.know(late, value);
    known.weight = weight / possible.length;
    return known;
  });
  if (!areAll || !possible.length) exitHere(path, late.choices!.assumption);
  return paths;
}
