/** Runs a slice until it is settled. Each run that shows a need which the source did not makes it grow. */
import type { Binding } from "../plugin/syntax/bindings.ts";
import { evaluate, probe } from "./evaluate.ts";
import { Explainer } from "./explain.ts";
import { findLostChanges, type Finished } from "./lost-changes.ts";
import {
  HOST,
  type Asked,
  type Failure,
  type Outcome,
  type Output,
  type Spot,
  type Trail,
} from "./protocol.ts";
import { Rehearsals, type Setting } from "./rehearsals.ts";
import { findDead, type Liveness } from "./slice/find-dead.ts";
import {
  isNew,
  isPostponed,
  isQuoted,
  spellingOf,
  type Name,
  type Statement,
} from "./slice/model.ts";
import type { Marker } from "./slice/print-slice.ts";
import { Demands, type Probe, type Slice } from "./slice/slice.ts";
import { takeSlice } from "./slice/take-slice.ts";
import { writeJob, type WrittenJob } from "./write-job.ts";

export interface Settled {
  readonly output: Output;
  readonly markers: Marker[];
  readonly liveness: Liveness;
}

const MARKER = new RegExp(`\\b${HOST}_(\\d+)`, "g");

const IF_BOOKKEEPING =
  " If it is only a package's cache, move the call to a module that has no other use for that package.";

/** One run of a slice. */
interface Attempt extends WrittenJob, Pick<Finished, "slice" | "runAgain"> {
  readonly trail: Trail;
  readonly demands: Demands;
  /** What the evaluator was told that the program uses. */
  readonly live: ReadonlySet<Name>;
}

/** Nothing stands for "run it again": the demands have grown, or `specialize` has more answers. */
type Verdict = Settled | Failure | undefined;

function meetStop(
  { stop, statement: at }: Extract<Outcome, { kind: "stopped" }>,
  attempt: Attempt,
): Verdict {
  const { slice, demands, statements, gaps, markers } = attempt;
  const explain = new Explainer(slice);
  if (stop.kind === "refusal") return explain.refusal(stop.refusal, statements.get(at));
  if (stop.kind === "mutable")
    return void stop.spots.forEach((spot) => demands.mutable!.add(attempt.bindings.get(spot)!));
  if (stop.kind === "pending") return void (demands.awaits = true);
  if (stop.kind === "partial")
    return isNew(demands.exports, slice.graph.addAllExports(stop.filename))
      ? undefined
      : {
          code: "generator-failed",
          details: [
            `It loads ${stop.filename}, which holds the call, by a computed specifier. Spell that out.`,
          ],
        };
  const { mention, statement } =
    stop.kind === "gap" ? gaps.get(stop.spot)! : markers[stop.marker]!.gap!;
  const needsValue = isQuoted(mention, statement) && isNew(demands.values, mention.name);
  const hasRun = isPostponed(mention, statement) && isNew(demands.statements, statement);
  return needsValue || hasRun ? undefined : explain.gap(mention, statement);
}

function meetOutput(outcome: Extract<Outcome, { kind: "output" }>, attempt: Attempt): Verdict {
  const { slice, demands, markers, bindings, trail, runAgain } = attempt;
  const { output } = outcome;
  const bindingsAt = (spots: readonly Spot[]): Binding[] =>
    spots.flatMap((spot) => bindings.get(spot) ?? []);
  const namedIn = (text: string): Binding[] =>
    Array.from(text.matchAll(MARKER), ([, index]) => markers[Number(index)]?.binding ?? []).flat();
  const calls = [...slice.needs.keys()];
  const named = output.residuals.flatMap(({ code, data, isFunction, named, copied }, call) => {
    const names = [...namedIn(code + data), ...bindingsAt(named)];
    demands.residuals.set(calls[call]!, {
      names: [...new Set([...names, ...bindingsAt(copied)])],
      isFunction,
    });
    return names;
  });
  const fates = new Map([...outcome.fates].map(([spot, fate]) => [bindings.get(spot)!, fate]));
  const used = [...named, ...namedIn(output.shared?.data ?? "")];
  const liveness = findDead(slice, used, demands.kept, fates);

  // A part of a variable was copied, on the belief that the program has no use for that variable.
  const mistaken = output.residuals
    .flatMap(({ copied }) => bindingsAt(copied))
    .filter((each) => liveness.live.has(each) && !attempt.live.has(each));
  for (const binding of mistaken) demands.live.add(binding);
  if (mistaken.length) return undefined;

  for (const [binding, { byArgument }] of fates) {
    if (!byArgument || !liveness.live.has(binding)) continue;
    const call = [...slice.needs.values()].findIndex((names) => names.has(binding));
    return { code: "lost-change", details: [binding.name, ""], call: Math.max(call, 0) };
  }
  const { isVolatile } = trail;
  const lost = findLostChanges({ slice, output, liveness, fates, isVolatile, runAgain });
  if (!(lost instanceof Map)) return lost;
  if (!lost.size) return { output, markers, liveness };
  // A statement can stay in the program, and make its change there too.
  const statements = [...lost.keys()].filter(({ kind }) => kind !== "argument");
  for (const statement of statements) demands.kept.add(statement);
  if (statements.length) return undefined;
  const [argument, name] = [...lost][0]!;
  const details = [spellingOf(name), IF_BOOKKEEPING];
  return { code: "lost-change", details, call: calls.indexOf(argument) };
}

function runOnce(
  slice: Slice,
  demands: Demands,
  setting: Setting,
  rehearsals: Rehearsals,
): Verdict {
  if (slice.doubt) return new Explainer(slice).doubt(slice.doubt);
  const { survey, options, trail } = setting;
  const { live } = findDead(slice, demands.live, demands.kept);
  rehearsals.anticipate(slice);
  const jobOf = (each: Slice): WrittenJob =>
    writeJob(each, demands, live, survey, options, rehearsals.answers);
  const runAgain = (how: Probe): Outcome => probe(jobOf({ ...slice, probe: how }).request, trail);
  const job = jobOf(slice);
  const attempt = { ...job, slice, demands, live, trail, runAgain };
  const asked: Asked[] = [];
  const outcome = evaluate(attempt.request, trail, asked);
  if (outcome.kind === "stopped") return meetStop(outcome, attempt);
  const [first] = slice.needs.keys();
  const argumentAt = (spot: Spot | undefined): Statement =>
    slice.taken.get(job.statements.get(spot)!)?.argument ?? first!;
  if (rehearsals.answer(asked, argumentAt)) return undefined;
  if (outcome.kind === "output") return meetOutput(outcome, attempt);
  const { failure } = outcome;
  return new Explainer(slice).failure(failure, attempt.statements.get(failure.statement));
}

export function settle(setting: Setting): Settled | Failure {
  const demands = new Demands();
  const rehearsals = new Rehearsals(setting, demands);
  for (let slice = takeSlice(setting.graph, demands); ;) {
    let result = runOnce(slice, demands, setting, rehearsals);
    if (result && "code" in result && result.isAvoidable && !demands.mutable)
      [result, demands.mutable] = [undefined, new Set()];
    const hasReach =
      slice.needs.size > 1 && [...demands.residuals.values()].some(({ names }) => names.length);
    if (result && !("output" in result && hasReach)) return result;
    // The residual code of one call may change what a later one needs.
    const next = takeSlice(setting.graph, demands);
    if (result && !next.doubt && next.taken.size === slice.taken.size) return result;
    slice = next;
  }
}
