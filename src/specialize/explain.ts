/** Why parts of specialized code are left for run time. */
import type { Fragment } from "../runtime/model.ts";
import { requireFragment } from "../runtime/run.ts";
import type { Block, Code } from "../runtime/types.ts";

export interface Note {
  /** A call that was not unfolded, a loop that was kept, or a value that was made late. */
  readonly kind: "call" | "loop" | "value";
  readonly name: string;
  /** The `file:line:column` of the statement. */
  readonly place: string;
  readonly reason: string;
}

/** As a string, it has a line for each note. */
export interface Explanation extends ReadonlyArray<Note> {
  /** How many calls were unfolded. */
  readonly unfolded: number;
}

export interface Outcome {
  readonly notes: readonly Note[];
  readonly unfolded: number;
}

const outcomes = new WeakMap<Fragment, Outcome>();

export const record = (fragment: Fragment, outcome: Outcome): Fragment => (
  outcomes.set(fragment, outcome),
  fragment
);

const lineOf = ({ kind, name, place, reason }: Note): string =>
  `${place}: ${kind} \`${name}\`: ${reason}`;

/** For code that `specialize` gave. */
export function explain(code: Code | Block): Explanation {
  const outcome = outcomes.get(requireFragment(code));
  if (!outcome)
    throw new TypeError("explain takes code that specialize gave, and this is other code.");
  const byLine = new Map(
    outcome.notes.map(({ kind, name, place, reason }) => [
      lineOf({ kind, name, place, reason }),
      { kind, name, place, reason },
    ]),
  );
  return Object.defineProperties(Array.from(byLine.values()), {
    unfolded: { value: outcome.unfolded },
    toString: { value: () => Array.from(byLine.keys()).join("\n") },
  }) as Note[] & { unfolded: number };
}
