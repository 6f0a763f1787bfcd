/** The methods of arrays whose length is early. Their elements may be late. */
import { standardValue } from "../early/standard.ts";
import { invoke } from "../evaluate/calls.ts";
import { alive, dispatch, fork, jump, nothing, withLabel, type Case } from "../evaluate/control.ts";
import { iterable, itemsOf } from "../evaluate/iteration.ts";
import {
  elementsOf,
  lengthOf,
  made,
  makeArray,
  ownProperty,
  setField,
  setLength,
} from "../evaluate/objects.ts";
import { append, isNullish, strictlyEquals } from "../evaluate/operators.ts";
import { get, has, lookUp, MAX_HOLES, set } from "../evaluate/properties.ts";
import type { Label, Machine } from "../machine.ts";
import { Type } from "../state/facts.ts";
import {
  ABSENT,
  isEarly,
  isObject,
  isOfType,
  isVirtual,
  Late,
  resolve,
  typesOf,
  type Temporary,
  type Value,
} from "../state/values.ts";
import { KEEP, modelsFor, type Model, type Models } from "./model.ts";

/** A longer list is searched or joined by the built-in. */
const MAX_COMPARISONS = 64;
/** A callback over plain numbers is unrolled for so many statements. Such an array is no program. */
const MAX_NUMERIC_SIZE = 4000;

const isOwnArray = (value: Value): value is Temporary => isVirtual(value) && value.kind === "array";

/** A real array of the values, with holes for the absent ones. */
function sparse(elements: readonly Value[]): Value[] {
  const array = new Array<Value>(elements.length);
  elements.forEach((element, at) => element === ABSENT || (array[at] = element));
  return array;
}

const dense = (array: readonly Value[]): Value[] =>
  Array.from(array, (element, at) => (at in array ? element : ABSENT));

function refill(m: Machine, array: Temporary, elements: readonly Value[]): Temporary {
  elements.forEach(
    (element, at) =>
      Object.is(array.field(`${at}`).value, element) || setField(m, array, `${at}`, element),
  );
  setLength(m, array, elements.length);
  return array;
}

/**
 * A method that only moves elements about, and so can run on the specializer's values as they are.
 * `positions` says which arguments are numbers.
 */
const moving =
  (positions: (args: readonly Value[]) => readonly Value[], changes: boolean) =>
  (name: string): Model =>
  (m, receiver, args) => {
    const isUsable =
      positions(args).every((value) => value === undefined || typeof value === "number") &&
      (!changes || isOwnArray(receiver));
    const elements = isUsable && elementsOf(m, receiver);
    if (!elements) return KEEP;
    const array = sparse(elements);
    const result: Value = Reflect.apply(
      standardValue(`Array.prototype.${name}`) as () => Value,
      array,
      args,
    );
    if (changes) refill(m, receiver as Temporary, dense(array));
    if (result === array) return receiver;
    return /^(at|shift|unshift)$/.test(name) ? result : makeArray(m, dense(result as Value[]));
  };

const push: Model = (m, array, args) => {
  if (!isOwnArray(array)) return KEEP;
  m.rely(array);
  for (const value of args) setField(m, array, `${array.length.value}`, value);
  return array.length.value;
};

const pop: Model = (m, array) => {
  if (!isOwnArray(array)) return KEEP;
  const last = Math.max(lengthOf(m, array)! - 1, 0);
  const value = get(m, array, `${last}`);
  setLength(m, array, last);
  return value;
};

const concat: Model = (m, receiver, args) => {
  const elements: Value[] = [];
  if (!isOfType(receiver, Type.ARRAY)) return KEEP;
  for (const part of [receiver, ...args]) {
    if (typesOf(part) & Type.OBJECT && lookUp(m, part, Symbol.isConcatSpreadable)[0] !== ABSENT)
      return KEEP;
    const items = isOfType(part, Type.ARRAY) ? elementsOf(m, part) : [part];
    if (!items) return KEEP;
    for (const item of items) elements.push(item);
  }
  return makeArray(m, elements);
};

