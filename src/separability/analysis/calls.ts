/** Calls, whatever the callee turns out to be. */
import type { File } from "../imports/files.ts";
import { suppliersOf } from "../imports/suppliers.ts";
import { callClosure } from "./invocations.ts";
import { Pool } from "./pools.ts";
import { callUnknown, hasOwnMethod } from "./foreign.ts";
import { basesFor, lookUp, read } from "./heap.ts";
import { callAnyValue, collectionMethod, functionMethod } from "./methods.ts";
import {
  ANY,
  ANY_METHOD,
  isThing,
  PROTOTYPES,
  type Call,
  type Class,
  type Key,
  type Site,
  type Value,
  type Values,
} from "./model.ts";
import { allocate, poolOf, field, flatMap, union } from "./values.ts";

function initialize(site: Site, type: Class, call: Call, seen: Set<Value>): void {
  const { receiver } = call;
  if (!site.contour.isInside) type.instances.include(receiver);
  for (const initializer of type.fieldInitializers)
    callClosure(site, initializer, { receiver, args: [], result: poolOf(site) });
  if (type.initializer) callClosure(site, type.initializer, call);
  else invoke(site, type.superclass, call, seen);
}

export function invoke(site: Site, callees: Values, call: Call, seen = new Set<Value>()): void {
  callees.watch((callee) => {
    if (seen.has(callee)) return;
    seen.add(callee);
    if (callee.kind === "function") callClosure(site, callee, call);
    else if (callee.kind === "class") initialize(site, callee, call, seen);
    else if (callee.kind === "unknown") callUnknown(site, callee, call);
    else if (callee.kind === "builtin") callee.model(site, call);
  });
}

/** Calls, and gives the result. */
export function apply(
  site: Site,
  callees: Values,
  args: readonly Values[],
  receiver = site.contour.world.nothing,
): Values {
  const result = poolOf(site);
  invoke(site, callees, { receiver, args, result });
  return result;
}

export function construct(site: Site, callees: Values, call: Call): void {
  const instance = allocate(site, "object");
  const receiver = poolOf(site);
  callees.watch((callee) => {
    if (callee.kind !== "class" && callee.kind !== "function") return;
    field(site, instance, PROTOTYPES).include(field(site, callee, "prototype"));
    receiver.add(instance);
    call.result.add(instance);
  });
  invoke(site, callees, { ...call, receiver, isNew: true });
}

const methodsIn = ({ contour }: Site, file: File, key: Key): Values | undefined =>
  contour.world.files.get(file)?.methods.get(key);

/** Those of the other files that the call's file imports from, or that its first caller does. */
function methodsInSight(site: Site, key: Key): (Values | undefined)[] {
  const { world, file, startedIn } = site.contour;
  const { project } = world;
  const files = new Set([
    startedIn,
    ...suppliersOf(project, startedIn),
    ...suppliersOf(project, file),
  ]);
  files.delete(file);
  return [...files].map((other) => methodsIn(site, other, key));
}

/** The method of a value that has no source. */
function methodOf(site: Site, holder: Value, key: Key, call: Call): Value | Values | undefined {
  const { stranger, opaque } = site.contour.world;
  switch (holder.kind) {
    case "function":
    case "builtin":
      return functionMethod(key);
    case "array":
    case "set":
    case "map":
      // The stranger is for when an unknown object was taken for an array, and this is its result.
      return collectionMethod(key) ?? (key === ANY ? lookUp(site, holder, key) : stranger);
    case "unknown": {
      const standard = functionMethod(key) ?? collectionMethod(key, call);
      if (standard && !hasOwnMethod(site, holder, key)) return standard;
      if ((holder.origin.from !== "caller" && holder !== opaque) || key === ANY)
        return lookUp(site, holder, key);
      // A caller's object is taken for an instance of the classes in sight that have this method.
      const own = methodsIn(site, site.contour.file, key);
      return union(site, [own ?? lookUp(site, holder, key), ...methodsInSight(site, key)]);
    }
  }
}

/** Calls a method of `holders`, which are the receivers themselves unless the call is on `super`. */
export function callMethod(site: Site, key: Key, call: Call, holders = call.receiver): void {
  const callees = poolOf(site);

  /** Gives false for an ordinary object, which has its methods in its fields. */
  function addBuiltIn(holder: Value): boolean {
    const method = methodOf(site, holder, key, call);
    if (method instanceof Pool) callees.include(method);
    else if (method) callees.add(method);
    return method !== undefined;
  }

  const ordinary = flatMap(site, holders, (holder) => !addBuiltIn(holder) && holder);
  flatMap(site, ordinary, (holder) => isThing(holder) && basesFor(site, holder, key)).watch(
    addBuiltIn,
  );
  invoke(site, callees.include(read(site, ordinary, key === ANY ? ANY_METHOD : key)), call);
  callAnyValue(site, key, call);
}
