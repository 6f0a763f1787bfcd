/** Templates as the back ends use them: decoded once, when their module loads. */
import { StagingError } from "./errors.ts";
import {
  FORMAT_VERSION,
  VALUE,
  type BinderData,
  type SlotData,
  type TemplateData,
} from "./format.ts";
import type { Fragment } from "./fragment.ts";
import { FRAGMENT_SIZE } from "./limits.ts";

// Slot kinds and traits that only the runtime makes, so they are not part of the stored format.
/** One of the template's own names. */
export const NAME = 7;
/** Its argument is a `Temporary`. */
export const TEMPORARY = 8;
/** The value of a whole program, after its outermost definitions. */
export const RESULT = 1 << 29;

export const HOISTS = 1 << 16;
export const NEEDS_TEMPORARY = 1 << 17;
export const FLOATING = 3 << 16;
// The forms that the templates were compiled with.
export const HAS_EVAL = 1 << 18;
export const LACKS_EVAL = 1 << 19;
export const LACKS_CLOSURES = 1 << 20;
/** The traits that pass from plug to container: the effects and the five above. */
export const INHERITED = (31 << 16) | 7;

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

export interface Slot {
  readonly kind: number;
  readonly argument: number;
  readonly context: number;
  readonly precedence: number;
  readonly nesting: number;
  readonly detail: string | number;
  readonly level: number;
  readonly site: number;
  readonly functions: number;
  readonly position: number;
}

/** A variable that the runtime introduces. Its name is unique in the program. */
export interface Temporary {
  readonly hint: string;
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
  /** The same two with the names left open, for the few fragments that must change one. */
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
  readonly traits: number;
  readonly precedence: number;
  readonly operator: string | undefined;
  readonly size: number;
  readonly locals: number;
  factories: readonly (Factory | undefined)[] | undefined;
  // `run` reaches these two through the code, so a bundle holds them only if its code needs them.
  link: ((root: Fragment) => () => unknown) | undefined;
  settle: ((root: Fragment, floating: number) => Fragment) | undefined;
}

const decodeSlot = (
  [
    kind = 0,
    argument = 0,
    context = 0,
    precedence = 0,
    nesting = 0,
    detail = 0,
    level = 0,
    site = 0,
    functions = 0,
  ]: SlotData,
  position: number,
): Slot => ({
  kind,
  argument,
  context,
  precedence,
  nesting,
  detail,
  level,
  site,
  functions,
  position,
});

export function decode(
  data: TemplateData,
  traits = 0,
  kind?: BuiltInKind,
  isList?: boolean,
): Template {
  if (data.version !== FORMAT_VERSION) {
    throw new StagingError("format-version", "This code needs a newer staged-js", data.place);
  }
  const slots = (data.slots ?? []).map(decodeSlot);
  const { names = [] } = data;
  const texts = [""];
  const textsAroundNames: string[] = [];
  const parts: Slot[] = [];
  const partsAndNames = data.text.flatMap((piece) => {
    if (typeof piece === "string") {
      textsAroundNames.push((piece = piece.replace(/~(.)|[ \n]/gs, "$1")));
      texts.push(texts.pop() + piece);
      return [];
    }
    const slot = slots[piece];
    if (slot) parts.push(slot);
    texts.push(slot ? "" : texts.pop()! + names[~piece]);
    return slot ?? decodeSlot([NAME, ~piece], 0);
  });
  return {
    data,
    kind,
    texts: isList ? textsAroundNames : texts,
    parts,
    textsAroundNames,
    partsAndNames,
    slots,
    inputs: slots.filter((slot) => slot.kind <= VALUE),
    each: isList ? slots[0] : undefined,
    names,
    binders: data.binders ?? [],
    reserved: data.reserved,
    traits: traits | (data.traits ?? 0),
    precedence: data.precedence ?? 0,
    operator: data.operator,
    size: data.text.join("").length + FRAGMENT_SIZE,
    locals: data.locals ?? 0,
    factories: undefined,
    link: undefined,
    settle: undefined,
  };
}

export type BuiltInData = Omit<TemplateData, "version" | "place">;

export const builtIn = (kind: BuiltInKind, data: BuiltInData, isList?: boolean): Template =>
  decode({ version: FORMAT_VERSION, place: "", ...data }, 0, kind, isList);

/** A template compiled with the eval form alone. */
export const template = (data: TemplateData): Template => decode(data, HAS_EVAL | LACKS_CLOSURES);
