/** What the combinators share. */
import { forbid } from "../blame.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import type { Definition } from "../floating/dependencies.ts";
import { Effect, Precedence, SlotKind, Trait } from "../format.ts";
import { CodeValue, isFragment } from "../fragment.ts";
import type { Fragment, Template } from "../model.ts";
import { fill, isNothing, quote, toFragment } from "../quote.ts";
import type { Block, Code } from "../types.ts";

export const asCode = <T>(fragment: Fragment): Code<T> => fragment as unknown as Code<T>;
export const asBlock = <R>(fragment: Fragment): Block<R> => fragment as unknown as Block<R>;

const variableTemplates: Template[] = [];

/** The `index`th variable that `owner` binds. */
export function variable<T>(owner: Fragment, index: number): Code<T> {
  variableTemplates[index] ??= dualBuiltIn("variable", {
    text: ["", 0, ""],
    slots: [{ kind: SlotKind.VARIABLE, detail: index }],
    traits: Trait.TRIVIAL | Trait.ASSIGNABLE,
    precedence: Precedence.PRIMARY,
  });
  return asCode(quote(variableTemplates[index], [owner]));
}

/** A list is always statements, so that its meaning does not depend on what is in it. */
export const isStatements = (body: unknown): boolean =>
  isFragment(body) ? (body.traits & Trait.BLOCK) !== 0 : Array.isArray(body) || isNothing(body);

/** Finishes a binding form whose template was not known until its body had been generated. */
export function complete(owner: Fragment, template: Template, args: unknown[]): Fragment {
  const fragment = new CodeValue(template, args);
  fragment.identity = owner;
  return fill(fragment, args);
}

/** The definition of some code, in a variable of the user's name or else of the given hint. */
export function define(hint: string, name: unknown, code?: Fragment): Definition {
  if (name === undefined) return { hint, code };
  if (typeof name !== "string") throw new TypeError(`A name must be a string, not ${typeof name}`);
  // A name is data, and may come from a schema. A suffix will keep it from being a keyword.
  const safe = name.replace(/[^\w$]+/g, "_").replace(/^(?=\d|$)/, "_");
  return { hint: safe, isNamed: true, code };
}

/** An expression that can move, because it does not need the function around it. */
export function movable(code: unknown): Fragment {
  const fragment = toFragment(code, SlotKind.EXPRESSION, "");
  forbid(Effect.ANY, fragment, "");
  return fragment;
}
