/**
 * Tracks which global or import a value is a part of. Paths that cannot lead to a known function
 * are all made one, which keeps the number of values small.
 */
import { habitsOf, promiseOf } from "../imports/promises.ts";
import type { Imported } from "../imports/trust.ts";
import { isKnownGlobal, keepsNothing } from "./globals.ts";
import type { Context, Origin } from "./model.ts";

/** Modules can export each other in a circle. */
const MAX_PATH = 8;

const ELSEWHERE = ["?"];

export const SOME_GLOBAL: Origin = { from: "global", path: ELSEWHERE };

export function importOf({ contour }: Context, origin: Origin): Imported | undefined {
  const { project } = contour.world;
  if (origin.from === "import")
    return promiseOf(project, origin.specifier, origin.path, origin.importer);
  if (origin.from !== "mark") return undefined;
  const givesData = origin.givesData && origin.path.length === 1;
  return { kind: "separable", module: habitsOf(project, origin.filename), givesData };
}

/** The origin of a property, or with `"()"` of a result. It is the same object if nothing changes. */
export function extend(at: Context, origin: Origin, step: string): Origin {
  if (origin.from === "caller" || origin.path === ELSEWHERE) return origin;
  const longer = { ...origin, path: [...origin.path, step] };
  const lost = { ...origin, path: ELSEWHERE };
  if (origin.from === "global") {
    if (origin.path[0] === "globalThis")
      return step === "globalThis" ? origin : { ...origin, path: [step] };
    if (keepsNothing(origin.path)) return origin;
    return keepsNothing(longer.path) || isKnownGlobal(longer.path) ? longer : lost;
  }
  // An import that is never used need not be looked up.
  if (!origin.path.length) return longer;
  const { kind } = importOf(at, origin)!;
  if (kind === "separable")
    return origin.path.at(-1) === "()" ? origin : { ...origin, path: [...origin.path, "()"] };
  if (kind !== "container") return kind === "unmarked" ? lost : origin;
  return longer.path.length > MAX_PATH || importOf(at, longer)!.kind === "unmarked" ? lost : longer;
}
