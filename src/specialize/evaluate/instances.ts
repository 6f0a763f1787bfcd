/**
 * Chooses, for each prototype, between two ways to make its instances.
 *
 * A virtual instance costs nothing, but each method that it inherits must be checked by `inspect`,
 * which is slow. One that is allocated at once is read as the original reads it, and its `Shape` says
 * what to expect. That is cheap, and an engine can often do without the object after all.
 */
import { construct, Impact } from "../residual/code.ts";
import type { Job } from "../state/job.ts";
import type { Path } from "../state/path.ts";
import { madeBy } from "../state/recipes.ts";
import { Type } from "../state/types.ts";
import { Shape, type Value } from "../state/values.ts";
import { emit } from "./emit.ts";
import { constructorOf } from "./rebuilders.ts";

/** An inspection takes as long as so many reads and stores. */
const INSPECTION = 16;

export function createFrom(path: Path, prototype: object | null): Value {
  const { mode, lessons, names } = path.job;
  if (mode !== "compile" || !prototype || !lessons.experience.allocated.has(prototype))
    return path.create("object", prototype, []);
  const type = madeBy({ kind: "constructor", prototype }, constructorOf(prototype));
  const code = construct(names.reference(type, "Instance"));
  const instance = emit(path, code, Impact.PURE, Type.RECORD, "instance");
  instance.shape = new Shape(prototype);
  return instance;
}

/** After an attempt: gives whether the next one would allocate more instances. */
export function reviewInstances({ instances, lessons, switches }: Job): boolean {
  const costly = Array.from(instances).filter(
    ([prototype, { uses, inspections }]) =>
      inspections * INSPECTION > uses && !lessons.experience.allocated.has(prototype),
  );
  if (switches.keepsInstancesVirtual) return false;
  for (const [prototype] of costly) lessons.experience.allocated.add(prototype);
  return costly.length > 0;
}
