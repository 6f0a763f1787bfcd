/** Calls, whatever the callee turns out to be. */
import { callClosure } from "./activations.ts";
import { entry } from "../memo.ts";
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
import { allocate, cellOf, field, flatMap, unknown } from "./values.ts";

function initialize(site: Site, type: Class, call: Call, seen: Set<Value>): void {
  const { receiver } = call;
  if (!site.frame.isInside) type.instances.include(receiver);
  for (const initializer of type.fieldInitializers)
    callClosure(site, initializer, { receiver, args: [], result: cellOf(site) });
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
  receiver = site.frame.world.nothing,
): Values {
  const result = cellOf(site);
  invoke(site, callees, { receiver, args, result });
  return result;
}

export function construct(site: Site, callees: Values, call: Call): void {
  const instance = allocate(site, "object");
  const receiver = cellOf(site);
  callees.watch((callee) => {
    if (callee.kind !== "class" && callee.kind !== "function") return;
    field(site, instance, PROTOTYPES).include(field(site, callee, "prototype"));
    receiver.add(instance);
    call.result.add(instance);
  });
  invoke(site, callees, { ...call, receiver, isNew: true });
}

/** Calls a method of `holders`, which are the receivers themselves unless the call is on `super`. */
export function callMethod(site: Site, key: Key, call: Call, holders = call.receiver): void {
  const { world } = site.frame;
  const callees = cellOf(site);
  const stranger = unknown();

  /** Adds the method that a value without source has. Gives false for an ordinary object. */
  function addBuiltIn(holder: Value): boolean {
    const isUnknown = holder.kind === "unknown";
    const isCallable = isUnknown || holder.kind === "function" || holder.kind === "builtin";
    const isCollection = holder.kind === "array" || holder.kind === "set" || holder.kind === "map";
    const method =
      (isCallable && functionMethod(key)) ||
      ((isUnknown || isCollection) && collectionMethod(key, isUnknown ? call : undefined));
    if (method && !(isUnknown && hasOwnMethod(site, holder, key))) callees.add(method);
    else if (isUnknown || isCollection) {
      callees.include(lookUp(site, holder, key));
      // A method of an unknown object was taken for an array's, and this is its result.
      if (isCollection && key !== ANY) callees.add(stranger);
      else if (isUnknown && holder.origin.from === "caller" && key !== ANY)
        callees.include(entry(world.methods, key, () => cellOf(site)));
    } else return false;
    return true;
  }

  const ordinary = flatMap(site, holders, (holder) => !addBuiltIn(holder) && holder);
  flatMap(site, ordinary, (holder) => isThing(holder) && basesFor(site, holder, key)).watch(
    addBuiltIn,
  );
  invoke(site, callees.include(read(site, ordinary, key === ANY ? ANY_METHOD : key)), call);
  callAnyValue(site, key, call);
}
