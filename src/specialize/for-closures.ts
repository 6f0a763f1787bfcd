/**
 * What a bundle gets for `staged-js/specialize` under the closures back end. It answers as the specializer
 * does without eval, and must import nothing that would bring the specializer with it.
 */
import { StagingError } from "../runtime/errors.ts";
import { Trait } from "../runtime/format.ts";
import type { Fragment } from "../runtime/model.ts";
import { requireFragment } from "../runtime/run.ts";
import { NOTHING_UNFOLDED } from "../tree/fingerprint.ts";
import type * as full from "./index.ts";
import { resolveOptions } from "./options.ts";
import { adviceFor } from "./report/advice.ts";
import type { Note } from "./residual/form.ts";

export { early, late } from "./stages.ts";

const given = new WeakSet<Fragment>();
const warned = new Set<string>();

/** The specializer has nothing to say of a variable, a literal, or a part of a class or an object. */
function notesOn({ traits, template: { kind, data } }: Fragment): Note[] {
  const isTooSimple =
    traits & (Trait.ASSIGNABLE | Trait.TRIVIAL) ||
    /^(members|property|environment)$/.test(kind ?? "");
  const reason = "it will run without eval";
  return isTooSimple ? [] : [{ kind: "call", name: "all the code", place: data.place, reason }];
}

const lineOf = ({ place, reason }: Note): string =>
  `\n  ${place}: call \`all the code\`: ${reason}`;

export const specialize: typeof full.specialize = (code, options) => {
  const fragment = requireFragment(code);
  const { strict } = resolveOptions(options);
  for (const note of notesOn(fragment)) {
    if (strict)
      throw new StagingError(
        "not-unfolded",
        `specialize is strict, and has left this to the original:${lineOf(note)}`,
        note.place,
      );
    if (!warned.has(note.place))
      console.warn(
        `staged-js: ${NOTHING_UNFOLDED} of the bracket at ${note.place}, so it is no faster.${lineOf(note)}\n  ${adviceFor(note)}`,
      );
    warned.add(note.place);
  }
  given.add(fragment);
  return code;
};

export const explain: typeof full.explain = (code) => {
  const fragment = requireFragment(code);
  if (!given.has(fragment))
    throw new TypeError("explain takes code that specialize gave, and this is other code.");
  const notes = notesOn(fragment);
  const causes = notes.map((note) => ({ ...note, advice: adviceFor(note) }));
  const text = causes.map((cause) => `\nMain causes:${lineOf(cause)}\n    ${cause.advice}`);
  return Object.defineProperties(notes, {
    left: { value: 1 },
    causes: { value: causes },
    exits: { value: [] },
    unfolded: { value: 0 },
    toString: { value: () => `All the work is left, as nothing was unfolded.${text}` },
  }) as unknown as full.Explanation;
};
