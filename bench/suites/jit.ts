/**
 * The experiment of Aktemur's tables 2.4 to 2.7, on the schema-less serializer. Every timing starts
 * with a new serializer, so it includes generating code and V8's warming of it.
 */
import assert from "node:assert/strict";
import { jit, run } from "staged-js";
import type { WriteObject } from "../../examples/serializer/learn.ts";
import { schemaless, withPolicy, type Strategies } from "../../examples/serializer/schemaless.ts";
import { compileAnew } from "../compile-anew.ts";
import { mapValues } from "../map-values.ts";
import { measure } from "../measure.ts";
import { duration, ratio, table } from "../report.ts";
import type { Samples } from "../samples.ts";
import { dummies, mixedObjects } from "../serializer/shaped-data.ts";

compileAnew();

type CreateWriter = () => (value: unknown) => string | undefined;

/** Decides at the first object of each shape. Its bare `Map` neither counts nor bounds anything. */
const generateIf =
  (isWorthIt: (keys: readonly string[]) => boolean) =>
  ({ key, generate, generic }: Strategies): WriteObject => {
    const writers = new Map<number, WriteObject>();
    return (object, keys, depth) => {
      const shape = key(object, keys, depth);
      let write = writers.get(shape);
      if (!write) {
        write = isWorthIt(keys) ? run(generate(shape, object, keys, depth)) : generic;
        writers.set(shape, write);
      }
      return write(object, keys, depth);
    };
  };

const POLICIES = {
  never: () => withPolicy(({ generic }) => generic).stringify,
  always: () => withPolicy(generateIf(() => true)).stringify,
  jit: () => schemaless().stringify,
};

/** The time to write each object as a message of its own, `passes` times over. */
function race<Name extends string>(
  writers: Record<Name, CreateWriter>,
  objects: readonly object[],
  passes: number,
  rounds = 11,
): Record<Name, Samples> {
  const expected = JSON.stringify(objects);
  const tasks = mapValues(writers, (create, name) => {
    assert(create()(objects) === expected, `${name} differs from JSON.stringify`);
    function task(): number {
      const write = create();
      let bytes = 0;
      for (let pass = 0; pass < passes; pass++)
        for (const object of objects) bytes += Buffer.byteLength(write(object)!);
      return bytes;
    }
    return task;
  });
  return measure(tasks, { rounds });
}

const countOf = (objects: readonly object[], passes: number): string =>
  (passes * objects.length).toLocaleString("en");

function comparePolicies(objects: readonly object[], passes: number) {
  const { never, always, jit } = race(POLICIES, objects, passes);
  return {
    objects: countOf(objects, passes),
    never: duration(never),
    always: duration(always),
    jit: duration(jit),
    "never ÷ jit": ratio(never, jit),
    "always ÷ jit": ratio(always, jit),
  };
}

/** The thesis writes its data from one to nine times. */
const MOST_PASSES = 9;
const mixed = mixedObjects();

table(
  "jit: 66 shapes, spread as in the thesis (table 2.4)",
  [1, MOST_PASSES, 3 * MOST_PASSES].map((passes) => comparePolicies(mixed, passes)),
);
table("jit: 66 shapes, each a third as common as the one before", [
  comparePolicies(mixedObjects(100_000, 1 / 3), 1),
]);

const counts = new Map<string, number>();
for (const keys of mixed.map((object) => Object.keys(object).join()))
  counts.set(keys, (counts.get(keys) ?? 0) + 1);

function compareAt(threshold: number, passes: number) {
  const isCommon = (keys: readonly string[]): boolean =>
    counts.get(keys.join())! * passes >= threshold;
  const writers = {
    never: POLICIES.never,
    "counts known beforehand": () => withPolicy(generateIf(isCommon)).stringify,
    jit: () => schemaless({ threshold }).stringify,
    "jit without generic": () =>
      withPolicy(({ key, generate }) => jit({ key, generate, threshold })).stringify,
  };
  const { never, ...others } = race(writers, mixed, passes, 5);
  const gains = Object.entries(others).map(([name, time]) => [name, ratio(never, time)]);
  return { objects: countOf(mixed, passes), threshold, ...Object.fromEntries(gains) };
}
table(
  "jit: speed-up over never generating, by threshold (tables 2.5 and 2.6)",
  [1, MOST_PASSES].flatMap((passes) =>
    [10, 100, 1000, 10_000].map((threshold) => compareAt(threshold, passes)),
  ),
);

table(
  "jit: uniform data (table 2.7)",
  [1000, 5000, 15_000].map((count) => comparePolicies(dummies(count), 1)),
);