function flatten(m: Machine, values: readonly Value[], depth: number): Value[] | undefined {
  const flat: Value[] = [];
  for (const value of values) {
    const inner = depth >= 1 && typesOf(value) & Type.ARRAY ? elementsOf(m, value) : null;
    const items = inner === null ? [value] : inner && depth < 100 && flatten(m, inner, depth - 1);
    if (!items) return undefined;
    for (const item of items) if (item !== ABSENT) flat.push(item);
  }
  return flat;
}

const join: Model = (m, receiver, [separator = ","]) => {
  const elements = typeof separator === "string" && elementsOf(m, receiver);
  // An array that holds itself would never end.
  if (
    !elements ||
    (elements.length > MAX_COMPARISONS && !elements.every(isEarly)) ||
    elements.some((item) => !(item instanceof Late) && isOfType(item, Type.ARRAY))
  )
    return KEEP;
  return elements.reduce((text: Value, _, at) => {
    const item = get(m, receiver, `${at}`);
    const part = fork(
      m,
      isNullish(m, item),
      () => "",
      () => append(m, "", resolve(item)),
    );
    return append(m, at ? append(m, text, separator) : text, alive(part));
  }, "");
};

const searching =
  (name: string): Model =>
  (m, receiver, [sought, ...rest]) => {
    const elements = !rest.length && elementsOf(m, receiver);
    if (!elements) return KEEP;
    const isTest = name === "includes";
    const indexes = Array.from(elements.keys()).filter((at) => isTest || elements[at] !== ABSENT);
    if (name === "lastIndexOf") indexes.reverse();
    const items = elements.map((item) => (item === ABSENT ? undefined : item));
    const [found, missing] = [
      (at: number): Value => isTest || at,
      (): Value => (isTest ? false : -1),
    ];
    if (isEarly(sought) && items.every(isEarly))
      return Reflect.apply(
        standardValue(`Array.prototype.${name}`) as () => Value,
        sparse(elements),
        [sought],
      );
    // Only `includes` finds NaN.
    const mayBeNaN = (value: Value): boolean =>
      value instanceof Late ? (typesOf(value) & Type.FALSY_NUMBER) !== 0 : Number.isNaN(value);
    const hasLate = sought instanceof Late || items.some((item) => item instanceof Late);
    if (
      (hasLate && items.length > MAX_COMPARISONS) ||
      (isTest && mayBeNaN(sought) && items.some(mayBeNaN))
    )
      return KEEP;
    if (
      sought instanceof Late &&
      items.length > 2 &&
      !items.some((item) => isObject(item) || mayBeNaN(item))
    ) {
      const firsts = indexes.filter(
        (at) => indexes.find((other) => items[other] === items[at]) === at,
      );
      const cases: Case[] = isTest
        ? [{ values: firsts.map((at) => items[at]), body: () => true }]
        : firsts.map((at) => ({ values: [items[at]], body: () => at }));
      return alive(dispatch(m, sought, cases, missing));
    }
    return alive(
      withLabel(m, name, (end) => {
        for (const at of indexes)
          alive(
            fork(
              m,
              strictlyEquals(m, items[at], resolve(sought)),
              () => jump(m, end, found(at)),
              nothing,
            ),
          );
        return missing();
      }),
    );
  };

/** One run of a method that takes a callback. */
interface Run {
  readonly m: Machine;
  readonly end: Label;
  /** Calls `visit` for each element that is there, or with `all`, for each index. */
  each(
    visit: (element: Value, index: number) => Value,
    order?: { all?: boolean; isReversed?: boolean },
  ): void;
  test(element: Value, index: number): Value;
  readonly length: number;
}

/** Thrown to undo a run that has proved too long. */
const TOO_LONG = Symbol("too long");

