/** The ways that lead on from an early object, without running any code of the program. */
import { Outer } from "../../tree/marked.ts";
import { isWeakMap } from "../built-ins/collections.ts";
import { hasBrand, isStandard } from "../built-ins/standard.ts";
import { isOpaque } from "../evaluate/emit.ts";
import { isLinkable } from "../evaluate/reliance.ts";
import { isObject } from "../hosted/hints.ts";
import * as probes from "../link/probes.ts";
import { boundPartsOf, markOf } from "../source/marks.ts";
import type { Finding, Probe } from "../state/ledger.ts";

/** A link would take too long to count through a larger collection. */
const MAX_ENTRIES = 4096;

export const canExplore = (value: unknown): value is object =>
  isObject(value) && value !== globalThis && !isStandard(value) && !isOpaque(value);

/** `Map`, `Set` or `WeakMap`, if it is one. */
export function familyOf(value: unknown): object | undefined {
  if (value instanceof WeakMap) return isWeakMap(value) ? WeakMap : undefined;
  return [Map, Set].find((family) => value instanceof family && hasBrand(value, family, "size"));
}

function follow(probe: Probe, subject: object, key?: unknown): Finding[] {
  try {
    return [{ probe, subject, key, result: probe(subject as never, key as never) }];
  } catch {
    // A variable is in its dead zone.
    return [];
  }
}

/** A key that is a symbol or an object comes before what it leads to. */
export function dataEdgesOf(object: object): Finding[] {
  if (ArrayBuffer.isView(object)) return [];
  const edges = Object.getOwnPropertySymbols(object).flatMap((_, at) =>
    follow(probes.symbolAt, object, at),
  );
  for (const key of Reflect.ownKeys(object)) {
    const { get, set } = Object.getOwnPropertyDescriptor(object, key)!;
    edges.push(...follow(probes.propertyOf, object, key));
    if (get) edges.push(...follow(probes.getterOf, object, key));
    if (set) edges.push(...follow(probes.setterOf, object, key));
  }
  const family = familyOf(object);
  const keys =
    family === Map || family === Set ? (family as typeof Set).prototype.keys.call(object) : [];
  Array.from(keys)
    .slice(0, MAX_ENTRIES)
    .forEach((result, key) => {
      edges.push({ probe: probes.keyAt, subject: object, key, result });
      if (family === Map) edges.push(...follow(probes.entryOf, object, result));
    });
  return edges;
}

/** What a function is bound to, or closes over. */
function closureEdgesOf(callee: object): Finding[] {
  const parts = boundPartsOf(callee);
  if (parts) return parts.flatMap((_, at) => follow(probes.boundPartOf, callee, at));
  if (!isLinkable(callee)) return [];
  const { unit, getters } = markOf(callee)!;
  return Object.keys(getters).flatMap((name) => {
    const variable = unit.variables[Number(name)];
    const isPlain = variable?.kind !== "outer" || variable.slot !== Outer.AMBIENT;
    const key = variable ? Number(name) : name;
    return isPlain && variable?.name[0] !== "#" ? follow(probes.variableOf, callee, key) : [];
  });
}

export const edgesOf = (object: object): Finding[] => [
  ...dataEdgesOf(object),
  ...follow(Object.getPrototypeOf, object),
  ...closureEdgesOf(object),
];
