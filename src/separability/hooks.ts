/**
 * Finds the functions that files out of sight may have left in the state of an imported file.
 *
 *     let hook;
 *     export const setHook = (f) => (hook = f);
 *     export const emit = (code) => hook(code);
 *
 * Whoever calls `setHook` meets no binder, so no check of that file would look at `f`.
 */
import type { Binding } from "../plugin/syntax/bindings.ts";
import { contextOf, forEachHome, local, readVariable } from "./analysis/contours.ts";
import { commonJsExports } from "./analysis/linking.ts";
import { SOURCES, isThing, type Contour, type Value, type World } from "./analysis/model.ts";
import { freeVariables } from "./free-variables.ts";
import { isCommonJs } from "./imports/exports.ts";

/** A variable or a field. */
interface Location {
  readonly members: readonly Value[];
  readonly isAssigned: boolean;
}

function variablesAt(contour: Contour, bindings: Iterable<Binding>): Location[] {
  const locations: Location[] = [];
  for (const binding of bindings) {
    const isAssigned = binding.references.some(({ isWrite }) => isWrite);
    forEachHome(contour, binding, (home) => {
      if (home)
        locations.push({ members: readVariable(contextOf(home), binding).members, isAssigned });
    });
  }
  return locations;
}

function locationsIn(value: Value, { storedInto }: World): Location[] {
  if (!isThing(value)) return [];
  const fields = [...value.fields.values()].map((values) => ({
    members: values.members,
    isAssigned: storedInto.has(values),
  }));
  if (value.kind !== "function") return fields;
  const { node, contour } = value;
  return [...fields, ...variablesAt(contour, freeVariables(node, contour.file.analysis))];
}

/** All the locations that can be reached from the given ones, those included. */
function reachedFrom(start: readonly Location[], world: World): Location[] {
  const locations = [...start];
  const seen = new Set<Value>();
  for (const { members } of locations) {
    for (const value of members) {
      if (seen.has(value)) continue;
      seen.add(value);
      for (const location of locationsIn(value, world)) locations.push(location);
    }
  }
  return locations;
}

/** Gives a test of whether a value is such a function, or was had from one. */
export function hookDetector(world: World): (callee: Value) => boolean {
  if (!world.unseenArguments.size) return () => false;
  const topLevel = [...world.files].flatMap(([file, { top, isChecked, isOpen }]) => {
    if (!isOpen || isChecked) return [];
    const exported = isCommonJs(file) ? commonJsExports(world, file) : local(top, "default");
    const variables = variablesAt(top, file.analysis.program.bindings.values());
    return [...variables, { members: exported.members, isAssigned: false }];
  });
  // A module has loaded before others call it, so only an assignment can put their values there.
  const assigned = reachedFrom(topLevel, world).filter(({ isAssigned }) => isAssigned);
  const kept = new Set(reachedFrom(assigned, world).flatMap(({ members }) => members));
  return (callee) => {
    const sources = new Set([callee]);
    for (const source of sources) {
      if (source.kind !== "unknown") continue;
      if (kept.has(source) && world.unseenArguments.has(source)) return true;
      for (const earlier of source.fields.get(SOURCES)?.members ?? []) sources.add(earlier);
    }
    return false;
  };
}
