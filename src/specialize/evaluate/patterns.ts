/**
 * What a variant is specialized for: the early part of a call. A pattern has the call's early values
 * and the shapes of its temporaries. Each late leaf is a hole, which becomes a parameter.
 */
import type { Call, Machine } from "../machine.ts";
import { ofType, Type, type Facts } from "../state/facts.ts";
import {
  cellsOf,
  factsOf,
  findCell,
  isEarly,
  isEarlyObject,
  isIndex,
  isOfType,
  isObject,
  isVirtual,
  Late,
  listKeys,
  resolve,
  Scope,
  Spread,
  Temporary,
  UNCERTAIN,
  UNINITIALIZED,
  type KeyList,
  type Mutable,
  type Value,
} from "../state/values.ts";

/** Where two calls differ: all of a value, or some of its parts. */
export type Difference = true | undefined | readonly Difference[];

interface Hole {
  readonly facts: Facts;
  /** The types of the early values and temporaries that it takes too, since those kept changing. */
  readonly takes: number;
}

interface Shape {
  readonly model: Temporary;
  /** Equal for temporaries of one shape. */
  readonly outline: readonly unknown[];
  readonly keys: KeyList | undefined;
  readonly fields: readonly unknown[];
  readonly length: number;
}

export type Pattern =
  | { readonly kind: "early"; readonly value: unknown }
  | ({ readonly kind: "hole" } & Hole)
  | { readonly kind: "spread" }
  /** The temporary that was met as the `index`th. */
  | { readonly kind: "again"; readonly index: number }
  | { readonly kind: "temporary"; readonly shape: Shape; readonly parts: readonly Pattern[] };

export const operandsOf = ({ callee, receiver, args }: Call): Value[] => [
  callee,
  receiver,
  ...args,
];

/** A temporary's shape and parts, unless a variant has to take it as an allocated object. */
function takeApart(m: Machine, value: Value, isCallee = false): [Shape, Value[]] | undefined {
  if (
    !(value instanceof Temporary) ||
    (value.real.value && !isCallee) ||
    m.lessons.shared.has(value.site)
  )
    return undefined;
  const { closure, kind, pattern, maker } = value;
  const cells = closure ? cellsOf(closure).map(([, cell]) => cell) : [];
  if (
    cells.some(
      ({ box, content }) => box || content.value === UNINITIALIZED || content.value === UNCERTAIN,
    )
  )
    return undefined;
  const keys = listKeys(value.keys.value);
  if (keys.some((key) => key instanceof Temporary)) return undefined;
  const length = value.length.value;
  const fields = [...Array.from({ length }, (_, index) => `${index}`), ...keys];
  m.spend(fields.length + cells.length);
  const outline = [
    kind,
    closure?.routine,
    closure?.scope.mark?.getters,
    pattern && String(pattern),
    maker,
    length,
    ...keys,
  ];
  const parts = [
    value.prototype.value,
    ...fields.map((key) => value.field(key).value),
    ...cells.map(({ content }) => content.value),
  ];
  return [{ model: value, outline, keys: value.keys.value, fields, length }, parts.map(resolve)];
}

const isSameShape = (a: Shape, b: Shape): boolean =>
  a.outline.length === b.outline.length && a.outline.every((item, at) => item === b.outline[at]);

/** A variant knows the type of a parameter only if that is a single one. */
function generalize(value: Value): Facts {
  const { types, isFresh } = value instanceof Late ? value.initial : factsOf(value);
  return ofType(
    [Type.STRING, Type.NUMBER, Type.BOOLEAN, Type.ARRAY, Type.RECORD].find(
      (type) => !(types & ~type),
    ) ?? Type.ANY,
    isFresh,
  );
}

const isWithin = (inner: Facts, outer: Facts): boolean =>
  !(inner.types & ~outer.types) && (inner.isFresh || !outer.isFresh);

const isBuilt = (m: Machine, value: Value): boolean => m.builtStrings.has(value as string);

export interface Comparison {
  /** The second call is about other early objects, so the recursion is getting somewhere. */
  hasAdvanced: boolean;
  /** What differs besides late values and strings that grow. */
  differs: undefined | "primitives" | "shapes";
  difference: Difference[];
  /** An early object has given way to a late value, as when an interpreter's program is computed. */
  hasLostObject: boolean;
}

/** Compares a call with an earlier one, which began at `time`. */
export function compare(m: Machine, earlier: Call, later: Call, time: number): Comparison {
  const result: Comparison = {
    hasAdvanced: false,
    differs: undefined,
    difference: [],
    hasLostObject: false,
  };
  const seen = new Set<Value>();
  function parts(first: readonly Value[], second: readonly Value[]): Difference[] {
    return first.map((a, at) =>
      result.hasAdvanced
        ? undefined
        : values(resolve(a), resolve(second[at]), second === operands && !at),
    );
  }
  function values(a: Value, b: Value, isCallee: boolean): Difference {
    if (Object.is(a, b) || (a instanceof Spread && b instanceof Spread)) return undefined;
    if (a instanceof Spread || b instanceof Spread) return void (result.hasAdvanced = true);
    const areOld = isVirtual(a) && isVirtual(b) && a.birth < time && b.birth < time;
    const areEarly = isEarly(a) && isEarly(b) && (isObject(a) || isObject(b));
    if (areOld || areEarly) return void (result.hasAdvanced = true);
    result.hasLostObject ||= isEarlyObject(a) && b instanceof Late;
    const [first, second] = [takeApart(m, a, isCallee), takeApart(m, b, isCallee)];
    if (first && second && isSameShape(first[0], second[0]))
      return seen.size < seen.add(b).size ? parts(first[1], second[1]) : undefined;
    if (first || second) result.differs = "shapes";
    else if (
      isBuilt(m, b)
        ? !isWithin(factsOf(b), generalize(a))
        : isEarly(a) || isEarly(b) || !isWithin(factsOf(b), generalize(a))
    )
      result.differs ??= "primitives";
    else if (!isEarly(b)) return undefined;
    return true;
  }
  const operands = operandsOf(later);
  // There are only so many of these, so a recursion cannot go on through them for ever.
  const isFew = (value: Value): boolean =>
    isEarly(value) && isOfType(value, Type.NULLISH | Type.BOOLEAN);
  const isOther = (a: Value, at: number): boolean =>
    a !== later.args[at] && (isFew(a) || isFew(later.args[at]));
  if (earlier.args.length !== later.args.length || earlier.args.some(isOther))
    result.hasAdvanced = true;
  else result.difference = parts(operandsOf(earlier), operands);
  return result;
}

