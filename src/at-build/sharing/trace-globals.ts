/**
 * What a call of a global function does.
 *
 *     Object.values(c)      // a new list, whose items are the properties of `c`
 */
import { Slot, Trait, type Cell } from "./cells.ts";
import { MAKES_NEW, READS_ONLY } from "./known-names.ts";
import type { Invocation } from "./trace-methods.ts";
import { Evidence, type Trace } from "./trace.ts";

/** A function that only reads its arguments. What it gives is new. */
export function traceReader(trace: Trace, { args, site }: Invocation): Cell {
  for (const { cell } of args) trace.read(cell, site);
  return trace.create(Trait.OPAQUE);
}

/** `changeFirst` notes that the call changes its first argument. */
export function traceGlobal(
  trace: Trace,
  path: string,
  invocation: Invocation,
  changeFirst: () => void,
): Cell {
  const { args, site, evidence } = invocation;
  const values = args.map(({ cell }) => cell);
  const [first = trace.create(), second = trace.create()] = values;
  const itemsOfFirst = (): Cell => trace.iterate(first, site);
  const propertiesOf = (cell: Cell): Cell => {
    trace.runHooks(cell, site);
    return trace.part(cell, Slot.ITEMS);
  };

  if (READS_ONLY.test(path) || MAKES_NEW.test(path)) {
    for (const cell of values) trace.inspections.push({ cell, site });
    // A replacer, a reviver or a listener.
    if (/^(JSON|process)\./.test(path)) for (const cell of values) trace.calls.push({ cell, site });
    if (READS_ONLY.test(path)) return trace.create();
    return /^(Object|Reflect)\./.test(path) ? trace.list() : trace.create(Trait.OPAQUE);
  }

  switch (path) {
    case "Array":
    case "Array.of":
    case "WeakRef":
      return trace.list(...values);
    case "Set":
    case "WeakSet":
    case "Promise.all":
      return trace.list(itemsOfFirst());
    case "Map":
    case "WeakMap": {
      const map = trace.create(Trait.MAP);
      trace.flow(trace.list(trace.part(itemsOfFirst(), Slot.ITEMS)), trace.part(map, Slot.ITEMS));
      return map;
    }
    case "Array.from": {
      const cell = itemsOfFirst();
      return trace.list(args.length > 1 ? trace.call(second, [{ cell }], site, evidence) : cell);
    }
    case "Object.values":
      return trace.list(propertiesOf(first));
    case "Object.entries":
      return trace.list(trace.list(propertiesOf(first)));
    case "Object.fromEntries": {
      const object = trace.create(Trait.OWN);
      trace.flow(trace.part(itemsOfFirst(), Slot.ITEMS), trace.part(object, Slot.ITEMS));
      return object;
    }
    case "Object.assign":
      for (const source of args[0]?.isSpread ? values : values.slice(1))
        trace.flow(propertiesOf(source), propertiesOf(first));
      trace.when(first, Trait.OBJECT, () => trace.mark(first, Trait.OWN));
      changeFirst();
      return first;
    case "Object.freeze":
    case "Object.seal":
    case "Object.preventExtensions":
      changeFirst();
      return first;
    case "Promise.resolve":
      return trace.either(first, trace.create(Trait.OBJECT));
    case "RegExp":
      return trace.create(Trait.LIST | Trait.ADVANCES);
  }
  if (/^(Big)?(Int|Uint|Float)\w+Array$/.test(path)) {
    // Given a buffer it is a view of it, and given a list it is a copy.
    const view = trace.list();
    trace.advance(first, site);
    trace.when(first, Trait.OPAQUE, () => trace.merge(first, view));
    return view;
  }

  const result = trace.handOver(values);
  if (/^(Proxy|Object\.create|(Object|Reflect)\.definePropert(y|ies))$/.test(path))
    trace.merge(result, trace.part(result, Slot.HOOKS));
  if (/^(set(Timeout|Interval|Immediate)|queueMicrotask|Promise)$/.test(path))
    trace.calls.push({ cell: result, site: trace.later(site) });
  const onlyWraps = /^(Proxy|DataView|Buffer\.from|Promise\.\w+|\w+\.(get\w*|create))$/.test(path);
  return trace.call(result, [], site, onlyWraps ? Evidence.READ : evidence);
}
