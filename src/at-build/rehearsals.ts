/**
 * Gets the answers to a generator's calls of `specialize`.
 *
 * The generator itself sees only the names of the variables around a bracket. A rehearsal runs it again, with
 * as much of the program as gives those their values, and specializes for them. The code checks them when it runs.
 */
import type { Options } from "../plugin/options.ts";
import { rehearse } from "./evaluate.ts";
import type { Survey } from "./find-calls.ts";
import type { Answers, Asked, Failure, Spot, Trail } from "./protocol.ts";
import type { Graph } from "./slice/graph.ts";
import { isNew, type Statement } from "./slice/model.ts";
import type { Demands, Slice } from "./slice/slice.ts";
import { findSpecializing } from "./slice/specializing.ts";
import { takeSlice } from "./slice/take-slice.ts";
import { contains } from "./syntax.ts";
import { writeJob } from "./write-job.ts";

export interface Setting {
  readonly survey: Survey;
  readonly graph: Graph;
  readonly options: Options;
  readonly trail: Trail;
}

const DIFFERS = "the generator gives other code when the build rehearses it";

const reasonOf = ({ code, details: [detail] }: Failure): string =>
  code === "generator-timeout"
    ? `its rehearsal did not finish within ${detail}, which is the option buildTimeout`
    : `its rehearsal has failed: ${detail}`;

export class Rehearsals {
  readonly answers: Answers = new Map();
  readonly #setting: Setting;
  readonly #demands: Demands;
  /** The arguments of the calls of `run.atBuild` that specialize. */
  readonly #rehearsed = new Set<Statement>();
  /** Each list of keys that has had a rehearsal. One answer may lead a generator to other code for the next. */
  readonly #tried = new Set<string>();
  /** Why the last rehearsal has failed. */
  #failure: string | undefined;

  constructor(setting: Setting, demands: Demands) {
    this.#setting = setting;
    this.#demands = demands;
  }

  /** Saves a run, where an argument spells out the call. */
  anticipate({ needs }: Slice): void {
    const { file, module } = this.#setting.survey;
    if (this.#rehearsed.size || module.view.isDevServer) return;
    const calls = findSpecializing(file);
    for (const argument of needs.keys())
      if (calls.some((call) => contains(argument.node, call))) this.#rehearsed.add(argument);
    if (this.#rehearsed.size) this.#rehearse();
  }

  /** Gives whether the run has lacked an answer, and so must be repeated. Otherwise it passes on the warnings. */
  answer(asked: readonly Asked[], argumentAt: (spot: Spot | undefined) => Statement): boolean {
    const { module } = this.#setting.survey;
    const open = asked.filter(({ isAnswered }) => !isAnswered);
    if (open.length) {
      for (const { statement } of open) this.#rehearsed.add(argumentAt(statement));
      const keys = open.map(({ key }) => key);
      if (!this.#failure && isNew(this.#tried, keys.join())) this.#rehearse();
      else for (const key of keys) this.answers.set(key, this.#failure ?? DIFFERS);
      return true;
    }
    for (const { warning, statement } of asked) {
      if (warning) module.warn(argumentAt(statement).block.loc!.start, "not-specialized", warning);
    }
    return false;
  }

  #rehearse(): void {
    const { survey, graph, options, trail } = this.#setting;
    const slice = takeSlice(graph, this.#demands, this.#rehearsed);
    const { request } = writeJob(slice, this.#demands, new Set(), survey, options, this.answers);
    const outcome = rehearse(request, trail);
    if (outcome.kind === "failure") this.#failure = reasonOf(outcome.failure);
    else for (const [key, answer] of outcome.answers) this.answers.set(key, answer);
  }
}
