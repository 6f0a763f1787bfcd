/**
 * The assembler: joins the precompiled text of a tree of fragments.
 *
 * It walks with a stack of its own, because accumulated code is as deep as it is long. The plugin
 * has worked out what each hole needs, so a splice is a few bit tests and a concatenation.
 *
 * A binder keeps its name unless an enclosing fragment holds that name, or some fragment reserves
 * it as a global. Globals are known only at the end, so that rare clash costs a second pass.
 */
import { findBinder, requireBinder, unwind } from "./activation.ts";
import { BinderField, Context, Precedence, Shape, SlotKind, Trait } from "./format.ts";
import { isShortArray } from "./limits.ts";
import { literal, literalPrecedence, plainKey } from "./literal.ts";
import type { Activation, Fragment, Slot, Template, Temporary } from "./model.ts";

export interface AssemblyOptions {
  /** Keeps the layout and its escapes, for `layOut`. */
  readonly pretty?: boolean;
  /** Gives other text for a template than its compact one. */
  readonly textsOf?: (template: Template) => readonly string[];
  /** Allows variables that nothing binds. */
  readonly open?: boolean;
  /** Gives the primary expression for the `index`th persisted object, instead of its `name`. */
  readonly refer?: (
    value: unknown,
    name: string,
    index: number,
    slot: Slot,
    template: Template,
  ) => string;
}

export interface Assembly {
  /** Statements that must run before `body`. */
  readonly definitions: string;
  readonly body: string;
  /** How the text refers to each persisted object. */
  readonly references: Map<unknown, string>;
}

/** How far the assembler has come in one fragment. */
interface Cursor extends Activation {
  readonly parent: Cursor | undefined;
  texts: readonly string[];
  parts: readonly Slot[];
  /** The next part or list item. */
  next: number;
  /** Whether the fragment's text leads a statement, or ends a pair of braces. */
  readonly context: Context.Type;
  readonly closing: string;
  names: readonly string[];
}

/** The spelling of the assembler's own names. */
export const GENERATED_NAME = /\$\d+$/;

