/**
 * The linker: turns a tree of fragments into a tree of closures, by calling each template's
 * precompiled factory on its linked plugs (Aktemur, sections 5.5 and 5.9.2).
 *
 * It resolves every variable to a distance and an index, and every jump to a signal, so nothing is
 * looked up by name when the code runs. Like the assembler, it walks with a stack of its own.
 */
import { requireBinder, unwind } from "../activation.ts";
import {
  BinderField,
  Context,
  Effect,
  Host,
  SlotKind,
  Storage,
  Trait,
  Variant,
} from "../format.ts";
import type { Activation, Fragment, Slot, Temporary } from "../model.ts";
import { prepare } from "../prepare.ts";
import { NEXT, outward, readCell, variablePlace, type Closure } from "./frames.ts";
import { linkList } from "./lists.ts";
import { evaluate, isInstruction, leaf, toClosure, type Operand } from "./operands.ts";
import { collapse, takeCarried, type Linked } from "./sequence.ts";
import { asSuspending, type Suspending } from "./suspension.ts";

interface Link extends Activation {
  readonly parent: Link | undefined;
  /** The parent's slot that the fragment fills. */
  readonly slot: Slot | undefined;
  /** The arguments for the factory, so far. */
  readonly inputs: unknown[];
  /** How many frames enclose the fragment. */
  readonly level: number;
  readonly suspends: boolean;
  /** The function that the fragment lands in. */
  readonly host: Host.Type;
  /** Two per binder, made on demand: for `break` and for `continue`. */
  signals: symbol[] | undefined;
  /** In a long chain such as `$(sum) + x`, the linked `sum`, which a loop runs before this fragment. */
  before: Linked | undefined;
}

/** What a temporary's slot gives to its factory. */
export type TemporaryInput = readonly [temporary: Temporary, distance: number];

/** The inputs that every factory has, before those of its slots. */
const FIXED_INPUTS = 2;
const HOST_INPUT = 1;
/** A chain shorter than this many characters is left as nested calls, which are faster. */
const LONG_CHAIN = 4000;
/** A dispatcher takes more of the stack than a closure, so deeper programs do without. */
const MAX_INSTRUCTION_DEPTH = 2e4;

const signal = (link: Link, binder: number, continues: number): symbol =>
  ((link.signals ??= [])[2 * binder + continues] ??= Symbol());

function linkVariable(
  user: Fragment,
  slot: Slot,
  level: number,
  functions: number,
  holeContext?: Context.Type,
): unknown {
  const owner = requireBinder<Link>(user, slot, functions);
  const binder = owner.fragment.template.binders[slot.detail as number]!;
  if (binder[BinderField.STORAGE] === Storage.LABEL)
    return signal(owner, slot.detail as number, slot.context & Context.CONTINUES ? 1 : 0);
  const distance = level - owner.level - binder[BinderField.LEVEL];
  if (holeContext === undefined) return outward(distance);
  if (holeContext & Context.PLACE) return variablePlace(distance, binder);
  return binder[BinderField.STORAGE] === Storage.CELL
    ? readCell(distance, binder[BinderField.INDEX])
    : leaf(undefined, distance, binder[BinderField.INDEX]);
}

function locate(temporary: Temporary, level: number): TemporaryInput {
  const owner = temporary.owner?.activation as Link | undefined;
  return [temporary, owner ? level - owner.level - temporary.level : 0];
}

function build(link: Link, allowsInstructions: boolean): Linked {
  const { fragment, inputs, suspends, slot, parent } = link;
  const { each, kind, factories, binders, traits, slots } = fragment.template;
  if (each) return linkList(fragment, inputs as Linked[], suspends);
  if (kind === "property" || (traits & Trait.TRIVIAL && slots[0]!.kind < SlotKind.VALUE))
    return inputs.at(-1) as Linked;
  for (let index = 0; index < binders.length; index++) {
    if (binders[index]![BinderField.STORAGE] === Storage.LABEL)
      inputs.push(signal(link, index, 0), signal(link, index, 1));
  }
  let variant =
    (suspends ? Variant.SUSPENDING : 0) +
    (slot && slot.context & Context.PLACE ? Variant.AS_PLACE : 0);
  const isListed =
    slot?.kind === SlotKind.STATEMENTS || parent?.fragment.template.kind === "property";
  if (
    variant === Variant.PLAIN &&
    isListed &&
    allowsInstructions &&
    factories![Variant.INSTRUCTIONS]
  )
    variant = Variant.INSTRUCTIONS;
  const factory = factories![variant] as (...inputs: unknown[]) => Linked;
  // A switch can have more cases than a call can have arguments.
  const linked = kind === "switch" ? factory(inputs.slice(FIXED_INPUTS)) : factory(...inputs);
  return link.before ? [link.before, linked] : linked;
}

function asStatement(expression: Operand, suspends: boolean): Operand {
  if (isInstruction(expression)) {
    expression.isValue = false;
    return expression;
  }
  if (!suspends) return (frame) => (evaluate(expression, frame), NEXT);
  return function* (frame) {
    yield* (expression as Suspending)(frame);
    return NEXT;
  };
}

