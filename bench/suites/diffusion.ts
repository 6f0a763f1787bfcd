/** Chunked scans on one and two threads beside the plain loop, with their work and depth. */
import { deepStrictEqual } from "node:assert";
import brackets, { CLOSERS } from "../../examples/fused-streams/brackets.ts";
import type { ChunkedScan } from "../../examples/fused-streams/index.ts";
import { chunksFor, startThreads } from "../../examples/fused-streams/threads.ts";
import digests, * as digesting from "../diffusion/digests.ts";
import matrices, * as multiplying from "../diffusion/matrices.ts";
import { mapValues } from "../map-values.ts";
import { randomBelow } from "../random.ts";
import { duration, factor, ratio, table } from "../report.ts";
import { median } from "../samples.ts";

const [ROUNDS, CORES] = [15, 16];

type Columns = Record<string, Uint8Array | Int32Array>;

const random = randomBelow(30);

const sharedBytes = (length: number): Uint8Array => new Uint8Array(new SharedArrayBuffer(length));

/** Matched, with a bracket in about every third place. */
function nestedText(length: number): Uint8Array {
  const [text, awaited] = [sharedBytes(length), [] as number[]];
  for (let at = 0; at < length; at++) {
    const [choice, room] = [random(18), length - at - awaited.length];
    if (awaited.length && (choice < 3 || !room)) text[at] = awaited.pop()!;
    else if (choice > 14 && room > 1) {
      text[at] = "([{".charCodeAt(choice - 15);
      awaited.push(")]}".charCodeAt(choice - 15));
    } else text[at] = 97 + choice;
  }
  return text;
}

function matchesWithStack({ text }: { text: Uint8Array }): boolean {
  const awaited: number[] = [];
  for (let at = 0; at < text.length; at++) {
    const closer = CLOSERS[text[at]!]!;
    if (closer > 0) awaited.push(closer);
    else if (closer < 0 && awaited.pop() !== text[at]) return false;
  }
  return !awaited.length;
}

function numbers(length: number): multiplying.Columns {
  const input = sharedBytes(length);
  for (let at = 0; at < length; at++) input[at] = random(256);
  return { input, output: new Int32Array(new SharedArrayBuffer(4 * length)) };
}

async function compare<C extends Columns, T, R>(
  name: string,
  path: string,
  scan: ChunkedScan<C, T, R>,
  loop: (columns: C) => R,
  columns: C,
): Promise<Record<string, string>> {
  const module = new URL(path, import.meta.url);
  const [one, two] = [
    await startThreads<C, T, R>(module, 1),
    await startThreads<C, T, R>(module, 2),
  ];
  const expected = [loop(columns), columns.output?.slice()];
  for (const threads of [one, two]) {
    columns.output?.fill(0);
    deepStrictEqual([(await threads.scan(columns))[0], columns.output], expected);
  }
  const empty = mapValues(columns as Columns, (array) => array.subarray(0, 0)) as C;
  const tasks = {
    loop: () => loop(columns),
    one: () => one.scan(columns),
    two: () => two.scan(columns),
    total: () => scan.total(columns),
    finish: () => scan.finish(columns, scan.unit()),
    messages: () => one.scan(empty),
  };
  // `takeTurns` cannot await. The first rounds warm up.
  const times = mapValues(tasks, (): number[] => []);
  for (let round = -3; round < ROUNDS; round++)
    for (const [key, task] of Object.entries(tasks)) {
      const start = performance.now();
      await task();
      if (round >= 0) times[key as keyof typeof tasks].push(1e6 * (performance.now() - start));
    }
  await Promise.all([one.close(), two.close()]);

  // At worst each chunk is totalled and finished, and the main thread handles both messages in turn.
  const work = median(times.total) + median(times.finish);
  const message = median(times.messages) / chunksFor(1);
  const depth = work / chunksFor(CORES) + 2 * chunksFor(CORES) * message;
  return {
    scan: name,
    loop: duration(times.loop),
    "one thread": ratio(times.loop, times.one),
    "two threads": ratio(times.loop, times.two),
    work: duration([work]),
    depth: duration([depth]),
    [`${CORES} cores, estimated`]: factor(median(times.loop) / (work / CORES + depth)),
  };
}

table("Diffusion: speed-up over the plain loop", [
  await compare(
    "brackets, 32 MB",
    "../../examples/fused-streams/brackets.ts",
    brackets,
    matchesWithStack,
    { text: nestedText(32e6) },
  ),
  await compare(
    "costly visits",
    "../diffusion/digests.ts",
    digests,
    digesting.loop,
    numbers(400_000),
  ),
  await compare(
    "costly accumulator",
    "../diffusion/matrices.ts",
    matrices,
    multiplying.loop,
    numbers(400_000),
  ),
]);
