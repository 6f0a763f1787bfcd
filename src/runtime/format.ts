/**
 * The template format: what the plugin writes and the runtime reads.
 *
 * Libraries publish compiled code, so this is a stored format. A number here or in `format/` never
 * changes its meaning; anything else needs a new version, and a reader for the old one.
 *
 * Each family of flags is a module, so that bundlers turn `Trait.BLOCK` into its number. Its `Type`
 * takes any plain number, such as the result of `|`, but no flag of another family.
 */
import * as BinderField from "./format/binder-field.ts";
import * as Context from "./format/context.ts";
import * as Effect from "./format/effect.ts";
import * as Host from "./format/host.ts";
import * as Precedence from "./format/precedence.ts";
import * as RequestKind from "./format/request-kind.ts";
import * as Shape from "./format/shape.ts";
import * as SlotKind from "./format/slot-kind.ts";
import * as Storage from "./format/storage.ts";
import * as Trait from "./format/trait.ts";
import * as Variant from "./format/variant.ts";

export { BinderField, Context, Effect, Host, Precedence, RequestKind };
export { Shape, SlotKind, Storage, Trait, Variant };

export const FORMAT_VERSION = 2;

export interface TemplateData {
  readonly version: number;
  /** The bracket's `file:line:column`. */
  readonly place: string;
  /**
   * Source text alternating with references: `n` is slot n, and `~n` is name n.
   * Spaces and newlines are layout, which only `show` keeps; `~c` is the character c itself.
   */
  readonly text: readonly (string | number)[];
  readonly slots?: readonly SlotData[];
  readonly traits?: Trait.Type;
  readonly precedence?: Precedence.Type;
  /** The outermost operator, when it is one that chains. */
  readonly operator?: string;
  /** The names that a plug could collide with; the assembler may change them. */
  readonly names?: readonly string[];
  readonly binders?: readonly BinderData[];
  /** Names that no binder may take: globals, and anything spelled like a generated name. */
  readonly reserved?: readonly string[];
  /** How many variables it adds to the function that it lands in. */
  readonly locals?: number;
  /** The tree and dataflow summaries, which `staged-js/flow` decodes on first use. */
  readonly flow?: string;
  /** What `eval-blocked` advises, where compiling again would not help. It is never stored. */
  readonly advice?: string;
  /**
   * Where each string of `text` was written, as triples of a count, a line and a column: what follows
   * that many characters of the string, white space aside, comes from that place in the source.
   */
  readonly origins?: readonly (readonly number[])[];
  readonly uses?: readonly Use[];
}

/**
 * Where a bracket names a persisted value, which must not be code. The steps lead on to the
 * property that it reads: a string is a key, and a number the argument that holds one.
 */
export type Use = readonly [
  lineAndColumn: string,
  variable: string,
  argument: number,
  steps?: readonly (string | number)[],
];

/** A place in a template's text that is filled later. Its position is its rank in the source. */
export interface SlotFields {
  readonly kind: SlotKind.Type;
  /** Which of the bracket's arguments fills the slot. */
  readonly argument: number;
  readonly context: Context.Type;
  /** The loosest precedence that needs no parentheses here. */
  readonly precedence: Precedence.Type;
  /** How much of the engine's stack the syntax around the slot uses; see `limits.ts`. */
  readonly nesting: number;
  /** A hole's operator, a persisted value's name, a variable's binder, or the name of `this`. */
  readonly detail: string | number;
  /** How many of the template's frames enclose the slot. */
  readonly level: number;
  /** One more than the position of the site that declares temporaries for this slot. */
  readonly site: number;
  /** How many of the template's functions enclose the slot. */
  readonly functions: number;
}

/** The fields of a slot in their order above. Trailing zeros are left out. */
export type SlotData = readonly (string | number | undefined)[];

/** A variable or label that other templates refer to. */
export interface Binder {
  /** An index into `names`. */
  readonly name: number;
  /** The positions of the slots in its scope. */
  readonly firstSlot: number;
  readonly lastSlot: number;
  readonly storage: Storage.Type;
  /** The frame that holds a variable; for a label, the number of enclosing functions. */
  readonly level: number;
  /** Its index in that frame. */
  readonly index: number;
  /** One more than the position of the site that follows its initialization. */
  readonly site: number;
}

export type BinderData = readonly [number, number, number, Storage.Type, number, number, number];

export function encodeSlot(slot: Partial<SlotFields>): SlotData {
  const { kind, argument, context, precedence, nesting, detail, level, site, functions } = slot;
  return [kind, argument, context, precedence, nesting, detail, level, site, functions];
}

export function encodeBinder(binder: Partial<Binder>): BinderData {
  const { name = 0, firstSlot = 0, lastSlot = 0, storage = 0, level = 0 } = binder;
  return [name, firstSlot, lastSlot, storage, level, binder.index ?? 0, binder.site ?? 0];
}
