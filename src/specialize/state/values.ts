/**
 * The three kinds of value. An early one is the JavaScript value itself. A `Late` one is a residual
 * variable. A `Temporary` is an object that the program has made and the residual code has not, so far.
 */
import type { Node, Variable } from "../../tree/nodes.ts";
import type { Mark } from "../source/marks.ts";
import type { Routine } from "../source/routine.ts";
import { choicesOf, oneOf, ofType, SINGLETONS, Type, typeOfEarly, type Facts } from "./facts.ts";
import { Slot } from "./trail.ts";

/** An early value, a `Late` or a `Temporary`. */
export type Value = unknown;

export type Key = string | symbol;

/** In a field: there is no such property. */
export const ABSENT = Symbol("absent");
/** In a cell: its declaration has not run. */
export const UNINITIALIZED = Symbol("uninitialized");
/** In a cell: its declaration has run on some of the paths that lead here. */
export const UNCERTAIN = Symbol("uncertain");
/** What a piece of the program gives if no path leaves it at its end. An expression throws it. */
export const DEAD = Symbol("dead");

/** Why a value is late. */
export interface Cause {
  readonly reason: string;
  readonly place: string;
  /** The variable or field that merged paths into this value, and that could keep them apart. */
  readonly merger?: unknown;
  /** The kept loop whose passes it counts. */
  readonly loop?: Node;
}

/** One of the paths that were merged into a value, with what that path knew. */
export interface Alternative {
  readonly value: Value;
  readonly facts: Facts;
  readonly known: readonly (readonly [Late, Facts])[];
}

/** How learning something of a value teaches something of another. */
export type Relation =
  | { readonly kind: "typeof" | "not"; readonly operand: Late }
  | {
      readonly kind: "hasType";
      readonly operand: Late;
      readonly types: number;
      readonly isNegated: boolean;
    }
  | {
      readonly kind: "equals";
      readonly operand: Late;
      readonly to: unknown;
      readonly isNegated: boolean;
    }
  | { readonly kind: "merges"; readonly alternatives: readonly Alternative[] };

/** Its variable does not change while the value is in use, so a fact about it holds for good. */
export class Late {
  readonly birth: number;
  readonly variable: Node;
  readonly facts: Slot<Facts, Late>;
  /** What is known of it on every path. */
  readonly initial: Facts;
  /** What it was computed from. */
  readonly sources: readonly Value[];
  cause: Cause | undefined = undefined;
  relation: Relation | undefined = undefined;

  constructor(birth: number, variable: Node, facts: Facts, sources: readonly Value[]) {
    this.birth = birth;
    this.variable = variable;
    this.facts = new Slot(facts, this);
    this.initial = facts;
    this.sources = sources;
  }
}

/** What the program can change. See `Machine.change` for the rule that these fields serve. */
export abstract class Mutable {
  readonly birth: number;
  /** The residual function in which it was made. */
  readonly host: number;
  /** What stands for it in the next attempt: a variable, or the node that makes it. */
  readonly site: object;
  name: string;
  /** A residual closure has relied on its contents. */
  isCaptured = false;
  /** A variant has got a copy of it. */
  isLent = false;
  /** For such a copy: the variant's residual function. */
  borrower: number | undefined = undefined;

  constructor(birth: number, host: number, site: object, name: string) {
    this.birth = birth;
    this.host = host;
    this.site = site;
    this.name = name;
  }
}

/** One variable of one activation. */
export class Cell extends Mutable {
  readonly content: Slot<Value, Cell> = new Slot(UNINITIALIZED as Value, this);
  /** The residual variable that holds its value, if closures share it. */
  box: Node | undefined = undefined;
}

export class Scope {
  readonly parent: Scope | undefined;
  /** The function through which variables that no scope has are reached. */
  readonly mark: Mark | undefined;
  readonly cells = new Map<number, Cell>();

  constructor(parent: Scope | undefined, mark = parent?.mark) {
    this.parent = parent;
    this.mark = mark;
  }
}

export function findCell(scope: Scope | undefined, index: number): Cell | undefined {
  for (; scope; scope = scope.parent) {
    const cell = scope.cells.get(index);
    if (cell) return cell;
  }
}

export interface Closure {
  readonly routine: Routine;
  readonly scope: Scope;
  readonly name: string;
  /** The marked function in whose call it was made. Without one, it is part of the given code. */
  readonly origin: Node | undefined;
}

/** The newest key first. Paths share the older ones. */
export interface KeyList {
  readonly key: unknown;
  readonly older: KeyList | undefined;
}

/** The elements of a "bound" are a function, its receiver and arguments. A map's fields are its entries. */
export type Kind =
  "object" | "array" | "arguments" | "function" | "bound" | "regexp" | "map" | "set";

