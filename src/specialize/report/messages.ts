/** What `specialize` says where it gains nothing. `for-closures.ts` says the same, so this imports no pass. */
import { StagingError } from "../../runtime/errors.ts";
import { NOTHING_UNFOLDED } from "../../tree/fingerprint.ts";
import type { Note } from "../residual/form.ts";
import { adviceFor } from "./advice.ts";

export const lineOf = ({ kind, name, place, reason }: Note): string =>
  `${place}: ${kind} \`${name}\`: ${reason}`;

/** The places of brackets, of which a program has only so many. */
const warned = new Set<string>();

export function warnOnce(place: string, obstacle: Note): void {
  if (warned.has(place)) return;
  warned.add(place);
  console.warn(
    `staged-js: ${NOTHING_UNFOLDED} of the bracket at ${place}, so it is no faster.\n  ${lineOf(obstacle)}\n  ${adviceFor(obstacle)}`,
  );
}

/** For the option `strict`. */
export function refuseLosses(place: string, losses: readonly Note[]): void {
  const lines = Array.from(new Set(losses.map((loss) => `\n  ${lineOf(loss)}`)));
  if (lines.length)
    throw new StagingError(
      "not-unfolded",
      `specialize is strict, and has left this to the original:${lines.slice(0, 10).join("")}`,
      place,
    );
}

export const NOT_SPECIALIZED = "explain takes code that specialize gave, and this is other code.";