const withCallback =
  (body: (run: Run, receiver: Value, args: readonly Value[]) => Value): Model =>
  (m, receiver, args) => {
    const [callback, self] = args;
    const length = lengthOf(m, receiver);
    if (length === undefined || !isOfType(callback, Type.FUNCTION) || m.isOverBudget) return KEEP;
    const point = m.checkpoint();
    const { site } = m;
    let isNumeric = true;
    const each: Run["each"] = (visit, { all, isReversed } = {}) => {
      for (let count = 0; count < length; count++) {
        const index = isReversed ? length - 1 - count : count;
        const present = (): Value => {
          const element = get(m, receiver, `${index}`);
          isNumeric &&= typeof element === "number";
          return visit(element, index);
        };
        m.job.steps++;
        alive(fork(m, all || has(m, receiver, `${index}`), present, nothing));
        if (m.isOverBudget || (isNumeric && m.residual.size > point.size + MAX_NUMERIC_SIZE))
          throw TOO_LONG;
      }
    };
    const test: Run["test"] = (element, index) =>
      invoke(m, callback, self, [element, index, receiver]);
    try {
      return alive(
        withLabel(m, "search", (end) => body({ m, end, each, test, length }, receiver, args)),
      );
    } catch (signal) {
      if (signal !== TOO_LONG) throw signal;
      m.restore(point);
      m.site = site;
      return KEEP;
    }
  };

/** An array that the run fills. It is not allocated before the run is over, unless its shape is late. */
const collecting = (fill: (run: Run, result: Temporary) => void): Model =>
  withCallback((run) => {
    const result = makeArray(run.m, []);
    fill(run, result);
    return result;
  });

const add = (m: Machine, array: Temporary, value: Value): Value =>
  invoke(m, Array.prototype.push, array, [value], "push") && undefined;

const finding = (
  gives: (element: Value, index: number) => Value,
  otherwise: Value,
  order: { all?: boolean; isReversed?: boolean },
  stopsAt = true,
): Model =>
  withCallback(({ m, end, each, test }) => {
    each((element, index) => {
      const stop = (): Value => jump(m, end, gives(resolve(element), index));
      return fork(m, test(element, index), stopsAt ? stop : nothing, stopsAt ? nothing : stop);
    }, order);
    return otherwise;
  });

const reducing = (isReversed: boolean): Model => {
  const model = withCallback(({ m, each }, receiver, [callback, ...initial]) => {
    // In a cell, since an element may be there on one path only.
    const total = m.cell({}, "total");
    total.content.value = initial[0];
    let isFirst = !initial.length;
    each(
      (element, index) => {
        m.set(
          total.content,
          isFirst
            ? element
            : invoke(m, callback, undefined, [
                resolve(total.content.value),
                element,
                index,
                receiver,
              ]),
        );
        isFirst = false;
      },
      { isReversed },
    );
    return total.content.value;
  });
  return (m, receiver, args) => {
    const length = lengthOf(m, receiver);
    const hasStart =
      args.length > 1 ||
      (length &&
        ownProperty(m, receiver, `${isReversed ? length - 1 : 0}`) !== ABSENT &&
        elementsOf(m, receiver));
    return hasStart ? model(m, receiver, args) : KEEP;
  };
};

/** The engine's own sort, which calls the comparator in the order that the program would see. */
const sort: Model = (m, array, [comparator]) => {
  const elements = isOwnArray(array) && elementsOf(m, array);
  if (!elements || elements.some((item) => item instanceof Late)) return KEEP;
  if (comparator === undefined)
    return elements.some((item) => isObject(item) || typeof item === "symbol")
      ? KEEP
      : refill(m, array as Temporary, dense(sparse(elements).sort()));
  if (!isOfType(comparator, Type.FUNCTION)) return KEEP;
  const point = m.checkpoint();
  let isEarlyOrder = true;
  const sorted = sparse(elements).sort((a, b) => {
    const order = isEarlyOrder && resolve(invoke(m, comparator, undefined, [a, b]));
    isEarlyOrder = typeof order === "number";
    return isEarlyOrder ? (order as number) : 0;
  });
  return isEarlyOrder && isOwnArray(array)
    ? refill(m, array, dense(sorted))
    : (m.restore(point), KEEP);
};

