/**
 * What code values are made of. Two copies of the runtime read each other's, so a field that changes
 * its meaning needs a new brand in `fragment.ts`.
 */
import {
  Precedence,
  Trait,
  type BinderData,
  type SlotFields,
  type TemplateData,
} from "./format.ts";

/** A code value: a template, and the plugs, persisted values and binders that fill its slots. */
export interface Fragment {
  readonly template: Template;
  args: unknown[];
  /** The template's traits, and those inherited from the plugs. */
  traits: Trait.Type;
  size: number;
  depth: number;
  /** How many variables it adds to the function that it lands in. */
  locals: number;
  /** The fragment that its variables refer to: itself, or the one that it is a copy of. */
  identity: Fragment;
  /** Set while a back end is inside this fragment. */
  activation: Activation | undefined;
}

/** One occurrence of a fragment, on the stack of an iterative walk. */
export interface Activation {
  readonly parent: Activation | undefined;
  readonly fragment: Fragment;
  /** The slot whose plug is being walked. */
  position: number;
  /** How many residual functions enclose the fragment. */
  readonly functions: number;
}

/** The fragments that the runtime builds. A compiled template has no kind. */
export type BuiltInKind =
  | "array"
  | "record"
  | "property"
  | "sequence"
  | "members"
  | "environment"
  | "value"
  | "variable"
  | "construct"
  | "let"
  | "let-expression"
  | "lambda"
  | "switch"
  | "floating"
  | "program"
  | "scope"
  | "define"
  | "temporary";

export interface Slot extends SlotFields {
  readonly position: number;
}

/** A variable that the runtime introduces. Its name is unique in the program. */
export interface Temporary {
  readonly hint: string;
  /** Whether it holds a function that the user has named by the hint. */
  namesFunction?: boolean;
  /** On closures it lives in a frame of this fragment; without one, in `value`. */
  readonly owner: Fragment | undefined;
  readonly level: number;
  readonly index: number;
  value: unknown;
}

export type Factory = (...inputs: never[]) => unknown;

export interface Template {
  readonly data: TemplateData;
  readonly kind: BuiltInKind | undefined;
  /** The compact text around `parts`. A list has three: its opening, separator and closing. */
  readonly texts: readonly string[];
  /** The slots, as they occur in the text. */
  readonly parts: readonly Slot[];
  /** `texts` and `parts` again, with a part for each name too, for when a binder must be renamed. */
  readonly textsAroundNames: readonly string[];
  readonly partsAndNames: readonly Slot[];
  readonly slots: readonly Slot[];
  /** The holes and persisted values. */
  readonly inputs: readonly Slot[];
  /** A list has one slot, which stands for each of its arguments. */
  readonly each: Slot | undefined;
  readonly names: readonly string[];
  readonly binders: readonly BinderData[];
  readonly reserved: readonly string[] | undefined;
  readonly traits: Trait.Type;
  readonly precedence: Precedence.Type;
  readonly operator: string | undefined;
  readonly size: number;
  readonly locals: number;
  factories: readonly (Factory | undefined)[] | undefined;
  /** Whether its holes take any operand, or functions alone. */
  takesOperands: boolean | undefined;
  /** Its text is the work of `specialize`, which `optimize` must not replace with the original. */
  isSpecialized?: boolean;
  // The runtime reaches these through the code, so a bundle holds them only if its code needs them.
  watch: ((args: unknown[]) => void) | undefined;
  link: ((root: Fragment) => () => unknown) | undefined;
  settle: ((root: Fragment, floating: Trait.Type) => Fragment) | undefined;
}
