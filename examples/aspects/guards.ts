/**
 * The paper's mayCflow and mustCflow: which scopes may be, and must be, running at each guard.
 *
 * A function's body runs in the scopes of its calls, so this first needs the functions that each callee
 * can be. The paper's annotated types carry that; here it flows through variables, results and data.
 * An argument runs in the scopes where it is written, however late it is evaluated.
 */
import type { Binder, Guard, Lambda, Scopes, Term } from "./terms.ts";

interface Running {
  readonly may: Scopes;
  readonly must: Scopes;
}

/** What is left to test: no option is false, and the option 0 is true. */
export type Decisions = Map<Guard, readonly Scopes[]>;

const NONE: Running = { may: 0, must: 0 };

export function decideGuards(main: Term): Decisions {
  const decisions: Decisions = new Map();
  /** The functions that a variable may hold, or a function may give. */
  const holdings = new Map<Binder | Lambda, Set<Lambda>>();
  const called = new Map<Lambda, Running>();
  const globals = new Set<Binder>();
  let hasChanged = true;

  function hold(holder: Binder | Lambda, functions: readonly Lambda[] = []): Lambda[] {
    const held = holdings.get(holder) ?? holdings.set(holder, new Set()).get(holder)!;
    for (const each of functions) if (held.size < held.add(each).size) hasChanged = true;
    return [...held];
  }

  function call(callee: Lambda, argument: readonly Lambda[], { may, must }: Running): Lambda[] {
    const before = called.get(callee);
    const now = { may: may | (before?.may ?? 0), must: must & (before?.must ?? -1) };
    hasChanged ||= now.may !== before?.may || now.must !== before.must;
    called.set(callee, now);
    hold(callee.parameter, argument);
    return hold(callee);
  }

  /** Gives the functions that the term may be, or have in it. */
  function visit(term: Term, running: Running): Lambda[] {
    const { may, must } = running;
    switch (term.kind) {
      case "constant":
        return [];
      case "lambda":
        return [term];
      case "variable":
        if (term.binder.term && globals.size < globals.add(term.binder).size) hasChanged = true;
        return hold(term.binder);
      case "primitive":
        return term.operands.flatMap((operand) => visit(operand, running));
      case "enter":
        return visit(term.body, { may: may | term.scopes, must: must | term.scopes });
      case "apply": {
        const argument = visit(term.argument, running);
        return visit(term.callee, running).flatMap((callee) => call(callee, argument, running));
      }
      case "guard": {
        const left = term.options
          .filter((scopes) => !(scopes & ~may))
          .map((scopes) => scopes & ~must);
        decisions.set(term, left);
        return [
          ...(left.length ? visit(term.yes, running) : []),
          ...(left.includes(0) ? [] : visit(term.no, running)),
        ];
      }
    }
  }

  while (hasChanged) {
    hasChanged = false;
    visit(main, NONE);
    for (const global of globals) hold(global, visit(global.term!, NONE));
    for (const [callee, running] of called) hold(callee, visit(callee.body, running));
  }
  return decisions;
}
