import type { Closure } from "../closures/frames.ts";
import type { Suspending } from "../closures/suspension.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { Context, SlotKind, Trait, type SlotFields } from "../format.ts";
import { isFragment } from "../fragment.ts";
import type { Factory } from "../model.ts";
import { quote } from "../quote.ts";
import type { Block, Code, Returned, Statements } from "../types.ts";
import { asBlock } from "./parts.ts";

/** The inputs are the subject, a value and a block for each case, and the fallback. */
function factories(isComputed: boolean[]): Factory[] {
  function link(inputs: Closure[]): Closure {
    const subject = inputs[0]!;
    const fallback = inputs.at(-1)!;
    if (isComputed.includes(true)) {
      return (frame) => {
        const value = subject(frame);
        const index = isComputed.findIndex(
          (computed, at) => value === (computed ? inputs[2 * at + 1]!(frame) : inputs[2 * at + 1]),
        );
        return (index < 0 ? fallback : inputs[2 * index + 2]!)(frame);
      };
    }
    const blocks = new Map<unknown, Closure>();
    // The first of equal cases wins, and NaN matches nothing.
    for (let at = isComputed.length; at--;) blocks.set(inputs[2 * at + 1], inputs[2 * at + 2]!);
    blocks.delete(NaN);
    return (frame) => (blocks.get(subject(frame)) ?? fallback)(frame);
  }

  const linkSuspending = (inputs: Suspending[]): Suspending =>
    function* (frame) {
      const value = yield* inputs[0]!(frame);
      for (const [at, computed] of isComputed.entries()) {
        const test = inputs[2 * at + 1]!;
        if (value === (computed ? yield* test(frame) : test))
          return yield* inputs[2 * at + 2]!(frame);
      }
      return yield* inputs.at(-1)!(frame);
    };

  return [link, linkSuspending];
}

/** A `switch` with computed cases, and no fall-through. A case's value is data or code. */
export function switchOn<T, R = never>(
  subject: Code<T>,
  cases: Iterable<readonly [value: NoInfer<T> | Code<T>, block: Statements<R>]>,
  fallback?: Statements<R>,
): Block<R>;
export function switchOn<
  T,
  C extends readonly [value: NoInfer<T> | Code<T>, block: Statements],
  F extends Statements = never,
>(subject: Code<T>, cases: Iterable<C>, fallback?: F): Block<Returned<C[1] | F>>;
export function switchOn(
  subject: Code,
  cases: Iterable<readonly [unknown, Statements]>,
  fallback?: Statements,
): Block {
  const text: (string | number)[] = [];
  const slots: Partial<SlotFields>[] = [];
  const args: unknown[] = [];
  const isComputed: boolean[] = [];

  function add(before: string, kind: SlotKind.Type, argument: unknown): void {
    text.push(before, slots.length);
    slots.push({
      kind,
      argument: args.length,
      context: kind === SlotKind.STATEMENTS ? Context.LEADING : 0,
      nesting: 85,
      detail: kind === SlotKind.VALUE ? "key" : 0,
    });
    args.push(argument);
  }

  add("switch (", SlotKind.EXPRESSION, subject);
  let separator = ") {\n";
  for (const [value, block] of cases) {
    isComputed.push(isFragment(value));
    add(separator + "case~ ", isFragment(value) ? SlotKind.EXPRESSION : SlotKind.VALUE, value);
    add(":\n", SlotKind.STATEMENTS, block);
    separator = "\nbreak;\n";
  }
  add(
    fallback === undefined ? separator : separator + "default:\n",
    SlotKind.STATEMENTS,
    fallback === undefined ? [] : fallback,
  );
  text.push("\n}\n");
  return asBlock(
    quote(dualBuiltIn("switch", { text, slots, traits: Trait.BLOCK }, factories(isComputed)), args),
  );
}