/** Gives a linked plug the calling convention that its hole expects. */
function fit(
  linked: Linked,
  plug: Fragment,
  suspends: boolean,
  slot: Slot,
  container: Link,
): Linked {
  const { context, kind } = slot;
  const mustSuspend =
    kind !== SlotKind.SITE &&
    (context & Context.BOUNDARY ? (context & Effect.SUSPENDS) !== 0 : container.suspends);
  const isLifted = mustSuspend && !suspends;
  if (context & Context.PLACE) return isLifted ? (linked as Closure[]).map(asSuspending) : linked;
  const isBlock = (plug.traits & Trait.BLOCK) !== 0;
  if (context & Context.FLAT && !isLifted) {
    if (isBlock) return linked;
    if (plug.size > LONG_CHAIN && plug.template.operator === slot.detail) {
      container.before = linked;
      return suspends ? asSuspending(takeCarried) : takeCarried;
    }
  }
  let operand = collapse(linked, isBlock, suspends);
  if (kind === SlotKind.STATEMENTS && !isBlock) operand = asStatement(operand, suspends);
  if (isLifted) return asSuspending(toClosure(operand));
  return kind !== SlotKind.SITE && container.fragment.template.takesOperands
    ? operand
    : toClosure(operand);
}

function hostAt({ context }: Slot, { host, fragment }: Link): Host.Type {
  if (!(context & Context.BOUNDARY)) return host;
  if (!(context & Effect.YIELDS)) return 0;
  return (
    (context & Effect.AWAITS ? Host.ASYNC_GENERATOR : 0) |
    (fragment.template.takesOperands ? Host.TAKES_ALL : 0)
  );
}

function enter(
  fragment: Fragment,
  parent: Link | undefined,
  slot: Slot | undefined,
  level: number,
  functions: number,
): Link {
  const host = parent ? hostAt(slot!, parent) : 0;
  // In an async generator even `return` awaits.
  const suspends =
    (fragment.traits & (host & Host.ASYNC_GENERATOR ? Effect.ANY : Effect.SUSPENDS)) !== 0;
  const inputs = fragment.template.each ? [] : [NEXT, host & Host.ASYNC_GENERATOR];
  const link: Link = {
    parent,
    fragment,
    position: 0,
    functions,
    slot,
    inputs,
    level,
    suspends,
    host,
    signals: undefined,
    before: undefined,
  };
  fragment.identity.activation = link;
  return link;
}

function linkTree(root: Fragment): Linked {
  let top: Link | undefined = enter(root, undefined, undefined, 0, 0);
  let plugsResume = Host.PLUGS_RESUME;
  try {
    for (;;) {
      const link: Link = top;
      const { fragment, inputs } = link;
      const { args, template } = fragment;
      const { each } = template;
      const index = each ? inputs.length : inputs.length - FIXED_INPUTS;
      if (index === (each ? args : template.slots).length) {
        if (template.data.version === 1) {
          if (link.suspends && !template.kind) plugsResume = 0;
        } else if (!each) inputs[HOST_INPUT] = link.host | plugsResume;
        const linked = build(link, root.depth < MAX_INSTRUCTION_DEPTH);
        fragment.identity.activation = undefined;
        top = link.parent;
        if (!top) return linked;
        top.inputs.push(fit(linked, fragment, link.suspends, link.slot!, top));
        continue;
      }

      const slot = each ?? template.slots[index]!;
      const position = each ? index : slot.argument;
      const argument = position < args.length ? args[position] : undefined;
      const level = link.level + slot.level;
      const functions = link.functions + slot.functions;
      if (slot.kind === SlotKind.VALUE) inputs.push(argument);
      else if (slot.kind === SlotKind.VARIABLE)
        inputs.push(linkVariable(fragment, slot, link.level, link.functions));
      else if (slot.kind === SlotKind.TEMPORARY)
        inputs.push(argument && locate(argument as Temporary, level));
      else if (slot.kind > SlotKind.SITE || !argument) inputs.push(undefined);
      else {
        const plug = argument as Fragment;
        const only = plug.traits & Trait.TRIVIAL ? plug.template.slots[0]! : undefined;
        link.position = slot.position;
        if (only?.kind === SlotKind.VALUE)
          inputs.push(fit(leaf([undefined, plug.args[0]], 0, 1), plug, false, slot, link));
        else if (only?.kind === SlotKind.VARIABLE)
          inputs.push(
            fit(
              linkVariable(plug, only, level, functions, slot.context) as Linked,
              plug,
              false,
              slot,
              link,
            ),
          );
        else top = enter(plug, link, slot, level, functions);
      }
    }
  } finally {
    unwind(top);
  }
}

export function link(root: Fragment): () => unknown {
  if (root.traits & Trait.TRIVIAL && root.template.slots[0]!.kind === SlotKind.VALUE)
    return () => root.args[0];
  const program = collapse(
    linkTree(prepare(root, Trait.HOISTS | Trait.SUSPENDS_IN_LET)),
    (root.traits & Trait.BLOCK) !== 0,
    false,
  );
  return () => {
    const result = evaluate(program, [undefined]);
    return result === NEXT ? undefined : result;
  };
}
