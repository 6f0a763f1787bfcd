/** Forks a path on a late value. */
import { continuesLoop } from "../lower/liveness.ts";
import { binary, callGlobal, Impact } from "../residual/code.ts";
import type { Path } from "../state/path.ts";
import { waysAt, Way } from "../state/samples.ts";
import { Type, typeOfEarly } from "../state/types.ts";
import type { Late, Value } from "../state/values.ts";
import { codeOfEarly, emit, exitHere, forkOn } from "./emit.ts";
import { partition, varies } from "./lanes.ts";
import type { Pass } from "./loops.ts";

function record({ job, samples: [sample], pc }: Path, ways: number): void {
  if (job.mode === "sample") sample?.ways.set(pc, ways | (sample.ways.get(pc) ?? 0));
}

/** Gives the paths that go on, unless the test is early and the path itself does. */
export function branch(path: Path, test: Value, pass: Pass | undefined): Path[] | undefined {
  const { targets, detail: isLoopTest } = path.instruction;
  if (varies(test))
    return partition(path, (lane) => Boolean(test.lanes![lane])).map(
      (group) => (branch(group, test.lanes![group.lanes[0]!], pass), group),
    );
  const truth = path.truthOf(test);
  if (truth !== undefined) {
    record(path, truth ? Way.YES : Way.NO);
    if (pass && !pass.hasEarlyTest)
      pass.hasEarlyTest = !continuesLoop(
        path.activation.routine,
        pass.loop,
        targets[truth ? 1 : 0]!.pc,
      );
    path.pc = targets[truth ? 0 : 1]!.pc;
    return undefined;
  }
  if (isLoopTest && !pass!.isKept) return ((pass!.hasLateTest = true), []);

  const usual = (test as Late).isUsuallyTrue ? Way.YES : Way.BOTH;
  const ways = (path.job.mode === "compile" && waysAt(path.samples, path.pc)) || usual;
  record(path, ways);
  const { weight } = path;
  return [forkOn(path, test as Late), path].filter((arm, index) => {
    arm.pc = targets[index]!.pc;
    const isCompiled = ways & (index ? Way.NO : Way.YES);
    if (!isCompiled) exitHere(arm);
    // A recursion ends by its own tests, and not by those that only guard a hosted fast path.
    else if (ways !== Way.BOTH && usual !== Way.BOTH) arm.weight = weight;
    return isCompiled;
  });
}

/** Gives a path for each of the value's choices, on which it is early. */
export function split(path: Path, late: Late): Path[] {
  if (late.lanes) return partition(path, (lane) => late.lanes![lane]);
  const { values, areAll } = late.choices!;
  const possible = values.filter((value) => typeOfEarly(value) & path.typesOf(late));
  const paths = possible.map((value, index) => {
    let known = path;
    if (!areAll || index < possible.length - 1) {
      const operands = [late.node, codeOfEarly(path, value)] as const;
      const code =
        value === value ? binary("===", ...operands) : callGlobal("Object.is", ...operands);
      known = forkOn(path, emit(path, code, Impact.PURE, Type.BOOLEAN));
    }
    known.know(late, value);
    return known;
  });
  if (!areAll || !possible.length) exitHere(path);
  return paths;
}
