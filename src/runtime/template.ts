/** Templates as the back ends use them: decoded once, when their module loads. */
import { StagingError } from "./errors.ts";
import {
  FORMAT_VERSION,
  SlotKind,
  Trait,
  type SlotData,
  type SlotFields,
  type TemplateData,
} from "./format.ts";
import { FRAGMENT_SIZE } from "./limits.ts";
import type { BuiltInKind, Slot, Template } from "./model.ts";

function decodeSlot(data: SlotData, position: number): Slot {
  const [
    kind = 0,
    argument = 0,
    context = 0,
    precedence = 0,
    nesting = 0,
    detail = 0,
    level = 0,
    site = 0,
    functions = 0,
  ] = data as number[];
  return { kind, argument, context, precedence, nesting, detail, level, site, functions, position };
}

export function decode(
  data: TemplateData,
  traits = 0,
  kind?: BuiltInKind,
  isList?: boolean,
): Template {
  if (data.version > FORMAT_VERSION) {
    throw new StagingError("format-version", "This code needs a newer staged-js", data.place);
  }
  const slots = (data.slots ?? []).map(decodeSlot);
  const { names = [] } = data;
  const texts = [""];
  const textsAroundNames: string[] = [];
  const parts: Slot[] = [];
  const partsAndNames: Slot[] = [];
  for (let piece of data.text) {
    if (typeof piece === "string") {
      textsAroundNames.push((piece = piece.replace(/~(.)|[ \n]/gs, "$1")));
      texts.push(texts.pop() + piece);
    } else {
      const slot = slots[piece];
      if (slot) parts.push(slot);
      texts.push(slot ? "" : texts.pop()! + names[~piece]);
      partsAndNames.push(slot ?? decodeSlot([SlotKind.NAME, ~piece], 0));
    }
  }
  return {
    data,
    kind,
    texts: isList ? textsAroundNames : texts,
    parts,
    textsAroundNames,
    partsAndNames,
    slots,
    inputs: slots.filter((slot) => slot.kind <= SlotKind.VALUE),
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
    takesOperands: isList || kind === "property",
    watch: undefined,
    link: undefined,
    settle: undefined,
  };
}

export interface BuiltInData extends Omit<TemplateData, "version" | "place" | "slots"> {
  readonly place?: string;
  readonly slots?: readonly Partial<SlotFields>[];
}

/** As `encodeSlot`, in fewer bytes: a blank slot has its fields in the stored order. */
const inOrder = (slot: Partial<SlotFields>): SlotData =>
  Object.values({ ...decodeSlot([], 0), ...slot }) as unknown as SlotData;

/** A template that no bracket in a source file stands for. */
export const builtIn = (
  kind: BuiltInKind | undefined,
  data: BuiltInData,
  isList?: boolean,
): Template =>
  decode(
    { version: FORMAT_VERSION, place: "", ...data, slots: data.slots?.map(inOrder) },
    0,
    kind,
    isList,
  );

/** A template compiled with the eval form alone. */
export const template = (data: TemplateData): Template =>
  decode(data, Trait.HAS_EVAL | Trait.LACKS_CLOSURES);
