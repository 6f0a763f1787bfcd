/**
 * Makes a code value of a tree that has been optimized or specialized.
 *
 * Precompiled closures cannot be rewritten, so the value holds two fragments. Its one slot has the
 * original, which the linker and the analyses see. Its text refers to the printed tree instead.
 */
import { GENERATED_NAME } from "../runtime/assemble.ts";
import { sourceOf } from "../runtime/blame.ts";
import { dualBuiltIn } from "../runtime/closures/templates.ts";
import { Context, Shape, SlotKind, Trait } from "../runtime/format.ts";
import type { Fragment, Template } from "../runtime/model.ts";
import { quote } from "../runtime/quote.ts";
import { builtIn, type BuiltInData } from "../runtime/template.ts";
import { chooseNames } from "./names.ts";
import { block, indexOf, type Node } from "./nodes.ts";
import { print } from "./print.ts";
import { forEachLexical } from "./scopes.ts";
import { precedenceOf, traitsOf } from "./traits.ts";
import type { Expansion, Reference } from "./expand.ts";

const create = (place: string, data: BuiltInData, args: unknown[]): Fragment =>
  quote(builtIn(undefined, { place, ...data }), args);

/** By place and name, of which the program's source has only so many. */
const smallTemplates = new Map<string, Template>();

function small(place: string, name: string, data: BuiltInData, args: unknown[]): Fragment {
  const key = `${place} ${name}`;
  if (!smallTemplates.has(key)) smallTemplates.set(key, builtIn(undefined, { place, ...data }));
  return quote(smallTemplates.get(key)!, args);
}

/** Each persisted object keeps a template of its own, for the place that errors give. */
const referenceTo = ({ value, name, place, plug }: Reference): Fragment =>
  plug ??
  small(
    place,
    `=${name}`,
    { text: ["", 0, ""], slots: [{ kind: SlotKind.VALUE, detail: name }], traits: Trait.TRIVIAL },
    [value],
  );

/** Gives a function that prints parts of the tree, which agree on their names. */
function printer(tree: Expansion, isPlug: boolean): (root: Node) => Fragment {
  const { names, globals } = chooseNames(tree);
  // A variable from outside must not have the name of one in here.
  const isOpen = tree.references.some(({ plug }) => plug);
  const reserved = Array.from(
    new Set([
      ...Array.from(globals),
      ...names.filter((name) => isOpen || GENERATED_NAME.test(name)),
    ]),
  );
  const plugs = tree.references.map(referenceTo);
  const marks = new Map<string, number>();

  /** Source maps know a fragment's place, so an empty one goes before each statement. */
  function mark(place: string): number {
    if (!marks.has(place)) marks.set(place, plugs.push(small(place, "", { text: [""] }, [])) - 1);
    return marks.get(place)!;
  }

  return (root) => {
    // A container may need other names for what a block declares at its top.
    const renamable = new Map<string, number>();
    if (isPlug && root.kind === "block")
      forEachLexical(root.children, (name) => renamable.set(names[indexOf(name)]!, renamable.size));
    const nameOf = (variable: Node): string => names[indexOf(variable)]!;
    function spell(at: Node): string | number | undefined {
      if (at.kind !== "variable") return at.kind === "reference" ? indexOf(at) : undefined;
      return renamable.has(nameOf(at)) ? ~renamable.get(nameOf(at))! : nameOf(at);
    }
    const data = {
      text: print(root, { spell, nameOf, mark }).text,
      slots: plugs.map((_, argument) => ({ kind: SlotKind.EXPRESSION, argument })),
      names: Array.from(renamable.keys()),
      reserved,
      traits: traitsOf(root),
      precedence: precedenceOf(root),
    };
    return create("", data, [...plugs]);
  };
}

/** Code for a closed block, to be run only by eval. */
export const toProgram = (tree: Expansion): Fragment => printer(tree, false)(tree.root);

const passOn = (_next: unknown, _host: unknown, linked: unknown): unknown => linked;

/** A template in the shape of `shown`, whose text is that. Its only input is the original. */
function wrapper(original: Fragment, shown: Fragment): Template {
  const { traits, precedence } = shown.template;
  const kind = original.traits & Trait.BLOCK ? SlotKind.STATEMENTS : SlotKind.EXPRESSION;
  const slots = [0, 1].map((at) => ({
    kind,
    argument: at,
    context: Context.INHERITS_LEADING | Context.INHERITS_TAIL,
  }));
  const shape =
    traits & (Trait.BLOCK | Trait.DECLARES | Trait.AMBIGUOUS_START | Shape.ANY | Trait.FUNCTION);
  const text = ["", shown === original ? 0 : 1, ""];
  const both = dualBuiltIn("value", { text, slots, traits: shape, precedence }, [passOn, passOn]);
  const inputs = both.slots.slice(0, 1);
  const data = { ...both.data, place: original.template.data.place };
  return { ...both, data, slots: inputs, inputs };
}

/**
 * Floating code finds its place only in the whole program. So the rewritten form, in which it has
 * one, serves when this is the whole program; as a plug it is the original.
 */
function withSettled(original: Fragment, settled: Fragment): Fragment {
  const template = wrapper(original, original);
  const fragment = quote(
    { ...template, traits: template.traits | (original.traits & Trait.FLOATING) },
    [original],
  );
  fragment.template.settle = (root, floating) =>
    root === fragment && floating & Trait.NEEDS_TEMPORARY
      ? settled
      : sourceOf(original, floating).template.settle!(root, floating);
  return fragment;
}

export function toFragment(tree: Expansion, original: Fragment): Fragment {
  const { root } = tree;
  const { place } = original.template.data;
  const isFloating = (original.traits & Trait.FLOATING) !== 0;
  const printed = printer(tree, !isFloating);
  if (!isFloating) {
    const shown = printed(root);
    return quote(wrapper(original, shown), [original, shown]);
  }
  if (original.traits & Trait.BLOCK) return withSettled(original, printed(root));
  // A settled expression is its definitions, and then a `return` of its value.
  const definitions = printed(block(root.children.slice(0, -1)));
  const result = printed(root.children.at(-1)!.children[0]!);
  const slots = [
    { kind: SlotKind.STATEMENTS, context: Context.TAIL },
    { kind: SlotKind.EXPRESSION, argument: 1, context: Context.RESULT },
  ];
  return withSettled(
    original,
    create(place, { text: ["", 0, "", 1, ""], slots }, [definitions, result]),
  );
}