const newArray: Model = (m, _, args) => {
  const [length] = args;
  if (args.length !== 1 || !(typesOf(length) & Type.NUMBER)) return makeArray(m, args);
  return typeof length === "number" && length === length >>> 0 && length <= MAX_HOLES
    ? makeArray(m, new Array(length).fill(ABSENT))
    : KEEP;
};

const from: Model = (m, receiver, [source, callback, self]) => {
  if (
    receiver !== Array ||
    (callback !== undefined && !isOfType(callback, Type.FUNCTION)) ||
    typesOf(source) & Type.NULLISH
  )
    return KEEP;
  const [length] =
    lookUp(m, source, Symbol.iterator)[0] === ABSENT ? lookUp(m, source, "length") : [];
  const isCounted = typeof length === "number" && length === length >>> 0 && length <= MAX_HOLES;
  // A callback could change a virtual source while it is gone through.
  const items = isCounted
    ? undefined
    : callback && isVirtual(source) && source.kind !== "array"
      ? undefined
      : itemsOf(m, iterable(source));
  if (!items && !isCounted) return KEEP;
  const result = makeArray(m, [], "array", false);
  const point = m.checkpoint();
  for (let index = 0; index < (items?.length ?? (length as number)); index++) {
    const item = items ? items[index] : get(m, source, `${index}`);
    setField(m, result, `${index}`, callback ? invoke(m, callback, self, [item, index]) : item);
  }
  const isChanged = Array.from(m.trail.changes(point.version, point.time)).some(
    ({ owner }) => owner === source,
  );
  return isChanged ? (m.restore(point), KEEP) : made(m, result);
};

export const arrayModels = (): Models => {
  const methods: Models = {
    push,
    pop,
    concat,
    join,
    sort,
    flat(m, receiver, [depth = 1]) {
      const elements = typeof depth === "number" && elementsOf(m, receiver);
      const flat = elements && flatten(m, elements, Math.min(depth, 99));
      return flat ? makeArray(m, flat) : KEEP;
    },
    forEach: withCallback(({ each, test }) => each((element, index) => void test(element, index))),
    map: collecting(({ m, each, test, length }, result) => {
      each((element, index) => set(m, result, `${index}`, test(element, index)));
      if (lengthOf(m, result) !== length) set(m, result, "length", length);
    }),
    filter: collecting(({ m, each, test }, result) =>
      each((element, index) =>
        fork(m, test(element, index), () => add(m, result, resolve(element)), nothing),
      ),
    ),
    flatMap: collecting(({ m, each, test }, result) =>
      each((element, index) => {
        const part = invoke(
          m,
          Array.prototype.flat,
          makeArray(m, [test(element, index)]),
          [],
          "flat",
        );
        const items = elementsOf(m, part);
        if (!items) throw TOO_LONG;
        for (const item of items) add(m, result, item);
      }),
    ),
    some: finding(() => true, false, {}),
    every: finding(() => false, true, {}, false),
    find: finding((element) => element, undefined, { all: true }),
    findIndex: finding((_, index) => index, -1, { all: true }),
    findLast: finding((element) => element, undefined, { all: true, isReversed: true }),
    findLastIndex: finding((_, index) => index, -1, { all: true, isReversed: true }),
    reduce: reducing(false),
    reduceRight: reducing(true),
  };
  const holder = "Array.prototype";
  return {
    ...modelsFor(holder, Object.keys(methods).join(" "), (name) => methods[name]!),
    ...modelsFor(
      holder,
      "at slice toReversed",
      moving((args) => args, false),
    ),
    ...modelsFor(
      holder,
      "shift unshift reverse",
      moving(() => [], true),
    ),
    ...modelsFor(
      holder,
      "splice",
      moving((args) => args.slice(0, 2), true),
    ),
    ...modelsFor(
      holder,
      "fill",
      moving((args) => args.slice(1), true),
    ),
    ...modelsFor(holder, "includes indexOf lastIndexOf", searching),
    "Array.from": from,
    "Array.of": (m, receiver, args) => (receiver === Array ? makeArray(m, args) : KEEP),
    Array: newArray,
    "new Array": newArray,
  };
};
