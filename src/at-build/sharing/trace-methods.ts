/**
 * What a call of a method does. The receiver may be this module's object, a standard one, or one
 * that we cannot see, so each rule waits until the receiver is known to be of its kind.
 *
 *     a.find(test)      // calls `test` with the items of `a`, gives one of them, changes nothing
 */
import { has, property, Slot, Trait, type Cell } from "./cells.ts";
import {
  CALLS_BACK,
  CHANGES_RECEIVER,
  Gives,
  OUTPUT_METHOD,
  STORES_ARGUMENTS,
  USES_PATTERN,
} from "./known-names.ts";
import { Evidence, type Argument, type Site, type Trace } from "./trace.ts";

export interface Invocation {
  readonly site: Site;
  readonly args: Argument[];
  /** What it shows, if the callee is code that we cannot see. */
  readonly evidence: Evidence;
}

export interface MethodCall extends Invocation {
  readonly receiver: Cell;
  readonly name: string | undefined;
  /** Notes that the call changes its receiver, if that has one of the traits. */
  readonly changeReceiver: (traits: number) => void;
}

const MAY_BE_STANDARD = Trait.STANDARD | Trait.OPAQUE;

/** The value, or its items if it is a list. */
function flattened(trace: Trace, value: Cell): Cell {
  const result = trace.create();
  trace.when(value, Trait.OWN, () => trace.flow(value, result));
  trace.when(value, MAY_BE_STANDARD, () => trace.flow(trace.part(value, Slot.ITEMS), result));
  return result;
}

function standardResult(trace: Trace, call: MethodCall, name: string, items: Cell): Cell {
  const { receiver, args, site } = call;
  const values = args.map(({ cell }) => cell);
  const [first = trace.create(), second = trace.create()] = values;
  const callBack = (callback: Cell, ...cells: Cell[]): Cell => {
    const passed = cells.map((cell) => ({ cell }));
    const evidence = name === "forEach" ? Evidence.CALLED_FOR_EFFECT : call.evidence;
    return trace.call(callback, passed, site, evidence, second);
  };

  if (STORES_ARGUMENTS.test(name)) for (const value of values) trace.flow(value, items);
  if (USES_PATTERN.test(name)) {
    trace.advance(first, site);
    trace.calls.push({ cell: second, site });
  }
  if (name === "join") trace.inspections.push({ cell: receiver, site });
  const returned = CALLS_BACK.test(name) ? callBack(first, items, items, receiver) : trace.create();

  if (Gives.PRIMITIVE.test(name)) return trace.create();
  if (Gives.ITEM.test(name)) return items;
  if (Gives.RECEIVER.test(name)) return receiver;
  if (Gives.COPY.test(name)) return trace.list(items);
  if (Gives.ITERATOR.test(name)) {
    const iterator = trace.list(name === "entries" ? trace.list(items) : items);
    // It is a view of the receiver, and sees what is added later.
    trace.holds.push([iterator, receiver]);
    trace.mark(iterator, Trait.ADVANCES);
    return iterator;
  }
  if (name === "flat")
    return args.length ? trace.handOver([items]) : trace.list(flattened(trace, items));
  if (Gives.FLAT_COPY.test(name))
    return trace.list(items, ...values.flatMap((value) => [value, flattened(trace, value)]));
  if (name === "map") return trace.list(returned);
  if (name === "flatMap") return trace.list(flattened(trace, returned));
  if (name.startsWith("reduce")) {
    const total = trace.either(args.length > 1 ? second : items);
    trace.flow(callBack(first, total, items, trace.create(), receiver), total);
    return total;
  }
  if (/^(next|return|throw)$/.test(name)) return trace.list(items);

  // A promise and its value are one cell.
  for (const cell of values) trace.calls.push({ cell, site: trace.later(site) });
  const settled = trace.either(receiver, trace.thrown);
  return trace.either(receiver, ...values.map((callback) => callBack(callback, settled)));
}

export function traceMethod(trace: Trace, call: MethodCall): Cell {
  const { receiver, name, args, site, evidence } = call;
  const values = args.map(({ cell }) => cell);
  const result = trace.create();
  const callOwn = (): void => {
    const method = trace.part(receiver, property(name));
    trace.flow(trace.call(method, args, site, evidence, receiver), result);
  };
  const callUnseen = (): void => {
    const callee = trace.handOver([receiver]);
    trace.flow(trace.call(callee, args, site, evidence), result);
  };
  trace.runHooks(receiver, site);

  const isStandard = name !== undefined && Object.values(Gives).some((names) => names.test(name));
  if (!isStandard && !OUTPUT_METHOD.test(name ?? "")) {
    trace.when(receiver, Trait.OWN | Trait.OPAQUE, callOwn);
    // `handlers[kind]()` calls an item. With a name, it is a method that we do not know.
    trace.when(receiver, Trait.STANDARD, name === undefined ? callOwn : callUnseen);
    if (name === undefined) call.changeReceiver(Trait.STANDARD);
    return result;
  }

  // An opaque receiver is trusted to mean by these names what everyone does.
  trace.afterwards.push(() =>
    trace.when(receiver, Trait.OWN, () => {
      if (has(receiver, Trait.OPAQUE)) trace.calls.push({ cell: receiver, site });
      else callOwn();
    }),
  );
  const signs = isStandard ? Evidence.READ : evidence;
  trace.changes.push({ cell: receiver, site, evidence: signs, traits: Trait.OPAQUE });
  if (!isStandard) {
    for (const cell of values) trace.read(cell, site);
    trace.when(receiver, Trait.OPAQUE, () => trace.flow(receiver, result));
    return result;
  }

  const items = trace.create();
  const own = (): Cell => trace.part(receiver, Slot.ITEMS);
  trace.when(receiver, Trait.LIST | Trait.OPAQUE, () => trace.merge(items, own()));
  trace.when(receiver, Trait.MAP, () => trace.merge(items, trace.part(own(), Slot.ITEMS)));
  // It may be a library, as in `_.find(list, test)`, or keep a callback, as in `app.get("/", show)`.
  if (!Gives.PRIMITIVE.test(name) || CALLS_BACK.test(name) || CHANGES_RECEIVER.test(name))
    trace.when(receiver, Trait.OPAQUE, () => trace.call(receiver, args, site, Evidence.READ));
  if (CHANGES_RECEIVER.test(name)) call.changeReceiver(MAY_BE_STANDARD);
  else trace.advance(receiver, site);
  trace.flow(standardResult(trace, call, name, items), result);
  return result;
}
