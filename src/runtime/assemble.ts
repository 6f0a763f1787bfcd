/**
 * The assembler: joins the precompiled text of a tree of fragments.
 *
 * It walks with a stack of its own, because accumulated code is as deep as it is long. The plugin
 * has worked out what each hole needs, so a splice is a few bit tests and a concatenation.
 *
 * A binder keeps its name unless an enclosing fragment holds that name, or some fragment reserves
 * it as a global. Globals are known only at the end, so that rare clash costs a second pass.
 */
import { binderName, findBinder, requireBinder, unwind, type Activation } from "./activation.ts";
import {
  AMBIGUOUS_START,
  BLOCK,
  CONCISE,
  DECLARES,
  ELEMENTS,
  ELSE,
  FOLLOWED,
  KEY,
  LEADING,
  MEMBER,
  PROPERTIES,
  REVEALING,
  SINGLE_IF,
  SITE,
  SITE_END,
  STATEMENTS,
  TAIL,
  TRIVIAL,
  VALUE,
  VARIABLE,
} from "./format.ts";
import type { Fragment } from "./fragment.ts";
import { literal, literalPrecedence, plainKey } from "./literal.ts";
import { NAME, RESULT, TEMPORARY, type Slot, type Template, type Temporary } from "./template.ts";

export interface AssemblyOptions {
  /** Keeps the layout and its escapes, for `layOut`. */
  readonly pretty?: boolean;
  /** Gives other text for a template, to trace where the result came from. */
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

interface Frame extends Activation {
  readonly parent: Frame | undefined;
  readonly texts: readonly string[];
  /** The next part or list item. */
  next: number;
  /** Whether the fragment's text leads a statement, or ends a pair of braces. */
  readonly context: number;
  readonly closing: string;
  names: readonly string[];
}

const GENERATED_NAME = /\$\d+$/;

const layoutsOf = (template: Template): readonly string[] => template.layouts;
const compactTextsOf = (template: Template): readonly string[] => template.texts;

export function assemble(
  root: Fragment,
  options: AssemblyOptions,
  avoided?: Set<string>,
): Assembly {
  const { pretty, refer, textsOf = pretty ? layoutsOf : compactTextsOf } = options;
  const newline = pretty ? "\n" : "";
  const references = new Map<unknown, string>();
  const temporaries = new Map<unknown, string>();
  const holders = new Map<string, Frame>();
  const reserved = new Set<readonly string[]>();
  let generated = 0;
  let definitions = "";
  let out = "";
  let frame: Frame | undefined;

  function generate(hint: string): string {
    const name = `${hint}$${++generated}`;
    return avoided?.has(name) ? generate(hint) : name;
  }

  function claim(name: string, claimant: Frame): string {
    const holder = holders.get(name);
    if (avoided?.has(name) || (holder && holder.fragment.identity.activation === holder))
      return generate(name);
    holders.set(name, claimant);
    return name;
  }

  function enter(
    fragment: Fragment,
    texts: readonly string[],
    context: number,
    functions: number,
    closing: string,
  ): Frame {
    const { identity, template } = fragment;
    const entered: Frame = {
      parent: frame,
      fragment,
      position: 0,
      functions,
      texts,
      next: 0,
      context,
      closing,
      names: template.names,
    };
    if (template.reserved) reserved.add(template.reserved);
    if (template.names.length) {
      // The activation comes first, so that two binders of one template can clash too.
      identity.activation = entered;
      entered.names = template.names.map((name) => claim(name, entered));
    }
    return entered;
  }

  function variable(user: Fragment, slot: Slot, functions: number): string {
    const owner = user.args[slot.argument] as Fragment;
    const activation = options.open
      ? findBinder<Frame>(user, slot)
      : requireBinder<Frame>(user, slot, functions);
    if (activation) return activation.names[owner.template.binders[slot.detail as number]![0]]!;
    const name = binderName(owner, slot);
    reserved.add([name]);
    return name;
  }

  function value(
    persisted: unknown,
    source: Slot,
    template: Template,
    context: number,
    precedence: number,
  ): string {
    const isKey = context & (KEY | MEMBER);
    const plain = isKey && typeof persisted === "string" && plainKey(persisted, context);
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
    const isDirective = context & LEADING && typeof persisted === "string";
    return isDirective || literalPrecedence(persisted, text) < precedence ? `(${text})` : text;
  }

  try {
    frame = enter(root, textsOf(root.template), TAIL, 0, "");
    while (frame) {
      const { args, template, identity }: Fragment = frame.fragment;
      const { each } = template;
      const index: number = frame.next++;
      const count: number = (each ? args : template.parts).length;
      const text = frame.texts[each && index ? 1 : index]!;
      if (index === count) {
        out += (each ? (index ? "" : text) + frame.texts[2] : text) + frame.closing;
        identity.activation = undefined;
        frame = frame.parent;
        continue;
      }
      out += text;

      const slot: Slot = each ?? template.parts[index]!;
      const { kind } = slot;
      if (kind === NAME) {
        out += frame.names[slot.argument];
        continue;
      }
      if (kind === VARIABLE) {
        out += variable(frame.fragment, slot, frame.functions);
        continue;
      }
      const argument = each ? index : slot.argument;
      if (argument >= args.length) continue;
      let context: number = slot.context;
      if (!each || index === count - 1) context |= (context >> 2) & frame.context;
      if (kind === VALUE) {
        out += value(args[argument], slot, template, context, slot.precedence);
        continue;
      }
      const plug = args[argument] as Fragment | undefined;
      if (!plug) continue;
      if (kind === SITE_END) {
        out += `;${newline}}`;
        continue;
      }
      if (kind === TEMPORARY) {
        if (!temporaries.has(plug))
          temporaries.set(plug, generate((args[argument] as Temporary).hint));
        // The variable of a `letIn` expression is its temporary.
        out += (frame.names = [temporaries.get(plug)!])[0];
        continue;
      }
      if (context & RESULT) {
        definitions = out;
        out = "";
      }

      frame.position = slot.position;
      const functions: number = frame.functions + slot.functions;
      const inner = plug.template;
      const { traits } = inner;
      let texts = textsOf(inner);
      let opening = "";
      let closing = "";
      if (kind === SITE) {
        if (context & CONCISE) {
          opening = "{" + newline;
          closing = "return ";
        }
      } else if (traits & BLOCK) {
        if (context & ELSE ? !(traits & SINGLE_IF) : traits & DECLARES && !(context & TAIL)) {
          opening = "{" + newline;
          closing = newline + "}";
          context = TAIL;
        }
      } else {
        if (kind === STATEMENTS) closing = ";";
        let isInlined = false;
        if (context & (ELEMENTS | PROPERTIES)) {
          isInlined = inner.kind === (context & ELEMENTS ? "array" : "record");
          if (isInlined) texts = ["", texts[1]!, ""];
          else opening = "...";
          if (context & FOLLOWED && (!isInlined || plug.args.length)) closing = ",";
        }
        // Most plugs are a lone variable or value, which needs no frame.
        const only = traits & TRIVIAL ? inner.slots[0]! : undefined;
        if (only?.kind === VALUE) {
          out += opening + value(plug.args[0], only, inner, context, slot.precedence) + closing;
          continue;
        }
        if (context & (KEY | MEMBER)) {
          opening = "[";
          closing = "]";
        }
        if (only?.kind === VARIABLE) {
          out += opening + variable(plug, only, functions) + closing;
          continue;
        }
        const isHidden = traits & context & REVEALING;
        const isLoose = inner.precedence < slot.precedence && inner.operator !== slot.detail;
        if (isHidden || isLoose || (context & LEADING && traits & AMBIGUOUS_START)) {
          opening += isHidden ? (pretty ? "(0, " : "(0,") : "(";
          closing = ")" + closing;
          context = 0;
        }
      }
      out += opening;
      frame = enter(plug, texts, context & (LEADING | TAIL), functions, closing);
    }
  } finally {
    unwind(frame);
  }

  if (!avoided) {
    for (const names of reserved) {
      if (names.some((name) => holders.has(name) || GENERATED_NAME.test(name))) {
        return assemble(root, options, new Set([...reserved].flat()));
      }
    }
  }
  return { definitions, body: out, references };
}
