import { StagingError } from "../errors.ts";
import { SlotKind } from "../format.ts";
import { isFragment } from "../fragment.ts";
import type { Fragment } from "../model.ts";
import { toFragment } from "../quote.ts";
import type { Block, Body, Code, RecordBody, Returned, Spliced, Statements } from "../types.ts";
import { completeLet, openLet } from "./let-in.ts";
import { lift } from "./lift.ts";
import { asCode, isStatements, variable } from "./parts.ts";

type Bind = <T>(init: Code<T>) => Code<T>;

/**
 * `letIn` for generators that return their code instead of taking a callback. `bind(init)` gives a
 * variable at once. Every `init` is evaluated once, in the order of those calls and before the body.
 */
export function letScope<U>(body: (bind: Bind) => Body<U>): Code<U>;
export function letScope<const B extends RecordBody>(body: (bind: Bind) => B): Code<Spliced<B>>;
export function letScope<R>(body: (bind: Bind) => Statements<R>): Block<R>;
export function letScope<S extends Statements>(body: (bind: Bind) => S): Block<Returned<S>>;
export function letScope(body: (bind: Bind) => unknown): Code | Block {
  const bound: [owner: Fragment, init: Fragment][] = [];
  let isOpen = true;

  const bind: Bind = (code) => {
    const init = toFragment(code, SlotKind.EXPRESSION, "");
    // Were the variable never used, nothing else would tell that the effect had been lost.
    if (!isOpen) {
      const message = "`bind` is called after its `letScope` has returned";
      throw new StagingError("scope-extrusion", message, init.template.data.place);
    }
    const owner = openLet();
    bound.push([owner, init]);
    return variable(owner, 0);
  };

  try {
    const plug = body(bind);
    // A bare list cannot be the root of a program, so it needs one let around it.
    if (bound.length === 0 && !isFragment(plug)) bind(lift(undefined));
    const innermost = toFragment(
      plug,
      isStatements(plug) ? SlotKind.STATEMENTS : SlotKind.EXPRESSION,
      "",
    );
    return asCode(
      bound.reduceRight((rest, [owner, init]) => completeLet(owner, init, rest), innermost),
    );
  } finally {
    isOpen = false;
  }
}
