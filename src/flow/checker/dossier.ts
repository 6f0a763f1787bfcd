/** What the checker keeps with a template from one call to the next. */
import { entry } from "../../tree/memo.ts";
import { indexOf, isConstant } from "../../tree/nodes.ts";
import type { Description } from "../framework/describe.ts";
import { findSuspects, suspectsForAnyPlugs, type Suspect } from "./answers.ts";
import { ANY, type Types } from "./estimates.ts";
import { outlineOf, type Outline } from "./outline.ts";

/** A template that is used in more ways than this starts its list again. */
const MOST_ANSWERS = 256;

export interface Dossier extends Outline {
  /** The template's own constants that it assigns. */
  readonly assignedConstants: readonly number[];
  readonly answers: Map<string, Suspect[]>;
}

/**
 * The template's own variables that only some paths leave unassigned. A plug may close those paths:
 *
 *     let v; if (a) v = 1; else $(fail); use(v);
 */
const doubtfulVariables = (outline: Outline): number[] =>
  suspectsForAnyPlugs(outline)
    .filter(({ reason, types }) => !reason && types & ANY)
    .map(({ step }) => indexOf(step.node))
    .filter((variable) => !outline.followed.has(variable));

function create(description: Description): Dossier {
  const first = outlineOf(description);
  const doubtful = description.slots.length ? doubtfulVariables(first) : [];
  const outline = doubtful.length ? outlineOf(description, doubtful) : first;
  const assignedConstants = outline.census.flatMap(({ assignments }, index) =>
    assignments.length && !outline.followed.has(index) && isConstant(description.variables[index]!)
      ? index
      : [],
  );
  return { ...outline, assignedConstants, answers: new Map() };
}

export const dossierOf = (description: Description): Dossier =>
  (description.dossier ??= create(description)) as Dossier;

/** Goes through the template's questions only if it has not met these types and excuses before. */
export function suspectsOf(
  dossier: Dossier,
  ports: readonly Types[],
  excusesOf: (variable: number) => number,
): Suspect[] {
  const { answers, followed } = dossier;
  let key = ports.join();
  for (const variable of followed) key += ` ${excusesOf(variable)}`;
  if (answers.size === MOST_ANSWERS && !answers.has(key)) answers.clear();
  return entry(answers, key, () => findSuspects(dossier, (port) => ports[port]!, excusesOf));
}
