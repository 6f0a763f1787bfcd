/** Finds what lies around each hole and site of a tree, and the effects that reach past its functions. */
import { Context, Effect, type SlotFields } from "../runtime/format.ts";
import {
  flagsOf,
  FunctionFlag,
  indexOf,
  isBoundary,
  isLexical,
  type Kind,
  type Node,
} from "./nodes.ts";
import type { Spellings } from "./print.ts";

/**
 * How much of V8's stack each form takes to compile, in the units of `runtime/limits.ts`: 100,000
 * over the depth at which that form alone overflows on Node 20.
 */
const WEIGHTS: Partial<Record<Kind, number>> = {
  block: 35,
  if: 27,
  for: 76,
  while: 76,
  do: 76,
  each: 142,
  try: 30,
  switch: 50,
  labeled: 15,
  function: 70,
  members: 50,
  array: 50,
  object: 72,
  template: 72,
  conditional: 39,
  assign: 39,
  binary: 16,
  logical: 16,
  unary: 16,
  delete: 16,
};

const ARROW = 93;
const ARGUMENT = 72;
const CALLEE = 15;
/** The closures back end makes at least one call for each hole. */
const LEAST = 27;
/** The last hole of a block that declares something adds no syntax, so only that call counts. */
const TAIL_CALL = 14;

function weightOf(at: Node, child: number, spellings: Spellings): number {
  const { kind } = at;
  if (kind === "call" || kind === "new" || kind === "member") return child ? ARGUMENT : CALLEE;
  if (kind !== "function" || !(flagsOf(at) & FunctionFlag.ARROW)) return WEIGHTS[kind] ?? 0;
  // The tree has a block for the body, even where the text has no braces.
  return child === 2 && !spellings.has(at.children[2]!) ? ARROW - WEIGHTS.block! : ARROW;
}

function effectOf({ kind, detail }: Node): Effect.Type {
  if (kind === "return") return Effect.RETURNS;
  if (detail === "await" && (kind === "suspend" || kind === "each")) return Effect.AWAITS;
  return kind === "suspend" ? Effect.YIELDS : 0;
}

/** What a function allows in its body. Its parameters and a field's value allow nothing. */
const allowedIn = (at: Node): Effect.Type =>
  Effect.RETURNS |
  (flagsOf(at) & FunctionFlag.ASYNC ? Effect.AWAITS : 0) |
  (flagsOf(at) & FunctionFlag.GENERATOR ? Effect.YIELDS : 0);

export interface Surroundings {
  readonly effects: Effect.Type;
  /** The nesting of its deepest node. */
  readonly depth: number;
  /** By position. The context has `BOUNDARY` and what the nearest function allows, or nothing. */
  readonly slots: Pick<SlotFields, "context" | "nesting">[];
}

export function findSurroundings(root: Node, spellings: Spellings): Surroundings {
  const slots: Surroundings["slots"] = [];
  let effects = 0;
  let depth = 0;

  function visit(at: Node, nesting: number, context: Context.Type): void {
    if (at.kind === "hole" || at.kind === "splice")
      slots[indexOf(at)] = { context, nesting: Math.max(nesting, LEAST) };
    if (!context) effects |= effectOf(at);
    if (nesting > depth) depth = nesting;
    at.children.forEach((child, index) => {
      const allowed = at.kind === "function" && index === 2 ? allowedIn(at) : 0;
      const isApart = isBoundary(at) || (at.kind === "members" && child.kind === "hole");
      visit(
        child,
        nesting + weightOf(at, index, spellings),
        isApart ? Context.BOUNDARY | allowed : context,
      );
    });
  }

  // A block has braces only if it declares something.
  const isBare = root.kind === "block" && !root.children.some(isLexical);
  visit(root, isBare ? -WEIGHTS.block! : 0, 0);
  for (const child of isBare ? root.children : root.children.slice(-1)) {
    if (child.kind === "splice")
      slots[indexOf(child)] = { context: 0, nesting: isBare ? 0 : TAIL_CALL };
  }
  return { effects, depth, slots };
}
