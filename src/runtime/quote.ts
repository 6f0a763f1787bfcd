/** Evaluating a bracket: check each plug against its hole, and record what it adds. */
import { forbid, misplaced, notCode } from "./blame.ts";
import { StagingError } from "./errors.ts";
import { Context, Effect, Shape, SlotKind, Trait } from "./format.ts";
import { CodeValue, isFragment } from "./fragment.ts";
import {
  BRACES_DEPTH,
  MAX_LOCALS,
  PARENTHESES_DEPTH,
  SUSPENDED_DEPTH_FACTOR,
  tooDeep,
} from "./limits.ts";
import { ARRAY, PROPERTY, RECORD, STATEMENT_LIST } from "./lists.ts";
import type { Fragment, Slot, Template } from "./model.ts";

const MAX_LIST_NESTING = 1000;
const UNFILLED: unknown[] = [];

/** Also true of objects from another realm, which have another `Object.prototype`. */
export const isPlainObject = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" &&
  value !== null &&
  !Object.getPrototypeOf(Object.getPrototypeOf(value) ?? Object.prototype);

/** Also true of one from another realm. */
export const isMap = (value: unknown): value is Map<unknown, unknown> =>
  (value as Map<unknown, unknown> | undefined)?.[Symbol.toStringTag] === "Map";

/** What `wanted && block` and `wanted ? block : null` give when the block is not wanted. */
export const isNothing = (value: unknown): value is false | null =>
  value === false || value === null;

/** `seen` keeps the conversion linear when lists share their parts. */
export function toFragment(
  value: unknown,
  kind: SlotKind.Type,
  place: string,
  nesting = 0,
  seen?: Map<unknown, Fragment>,
): Fragment {
  if (isFragment(value)) {
    if (kind === SlotKind.EXPRESSION && value.traits & Trait.BLOCK)
      throw misplaced("A block", value, place);
    return value;
  }
  if (kind === SlotKind.STATEMENTS && isNothing(value)) value = [];
  let list = seen?.get(value);
  if (list) return list;
  if (nesting++ > MAX_LIST_NESTING) throw tooDeep(place);
  const items: Fragment[] = [];
  if (Array.isArray(value)) {
    for (const item of value)
      items.push(
        toFragment(item, kind, place, nesting, isFragment(item) ? seen : (seen ??= new Map())),
      );
    list = quote(kind === SlotKind.STATEMENTS ? STATEMENT_LIST : ARRAY, items);
  } else {
    const entries = isMap(value) ? value : isPlainObject(value) && Object.entries(value);
    if (!entries) throw notCode(value, place);
    // A record holds expressions, so it cannot reuse an array that was converted to statements.
    const expressions = kind === SlotKind.EXPRESSION && seen ? seen : new Map<unknown, Fragment>();
    for (const [key, item] of entries) {
      if (typeof key !== "string" && typeof key !== "number")
        throw new StagingError("not-code", "Expected a string or number as a key", place);
      items.push(
        quote(PROPERTY, [
          `${key}`,
          toFragment(item, SlotKind.EXPRESSION, place, nesting, expressions),
        ]),
      );
    }
    list = quote(RECORD, items);
  }
  seen?.set(value, list);
  return list;
}

/** Converts an escape's array or record at once, since a later escape of the bracket could change it. */
export const seal = (template: Template, position: number, value: unknown): Fragment =>
  toFragment(value, template.slots[position]!.kind, template.data.place);

function depthAdded({ context, detail, kind, nesting, precedence }: Slot, plug: Template): number {
  if (kind === SlotKind.STATEMENTS)
    return context & Context.ELSE && !(plug.traits & Trait.SINGLE_IF)
      ? nesting + BRACES_DEPTH
      : nesting;
  if (plug.operator === detail) return context & Context.FLAT ? 0 : nesting;
  return plug.precedence < precedence ? nesting + PARENTHESES_DEPTH : nesting;
}

export function fill(fragment: Fragment, args: unknown[]): Fragment {
  const { each, inputs, data, watch } = fragment.template;
  watch?.(args);
  let { traits, size, depth, locals } = fragment;
  for (let index = 0; index < (each ? args : inputs).length; index++) {
    const slot = each ?? inputs[index]!;
    const argument = each ? index : slot.argument;
    const value = args[argument];
    if (slot.kind === SlotKind.VALUE) {
      if (typeof value === "string") size += value.length;
      continue;
    }
    const plug = toFragment(value, slot.kind, data.place);
    let inherited = plug.traits & Trait.INHERITED;
    let plugDepth = plug.depth;
    if (slot.context & Context.BOUNDARY) {
      if (inherited & Effect.ANY && slot.context & Effect.SUSPENDS)
        plugDepth *= SUSPENDED_DEPTH_FACTOR;
      forbid(Effect.ANY & ~slot.context, plug, data.place);
      inherited &= ~Effect.ANY;
      if (plug.locals > MAX_LOCALS) size = Infinity;
    } else locals += plug.locals;
    if (
      slot.context & Context.PLACE &&
      ~plug.traits &
        (slot.context & Context.DELETED ? Trait.ASSIGNABLE | Shape.RECEIVER : Trait.ASSIGNABLE)
    ) {
      throw misplaced("Code that is no variable or property", plug, data.place);
    }
    // `bracket($(c))` is `c`, whatever its shape.
    if (traits & Trait.TRIVIAL && plug === value) return plug;
    args[argument] = plug;
    traits |= inherited;
    size += plug.size;
    depth = Math.max(depth, plugDepth + depthAdded(slot, plug.template));
  }
  fragment.args = args;
  fragment.traits = traits;
  fragment.size = size;
  fragment.depth = depth;
  fragment.locals = locals;
  return fragment;
}

/** Makes the binders of one evaluation of a bracket, for the brackets in its escapes to name. */
export const open = (template: Template): Fragment => new CodeValue(template, UNFILLED);

export const quote = (template: Template, args: unknown[]): Fragment => fill(open(template), args);

export function bind(template: Template, escapes: (binders: Fragment) => unknown[]): Fragment {
  const fragment = open(template);
  return fill(fragment, escapes(fragment));
}
