/**
 * Pluggable declarations (Aktemur, section 5.8). They are a block that ends in a hole, and the
 * statements after the splice fill that hole.
 */
import { STATEMENT_LIST } from "../lists.ts";
import type { Fragment } from "../model.ts";
import { open, quote } from "../quote.ts";
import type { Variables } from "./environment.ts";
import { contentOf, Part } from "./parts.ts";
import { substitute } from "./substitute.ts";

interface Declarations {
  readonly block: Fragment;
  readonly rest: Fragment;
  readonly variables: Variables;
}

export function declarations(
  build: (end: (variables: Variables) => Fragment) => Fragment,
): Part<Declarations> {
  const rest = quote(STATEMENT_LIST, []);
  let variables!: Variables;
  const block = build((declared) => ((variables = declared), rest));
  return new Part("declare", { block, rest, variables });
}

/** Each splice has binders of its own, since one may lie inside another. */
export function declareFor(
  place: string,
  part: unknown,
  following: (variables: Variables) => Fragment,
): Fragment {
  const { block, rest, variables } = contentOf<Declarations>(part, "declare", place);
  const heir = open(block.template);
  const renamed = new Map<Fragment, Fragment>();
  const entries = Object.entries(variables).map(([name, code]) => [
    name,
    substitute(code, renamed, block.identity, heir),
  ]);
  return substitute(
    block,
    renamed.set(rest, following(Object.fromEntries(entries))),
    block.identity,
    heir,
  );
}