export function assemble(
  root: Fragment,
  options: AssemblyOptions,
  avoided?: Set<string>,
): Assembly {
  const { pretty, refer, textsOf } = options;
  const newline = pretty ? "\n" : "";
  const references = new Map<unknown, string>();
  /** For a name, the fragment that last bound it. For a temporary, its name. */
  const holders = new Map<unknown, Cursor | string>();
  const reserved = new Set<readonly string[]>();
  let generated = 0;
  let definitions = "";
  let out = "";

  function generate(hint: string): string {
    const name = `${hint}$${++generated}`;
    return avoided?.has(name) ? generate(hint) : name;
  }

  function enter(
    fragment: Fragment,
    parent: Cursor | undefined,
    context: Context.Type,
    functions: number,
    closing: string,
  ): Cursor {
    const { template } = fragment;
    const { names } = template;
    const entered: Cursor = {
      parent,
      fragment,
      position: 0,
      functions,
      texts: template.texts,
      parts: template.parts,
      next: 0,
      context,
      closing,
      names,
    };
    if (template.reserved) reserved.add(template.reserved);
    // Set before the loop, so that the second of two binders with one name finds the first in scope.
    if (names.length) fragment.identity.activation = entered;
    let changed: string[] | undefined;
    for (let index = 0; index < names.length; index++) {
      const name = names[index]!;
      const holder = holders.get(name) as Cursor | undefined;
      if (avoided?.has(name) || (holder && holder.fragment.identity.activation === holder)) {
        (entered.names = changed ??= [...names])[index] = generate(name);
      } else holders.set(name, entered);
    }
    if (textsOf || changed) {
      entered.texts = textsOf?.(template) ?? template.textsAroundNames;
      entered.parts = template.partsAndNames;
    }
    return entered;
  }

  function variable(user: Fragment, slot: Slot, functions: number): string {
    const owner = user.args[slot.argument] as Fragment;
    const activation = (options.open ? findBinder : requireBinder)<Cursor>(user, slot, functions);
    const { binders, slots } = owner.template;
    const binder = binders[slot.detail as number]!;
    const name = (activation ?? owner.template).names[binder[BinderField.NAME]]!;
    // A function spliced in between would capture `this`. Reserved, it is renamed: `const this$1 = this`.
    if (
      !activation ||
      (name === "this" &&
        functions > activation.functions + slots[binder[BinderField.SITE] - 1]!.functions)
    )
      reserved.add([name]);
    return name;
  }

  function value(
    persisted: unknown,
    source: Slot,
    template: Template,
    context: Context.Type,
    precedence: Precedence.Type,
  ): string {
    const isKey = context & (Context.KEY | Context.MEMBER);
    const isString = typeof persisted === "string";
    const plain = isKey && isString && plainKey(persisted, context);
    let text = plain || literal(persisted);
    if (!text) {
      text = references.get(persisted);
      if (!text) {
        text = generate(source.detail as string);
        references.set(
          persisted,
          (text = refer?.(persisted, text, references.size, source, template) ?? text),
        );
      }
    } else if (pretty) text = text.replace(/~/g, "~~");
    if (isKey) return plain ? text : `[${text}]`;
    // A string that leads a statement could be a directive.
    return (isString ? context & Context.LEADING : literalPrecedence(persisted, text) < precedence)
      ? `(${text})`
      : text;
  }

  let cursor: Cursor | undefined = enter(root, undefined, Context.TAIL, 0, "");
  try {
    walk: while (cursor) {
      const { fragment, texts, parts }: Cursor = cursor;
      const { args, template } = fragment;
      const { each } = template;
      const count = (each ? args : parts).length;
      for (let index = cursor.next; index < count; index++) {
        out += texts[each && index ? 1 : index];
        const slot: Slot = each ?? parts[index]!;
        const { kind } = slot;
        const plug = (kind === SlotKind.NAME ? cursor.names : args)[
          each ? index : slot.argument
        ] as Fragment | undefined;
        let context: Context.Type = slot.context;
        if (!each || index === count - 1)
          context |= (context >> Context.INHERITANCE_SHIFT) & cursor.context;
        if (kind === SlotKind.VALUE) out += value(plug, slot, template, context, slot.precedence);
        else if (kind === SlotKind.NAME) out += plug;
        else if (kind === SlotKind.VARIABLE)
          out += variable(fragment, slot, cursor.functions + slot.functions);
        else if (kind === SlotKind.THIS_ALIAS) {
          const name = cursor.names[slot.detail as number];
          if (name !== "this") out += `const ${name} = this;${newline}`;
        } else if (!plug) continue;
        else if (kind === SlotKind.TEMPORARY) {
          if (!holders.has(plug)) holders.set(plug, generate((plug as unknown as Temporary).hint));
          // A `letIn` expression has one binder, and uses of it must get this name.
          out += (cursor.names = [holders.get(plug) as string])[0];
        } else {
          if (context & Context.RESULT) {
            definitions = out;
            out = "";
          }
          cursor.position = slot.position;
          const functions: number = cursor.functions + slot.functions;
          const inner = plug.template;
          const { traits } = inner;
          const isInlined =
            context & Context.ELEMENTS
              ? isShortArray(plug, template)
              : context & Context.PROPERTIES && inner.kind === "record";
          let closing = "";
          if (traits & Trait.BLOCK) {
            if (
              context & Context.ELSE
                ? !(traits & Trait.SINGLE_IF)
                : traits & Trait.DECLARES && !(context & Context.TAIL)
            ) {
              out += "{" + newline;
              closing = newline + "}";
              context = Context.TAIL;
            }
          } else {
            if (kind === SlotKind.STATEMENTS) closing = ";";
            if (context & (Context.ELEMENTS | Context.PROPERTIES) && !isInlined) out += "...";
            if (context & Context.FOLLOWED && (!isInlined || plug.args.length)) closing = ",";
            // Most plugs are a lone variable or value, which is written without entering it.
            const only = traits & Trait.TRIVIAL ? inner.slots[0]! : undefined;
            if (only?.kind === SlotKind.VALUE) {
              out += value(plug.args[0], only, inner, context, slot.precedence) + closing;
              continue;
            }
            if (context & (Context.KEY | Context.MEMBER)) {
              out += "[";
              closing = "]";
            }
            if (only?.kind === SlotKind.VARIABLE) {
              out += variable(plug, only, functions) + closing;
              continue;
            }
            const isHidden = traits & context & Shape.ANY;
            const isLoose = inner.precedence < slot.precedence && inner.operator !== slot.detail;
            if (
              isHidden ||
              isLoose ||
              (context & Context.LEADING && traits & Trait.AMBIGUOUS_START)
            ) {
              out += isHidden ? (pretty ? "(0, " : "(0,") : "(";
              closing = ")" + closing;
              context = 0;
            }
          }
          cursor.next = index + 1;
          cursor = enter(
            plug,
            cursor,
            context & (Context.LEADING | Context.TAIL),
            functions,
            closing,
          );
          if (isInlined) cursor.texts = ["", cursor.texts[1]!, ""];
          continue walk;
        }
      }
      out += (each ? (count ? "" : texts[0]!) + texts[2] : texts[count]) + cursor.closing;
      fragment.identity.activation = undefined;
      cursor = cursor.parent;
    }
  } finally {
    unwind(cursor);
  }

  const isTaken = (name: string): boolean => holders.has(name) || GENERATED_NAME.test(name);
  for (const globals of avoided ? [] : reserved)
    if (globals.some(isTaken)) return assemble(root, options, new Set(Array.from(reserved).flat()));
  return { definitions, body: out, references };
}
