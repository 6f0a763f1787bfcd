/** How much of specialized code's work is left for run time, and why. */
import type { Fragment } from "../../runtime/model.ts";
import { requireFragment } from "../../runtime/run.ts";
import type { Block, Code } from "../../runtime/types.ts";
import { CHANGES } from "../evaluate/kept-loops.ts";
import type { Note, Remark } from "../residual/form.ts";
import { adviceFor } from "./advice.ts";
import { lineOf, NOT_SPECIALIZED } from "./messages.ts";
import type { Report, TakenExit } from "./report.ts";

export interface Cause extends Note {
  /** What a user can do. */
  readonly advice: string;
}

/** Its elements are all the notes. As a string, it starts with `left`, `causes` and `exits`. */
export interface Explanation extends ReadonlyArray<Note> {
  /** An estimate of the share of the original's work that is left, from 0 to 1. */
  readonly left: number;
  /** The three notes, at most, that account for most of that. */
  readonly causes: readonly Cause[];
  /** The exits that the running function has taken, the commonest first. */
  readonly exits: readonly TakenExit[];
  /** How many calls were unfolded. */
  readonly unfolded: number;
}

const reports = new WeakMap<Fragment, Report>();

export const record = (fragment: Fragment, report: Report): Fragment => (
  reports.set(fragment, report),
  fragment
);

/** Nobody knows how long a call that stays will take, so it counts as so many operations. */
const WEIGHTS = { call: 20, value: 2, loop: 1 };

const MAX_CAUSES = 3;
const MAX_LINES = 10;

const toNote = ({ kind, name, place, reason }: Note): Note => ({ kind, name, place, reason });

/** Notes with one reason have one cure, so the likeliest stands for them all. */
function findCauses(remarks: readonly Remark[]): Cause[] {
  const groups = new Map<string, { likeliest: Remark; weight: number }>();
  // A value that changes in a kept loop is late because of that loop.
  for (const remark of remarks.filter(({ reason }) => reason !== CHANGES)) {
    const { likeliest, weight } = groups.get(remark.reason) ?? { likeliest: remark, weight: 0 };
    groups.set(remark.reason, {
      likeliest: remark.share > likeliest.share ? remark : likeliest,
      weight: weight + remark.share * WEIGHTS[remark.kind],
    });
  }
  return Array.from(groups.values())
    .sort((a, b) => b.weight - a.weight)
    .slice(0, MAX_CAUSES)
    .map(({ likeliest }) => ({ ...toNote(likeliest), advice: adviceFor(likeliest) }));
}

function section(title: string, lines: readonly string[]): string[] {
  const more = lines.length > MAX_LINES ? [`and ${lines.length - MAX_LINES} more`] : [];
  const shown = [...lines.slice(0, MAX_LINES), ...more];
  return lines.length ? [title, ...shown.map((line) => `  ${line}`)] : [];
}

function toText(explanation: Explanation, isWaiting: boolean): string {
  const { left, causes, exits, unfolded } = explanation;
  const named = new Set(causes.map(lineOf));
  const answer = isWaiting
    ? "All the work is left for now, until the function has learned from its calls."
    : !unfolded && left === 1
      ? "All the work is left, as nothing was unfolded."
      : `About ${Math.ceil(100 * left)}% of the work is left, after ${unfolded} unfolded call${unfolded === 1 ? "" : "s"}.`;
  return [
    answer,
    ...section(
      "Main causes:",
      causes.map((cause) => `${lineOf(cause)}\n    ${cause.advice}`),
    ),
    ...section(
      "Exits taken:",
      exits.map(({ place, reason, count }) => `${place}: ${reason} (${count}×)`),
    ),
    ...section(
      "Other notes:",
      explanation.map(lineOf).filter((line) => !named.has(line)),
    ),
  ].join("\n");
}

export function explainReport(report: Report): Explanation {
  const { outcomes, remarks, exits } = report;
  const total = (count: "unfolded" | "instructions" | "operations"): number =>
    outcomes.reduce((sum, outcome) => sum + outcome[count], 0);
  const isWaiting = outcomes.some((outcome) => outcome.isWaiting);
  const calls = remarks.filter(({ kind, share }) => kind === "call" && share < Infinity);
  const unseen = calls.reduce((sum, { share }) => sum + share * WEIGHTS.call, 0);
  const share = (total("operations") + unseen) / (total("instructions") + unseen);
  const keepsCalls = remarks.some(({ kind }) => kind === "call");
  const isUntouched = !total("instructions") || (keepsCalls && !total("unfolded"));
  const notes = new Map(remarks.map((remark) => [lineOf(remark), toNote(remark)]));
  const explanation = Object.defineProperties(Array.from(notes.values()), {
    left: { value: isUntouched ? 1 : Math.min(share, 1) },
    causes: { value: findCauses(remarks) },
    exits: { value: exits },
    unfolded: { value: total("unfolded") },
    toString: { value: () => toText(explanation, isWaiting) },
  }) as unknown as Explanation;
  return explanation;
}

/** For code that `specialize` gave. Once its function has learned, this describes what it has learned. */
export function explain(code: Code | Block): Explanation {
  const report = reports.get(requireFragment(code));
  if (!report) throw new TypeError(NOT_SPECIALIZED);
  return explainReport(report);
}
