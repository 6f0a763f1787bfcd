/** `specialize`, during the build. It gives what a rehearsal has made of the call, and notes those that have had none. */
import type { Fragment } from "../../runtime/model.ts";
import { requireFragment } from "../../runtime/run.ts";
import { isFor, toLinked, unspecialized, type Request } from "../../specialize/ahead/index.ts";
import { resolveOptions, type SpecializeOptions } from "../../specialize/options.ts";
import { entry } from "../../tree/memo.ts";
import type { Spot } from "../protocol.ts";
import { isRehearsal, send } from "./channel.ts";
import { running, type Run } from "./running.ts";

/** The calls that one run has made. */
class Requests {
  readonly unanswered = new Map<string, Request>();
  readonly #counts = new Map<Spot | undefined, number>();

  /** A rehearsal runs more statements than other runs do, so the calls are counted within each. */
  nextKey(statement: Spot | undefined): string {
    this.#counts.set(statement, (this.#counts.get(statement) ?? 0) + 1);
    return `${statement} ${this.#counts.get(statement)}`;
  }

  /** A statement that a probe repeats gets the same answers again. */
  restart(statement: Spot): void {
    this.#counts.delete(statement);
  }
}

const byRun = new WeakMap<Run, Requests>();

export const requestsOf = (run: Run): Requests => entry(byRun, run, () => new Requests());

/** The generator may go on to `explain` it. */
const asItIs = (code: Fragment, reason: string): Fragment =>
  toLinked(code, unspecialized({ code, options: undefined }, reason));

export function specializeForBuild(given: unknown, options?: SpecializeOptions): Fragment {
  const code = requireFragment(given);
  const { run, statement } = running.getStore()!;
  if (!isRehearsal) resolveOptions(options);
  if (run.job.view.isDevServer) return asItIs(code, "a dev server does not specialize");
  const key = requestsOf(run).nextKey(statement);
  const answer = run.job.answers.get(key);
  const ahead = typeof answer === "string" ? unspecialized({ code, options }, answer) : answer;
  const isAnswered = ahead !== undefined && isFor(code, ahead);
  send({ kind: "asked", asked: { key, statement, isAnswered, warning: ahead?.warning } });
  if (isAnswered) return toLinked(code, ahead);
  requestsOf(run).unanswered.set(key, { code, options });
  return asItIs(code, "it has not been rehearsed");
}
