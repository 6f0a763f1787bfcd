/**
 * What a bundle gets for `staged-js/specialize` under the closures back end. It answers as the specializer
 * does without eval, and must import nothing that would bring the specializer with it.
 */
import type { Fragment } from "../runtime/model.ts";
import { requireFragment } from "../runtime/run.ts";
import type * as full from "./index.ts";
import { resolveOptions } from "./options.ts";
import { adviceFor } from "./report/advice.ts";
import { lineOf, NOT_SPECIALIZED, refuseLosses, warnOnce } from "./report/messages.ts";
import type { Note } from "./residual/form.ts";
import { isTooSimple } from "./too-simple.ts";

export { early, late } from "./stages.ts";

const given = new WeakSet<Fragment>();

function notesOn(fragment: Fragment): Note[] {
  const { place } = fragment.template.data;
  const reason = "it will run without eval";
  return isTooSimple(fragment) ? [] : [{ kind: "call", name: "all the code", place, reason }];
}

export const specialize: typeof full.specialize = (code, options) => {
  const fragment = requireFragment(code);
  const { strict } = resolveOptions(options);
  for (const note of notesOn(fragment)) {
    if (strict) refuseLosses(note.place, [note]);
    warnOnce(note.place, note);
  }
  given.add(fragment);
  return code;
};

export const explain: typeof full.explain = (code) => {
  const fragment = requireFragment(code);
  if (!given.has(fragment)) throw new TypeError(NOT_SPECIALIZED);
  const notes = notesOn(fragment);
  const causes = notes.map((note) => ({ ...note, advice: adviceFor(note) }));
  const text = causes.map((cause) => `\nMain causes:\n  ${lineOf(cause)}\n    ${cause.advice}`);
  return Object.defineProperties(notes, {
    left: { value: 1 },
    causes: { value: causes },
    exits: { value: [] },
    unfolded: { value: 0 },
    toString: { value: () => `All the work is left, as nothing was unfolded.${text}` },
  }) as unknown as full.Explanation;
};
