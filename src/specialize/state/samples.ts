/**
 * What the examples did, as a tree with a node for each call and for each pass of a loop.
 *
 * One test of the source is so told apart by where it runs: a schema's optional key is sometimes
 * missing, but the same test never fails for a required one.
 */
import { entry } from "../../tree/memo.ts";
import { hasTraps } from "../hosted/hints.ts";

/** The ways that a test went, as bits. */
export const Way = { YES: 1, NO: 2, BOTH: 3 } as const;

/** Stands among the values met for one that is not worth a test, or that belongs to an argument. */
export const OTHER: unique symbol = /*#__PURE__*/ Symbol("other");

const MAX_MET = 8;
const MAX_COMPARED = 3;
const TOO_MANY: readonly unknown[] = [OTHER];

export class Sample {
  /** All three are by the position of the instruction. */
  readonly ways = new Map<number, number>();
  readonly met = new Map<number, readonly unknown[]>();
  /** Then by the callee, or by the number of the pass. */
  children: Map<number, Map<unknown, Sample>> | undefined;

  /** Gives whether that is news. */
  go(pc: number, ways: number): boolean {
    const before = this.ways.get(pc) ?? 0;
    return before !== (before | ways) && Boolean(this.ways.set(pc, before | ways));
  }

  /** Gives whether that is news. */
  meet(at: number, value: unknown): boolean {
    const before = this.met.get(at) ?? [];
    if (before === TOO_MANY || before.includes(value)) return false;
    this.met.set(at, value === OTHER || before.length === MAX_MET ? TOO_MANY : [...before, value]);
    return true;
  }

  childFor(pc: number, key: unknown): Sample {
    const children = entry(
      (this.children ??= new Map<number, Map<unknown, Sample>>()),
      pc,
      () => new Map(),
    );
    return entry(children, key, () => new Sample());
  }
}

/** Those that correspond to a point of the residual code. A loop that is kept has one for each pass. */
export type Samples = readonly Sample[];

/** The key of a loop's passes that were not counted, since the loop was kept or is long. */
export const ANY_PASS = -1;
const COUNTED_PASSES = 64;

/** The samples for a call or a pass. While examples run, there is one, which is made if need be. */
export function descend(samples: Samples, pc: number, key: unknown, isRecording: boolean): Samples {
  if (!samples.length) return samples;
  if (isRecording)
    return [
      samples[0]!.childFor(pc, typeof key === "number" && key >= COUNTED_PASSES ? ANY_PASS : key),
    ];
  const found: Sample[] = [];
  for (const sample of samples) {
    const children = sample.children?.get(pc);
    if (key === ANY_PASS) children?.forEach((child) => found.push(child));
    else if (children) found.push(children.get(key)!, children.get(ANY_PASS)!);
  }
  return found.filter(Boolean);
}

/** Zero if no example came here. */
export const waysAt = (samples: Samples, pc: number): number =>
  samples.reduce((ways, sample) => ways | (sample.ways.get(pc) ?? 0), 0);

/** Empty if no example came here, and nothing if the values are not worth a test each. */
export function metAt(samples: Samples, at: number): readonly unknown[] | undefined {
  const all: unknown[] = [];
  for (const { met } of samples)
    for (const value of met.get(at) ?? [])
      if (!all.includes(value) && (value === OTHER || all.push(value) > MAX_MET)) return undefined;
  // Even to ask what kind of value it is would run a trap.
  return all.some(hasTraps) ? undefined : all;
}

/** Whether at some instruction each has always met one early object, and the two are not the same. */
function differInProgram(first: Sample, second: Sample, depth = 0): boolean {
  const soleObject = (met: readonly unknown[] = []): unknown =>
    met.length === 1 && typeof met[0] === "object" && met[0];
  for (const [at, met] of first.met) {
    const [one, other] = [soleObject(met), soleObject(second.met.get(at))];
    if (one && other && one !== other) return true;
  }
  for (const [pc, children] of depth < MAX_COMPARED ? (first.children ?? []) : [])
    for (const [key, child] of children) {
      const twin = second.children?.get(pc)?.get(key);
      if (twin && differInProgram(child, twin, depth + 1)) return true;
    }
  return false;
}

/**
 * Whether the loop always took as many passes, each with early data of its own. Then what it goes through
 * is most likely a part of the program, which has only become late, as in a cache.
 */
export function goesThroughProgram(samples: Samples, head: number): boolean {
  return (
    metAt(samples, ~head)?.length === 1 &&
    samples.some(({ children }) => {
      const [first, second] = [0, 1].map((pass) => children?.get(head)?.get(pass));
      return first && second && differInProgram(first, second);
    })
  );
}