export class Temporary extends Mutable {
  readonly kind: Kind;
  /** The residual object, once it is allocated. From then on its other slots mean nothing. */
  readonly real: Slot<Late | undefined, Temporary> = new Slot<Late | undefined, Temporary>(
    undefined,
    this,
  );
  readonly prototype: Slot<Value, Temporary>;
  /** The keys in their order, an array's indices aside. */
  readonly keys: Slot<KeyList | undefined, Temporary> = new Slot<KeyList | undefined, Temporary>(
    undefined,
    this,
  );
  readonly length: Slot<number, Temporary> = new Slot(0, this);
  /** A slot for each key that it has on any path. */
  readonly fields = new Map<unknown, Slot<Value, Temporary>>();
  closure: Closure | undefined = undefined;
  /** Whether its `name` is that of a variable. */
  isNamed = false;
  pattern: RegExp | undefined = undefined;
  /** If residual code cannot make it: the call to leave as it is, should it have to be allocated. */
  maker: object | undefined = undefined;

  constructor(birth: number, host: number, site: object, kind: Kind, prototype: Value) {
    super(birth, host, site, kind === "function" || kind === "bound" ? "callback" : kind);
    this.kind = kind;
    this.prototype = new Slot(prototype, this);
  }

  field(key: unknown): Slot<Value, Temporary> {
    let slot = this.fields.get(key);
    if (!slot) this.fields.set(key, (slot = new Slot(ABSENT as Value, this, key)));
    return slot;
  }
}

/** Among arguments: the elements of a late iterable. */
export class Spread {
  readonly iterable: Value;

  constructor(iterable: Value) {
    this.iterable = iterable;
  }
}

export const isEarly = (value: Value): boolean =>
  !(value instanceof Late || value instanceof Temporary);

export const isObject = (value: unknown): value is object => Object(value) === value;

export const isEarlyObject = (value: Value): value is object => isObject(value) && isEarly(value);

/** Whether it is a temporary that is not allocated yet. */
export const isVirtual = (value: Value): value is Temporary & { real: { value: undefined } } =>
  value instanceof Temporary && !value.real.value;

export const isIndex = (key: unknown): key is string =>
  typeof key === "string" &&
  key.charCodeAt(0) < 58 &&
  `${+key >>> 0}` === key &&
  key !== "4294967295";

export const hasElements = ({ kind }: Temporary): boolean =>
  kind === "array" || kind === "arguments" || kind === "bound";

export function listKeys(list: KeyList | undefined): unknown[] {
  const keys: unknown[] = [];
  for (; list; list = list.older) keys.push(list.key);
  return keys.reverse();
}

export function haveSameKeys(a: KeyList | undefined, b: KeyList | undefined): boolean {
  while (a !== b && a && b && a.key === b.key) [a, b] = [a.older, b.older];
  return a === b;
}

/** The cells of a closure's free variables, by their index. */
export function cellsOf({ routine, scope }: Closure): [number, Cell][] {
  return routine.free.flatMap((index): [number, Cell][] => {
    const cell = findCell(scope, index);
    return cell ? [[index, cell]] : [];
  });
}

export function typesOf(value: Value): number {
  if (value instanceof Late) return value.facts.value.types;
  if (!(value instanceof Temporary)) return typeOfEarly(value);
  const { kind } = value;
  return kind === "array"
    ? Type.ARRAY
    : kind === "function" || kind === "bound"
      ? Type.FUNCTION
      : Type.RECORD;
}

export const isOfType = (value: Value, types: number): boolean => !(typesOf(value) & ~types);

export function factsOf(value: Value): Facts {
  if (value instanceof Late) return value.facts.value;
  return value instanceof Temporary ? ofType(typesOf(value), true) : oneOf([value]);
}

/** A late value is early again on a path where it can be one thing only. */
export function resolve(value: Value): Value {
  if (!(value instanceof Late)) return value;
  const facts = value.facts.value;
  const { types } = facts;
  const isSingle = facts.choices
    ? facts.choices.length === 1
    : types & SINGLETONS && !(types & (types - 1));
  return isSingle ? choicesOf(facts)![0] : value;
}

export function truthOf(value: Value): boolean | undefined {
  if (!(value instanceof Late)) return Boolean(value);
  const { types } = value.facts.value;
  return !(types & Type.FALSY) ? true : types & Type.TRUTHY ? undefined : false;
}

/** What a lesson calls a slot, so that the next attempt knows it again. */
export const identityOf = ({ owner, key }: Slot): Variable | unknown =>
  owner instanceof Cell ? owner.site : key;
