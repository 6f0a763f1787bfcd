/** What the combinators share. */
import { forbid } from "../blame.ts";
import { dualBuiltIn } from "../closures/templates.ts";
import { ASSIGNABLE, BLOCK, CONTROL, EXPRESSION, PRIMARY, TRIVIAL, VARIABLE } from "../format.ts";
import { Fragment, isFragment } from "../fragment.ts";
import { fill, quote, toFragment } from "../quote.ts";
import type { Template } from "../template.ts";
import type { Block, Code } from "../types.ts";

export const asCode = <T>(fragment: Fragment): Code<T> => fragment as unknown as Code<T>;
export const asBlock = <R>(fragment: Fragment): Block<R> => fragment as unknown as Block<R>;

const variableTemplates: Template[] = [];

/** The `index`th variable that `owner` binds. */
export function variable<T>(owner: Fragment, index: number): Code<T> {
  variableTemplates[index] ??= dualBuiltIn("variable", {
    text: ["", 0, ""],
    slots: [[VARIABLE, 0, 0, 0, 0, index]],
    traits: TRIVIAL | ASSIGNABLE,
    precedence: PRIMARY,
  });
  return asCode(quote(variableTemplates[index], [owner]));
}

/** A list is always statements, so that its meaning does not depend on what is in it. */
export const isStatements = (body: unknown): boolean =>
  isFragment(body) ? (body.traits & BLOCK) !== 0 : Array.isArray(body);

/** Finishes a binding form whose template was not known until its body had been generated. */
export function complete(owner: Fragment, template: Template, args: unknown[]): Fragment {
  const fragment = new Fragment(template, args);
  fragment.identity = owner;
  return fill(fragment, args);
}

/** An expression that can move, because it does not need the function around it. */
export function movable(code: unknown): Fragment {
  const fragment = toFragment(code, EXPRESSION, "");
  forbid(CONTROL, fragment, "");
  return fragment;
}