/** The pattern of a call, with holes where it differs from another too. */
export function abstract(m: Machine, call: Call, difference: readonly Difference[]): Pattern[] {
  const met = new Map<Value, number>();
  function visit(value: Value, differs: Difference, isCallee = false): Pattern {
    if (value instanceof Spread) return { kind: "spread" };
    if (met.has(value)) return { kind: "again", index: met.get(value)! };
    const [shape, parts] = (differs !== true && takeApart(m, value, isCallee)) || [];
    if (shape) {
      met.set(value, met.size);
      return {
        kind: "temporary",
        shape,
        parts: parts!.map((part, at) => visit(part, (differs as Difference[])?.[at])),
      };
    }
    if (isEarly(value) && differs !== true) return { kind: "early", value };
    const takes = differs !== true ? 0 : value instanceof Late ? Type.PRIMITIVE : Type.ANY;
    return { kind: "hole", facts: generalize(value), takes };
  }
  return operandsOf(call).map((value, at) => visit(resolve(value), difference[at], !at));
}

/** Gives the values for the holes, if the call fits; and the temporaries that the variant would borrow. */
export function match(
  m: Machine,
  patterns: readonly Pattern[],
  call: Call,
): [holes: Value[], lent: Temporary[]] | undefined {
  const holes: Value[] = [];
  const met: Temporary[] = [];
  const isMet = new Set<Value>();
  function fits(pattern: Pattern, value: Value, isCallee = false): boolean {
    if (pattern.kind === "spread" || value instanceof Spread)
      return pattern.kind === "spread" && value instanceof Spread && holes.push(value.iterable) > 0;
    if (pattern.kind === "early") return Object.is(pattern.value, value);
    if (pattern.kind === "again") return met[pattern.index] === value;
    if (pattern.kind === "hole") {
      const isLate = !isEarly(value) && !takeApart(m, value);
      return (
        (isOfType(value, pattern.takes) || isLate || isBuilt(m, value)) &&
        isWithin(factsOf(value), pattern.facts) &&
        holes.push(value) > 0
      );
    }
    const [shape, parts] = (!isMet.has(value) && takeApart(m, value, isCallee)) || [];
    if (!shape || !isSameShape(shape, pattern.shape)) return false;
    isMet.add(value);
    met.push(value as Temporary);
    return pattern.parts.every((part, at) => fits(part, parts![at]));
  }
  const operands = operandsOf(call);
  const isFit =
    operands.length === patterns.length &&
    patterns.every((pattern, at) => fits(pattern, resolve(operands[at]), !at));
  return isFit ? [holes, met] : undefined;
}

/** Inside the variant: the call again, with copies of the temporaries, and a parameter for each hole. */
export function instantiatePattern(
  m: Machine,
  patterns: readonly Pattern[],
  parameter: (facts: Facts, position: number) => Late,
): Value[] {
  const copies: Temporary[] = [];
  let position = 0;
  const borrowed = <Thing extends Mutable>(thing: Thing): Thing =>
    Object.assign(thing, { host: -1, borrower: m.context.host });
  function visit(pattern: Pattern): Value {
    if (pattern.kind === "early") return pattern.value;
    if (pattern.kind === "hole") return parameter(pattern.facts, position);
    if (pattern.kind === "spread") return new Spread(parameter(ofType(Type.ARRAY, true), position));
    if (pattern.kind === "again") return copies[pattern.index];
    const { model, keys, fields, length } = pattern.shape;
    const copy = borrowed(m.temporary(model.kind, null, model.site));
    copies.push(
      Object.assign(copy, { name: model.name, pattern: model.pattern, maker: model.maker }),
    );
    const [prototype, ...parts] = pattern.parts.map(visit);
    [copy.prototype.value, copy.keys.value, copy.length.value] = [prototype, keys, length];
    const named = (part: Value, name: unknown): Value => {
      if (part instanceof Late && typeof name === "string" && !isIndex(name))
        m.residual.name(part.variable, name);
      return part;
    };
    fields.forEach((key, at) => (copy.field(key).value = named(parts[at], key)));
    if (model.closure) {
      const scope = new Scope(undefined, model.closure.scope.mark);
      cellsOf(model.closure).forEach(([index, { site, name }], at) => {
        scope.cells.set(index, borrowed(m.cell(site, name)));
        findCell(scope, index)!.content.value = named(parts[fields.length + at], name);
      });
      copy.closure = { ...model.closure, scope };
    }
    return copy;
  }
  return patterns.map((pattern, at) => ((position = at), visit(pattern)));
}
