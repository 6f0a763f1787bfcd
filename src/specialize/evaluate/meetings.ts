/** Decides which of the paths that have come to one instruction merge, and which stay apart. */
import { entry } from "../../tree/memo.ts";
import type { Path } from "../state/path.ts";
import { isEarly, isEarlyObject, Late, Temporary, type Value } from "../state/values.ts";
import { callersValues, fieldsOf, liveRegisters, positionOf } from "./fields.ts";
import { continuationsOf } from "./generators.ts";
import { merge } from "./merge.ts";

/** The values that `early` needs, the states of generators, and the examples, for which paths must stay apart. */
function distinctionOf(path: Path): string {
  const { lessons } = path.job;
  const demanded = (lessons.keepsAnyApart ? fieldsOf(path) : [])
    .filter((field) => lessons.keepsApart(positionOf(path, field)))
    .map(({ value }) => path.resolve(value));
  demanded.push(...continuationsOf(path).map(({ detail }) => detail));
  return `${path.lanes[0]} ${demanded.map((value) => (isEarly(value) ? lessons.numberOf(value) : ""))}`;
}

const heldBy = (path: Path): Value[] => [
  ...liveRegisters(path).map((at) => path.registers[at]),
  ...callersValues(path),
];

/** Paths that hold different parts of the program have different work ahead, which a merge would make late. */
function programOf(path: Path): string {
  function numberOf(value: Value): number | string {
    if (isEarlyObject(value)) return path.job.lessons.numberOf(value);
    return value instanceof Late && value.choices?.values.some(isEarlyObject) ? "one of some" : "";
  }
  return heldBy(path)
    .map((value) => numberOf(path.resolve(value)))
    .join();
}

/** Paths on which this differs would have to allocate. Mostly the next few tests use those objects up. */
function layoutOf(path: Path): string {
  function describe(given: Value, depth: number): string {
    const value = path.resolve(given);
    if (!(value instanceof Temporary) || depth > 2) return "";
    const { values } = path.contentsOf(value);
    path.job.budget.steps += values.length >> 2;
    return `(${values.map((part) => describe(part, depth + 1))})`;
  }
  return heldBy(path)
    .map((value) => describe(value, 0))
    .join();
}

function groupBy(paths: readonly Path[], keyOf: (path: Path) => string): Path[][] {
  const groups = new Map<string, Path[]>();
  for (const path of paths) entry(groups, paths.length > 1 ? keyOf(path) : "", () => []).push(path);
  return Array.from(groups.values());
}

export const mergeAlike = (paths: readonly Path[]): Path[] =>
  groupBy(paths, distinctionOf).map(merge);

/** Each path that stays apart gets a copy of the code that follows, so there are limits to it. */
const MAX_PROGRAMS = 9;
const MAX_LAYOUTS = 4;
const MAX_COPIED = 16;

function byLayout(paths: Path[]): Path[][] {
  const isShort = ({ written, apartSince, samples }: Path): boolean =>
    samples.length > 0 && written - apartSince < MAX_COPIED;
  const groups = paths.every(isShort) ? groupBy(paths, layoutOf) : [];
  if (groups.length < 2 || groups.length > MAX_LAYOUTS) return [paths];
  for (const path of paths) path.apartSince = Math.min(path.apartSince, path.written);
  return groups;
}

/** The same, but paths stay apart for now where a merge would lose much. */
export function mergeIfCheap(paths: readonly Path[]): Path[] {
  const { job } = paths[0]!;
  if (paths.length === 1) paths[0]!.apartSince = Infinity;
  if (job.mode !== "compile" || job.lessons.isFrugal || job.hasSpent(0.5)) return mergeAlike(paths);
  return groupBy(paths, distinctionOf).flatMap((alike) => {
    const programs = groupBy(alike, programOf);
    return (programs.length > MAX_PROGRAMS ? [alike] : programs).flatMap(byLayout).map(merge);
  });
}
