/** All that one compilation and its run have told so far. */
import {
  mergeStages,
  type ByNode,
  type Compilation,
  type Omitted,
  type Problem,
  type Reason,
  type RunEvent,
  type Stage,
  type Timing,
} from "../protocol.ts";
import type { StagedSpan } from "./stage-marks.ts";

export class Report {
  readonly built: Compilation["built"];
  readonly problems: Problem[];
  readonly printed: string[] = [];
  readonly residuals: string[] = [];
  /** The specialized code as it runs, of which `residuals` has only the work. */
  readonly guarded: (Omitted & { readonly text: string })[] = [];
  readonly #reasons = new Map<string, Reason>();
  readonly #stages: ByNode<Stage> = new Map();
  hasSpecialized = false;
  isFinished = false;
  timing: Timing | undefined;

  constructor({ problems, built }: Compilation) {
    this.problems = [...problems];
    this.built = built;
  }

  add(event: RunEvent): void {
    switch (event.kind) {
      case "printed":
        return void this.printed.push(event.text);
      case "residual":
        return void this.residuals.push(event.text);
      case "guarded":
        return void this.guarded.push(event);
      case "failed":
        return void this.problems.push(event.problem);
      case "timed":
        return void (this.timing = event.timing);
      case "finished":
        return void (this.isFinished = true);
      case "specialized":
        this.hasSpecialized = true;
        for (const reason of event.reasons) this.#reasons.set(reason.place + reason.text, reason);
        for (const [name, stages] of event.stages) {
          const known = this.#stages.get(name) ?? new Map<number, Stage>();
          for (const [rank, stage] of stages) known.set(rank, mergeStages(known.get(rank), stage));
          this.#stages.set(name, known);
        }
    }
  }

  get reasons(): Reason[] {
    return [...this.#reasons.values()];
  }

  get stagedSpans(): StagedSpan[] {
    return [...(this.built?.expressions ?? [])].flatMap(([name, expressions]) =>
      [...expressions].flatMap(([rank, { from, to, standsApart }]) => {
        const stage = this.#stages.get(name)?.get(rank);
        return stage || standsApart ? [{ from, to, stage }] : [];
      }),
    );
  }
}
