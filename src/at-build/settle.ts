/** Runs a slice until it is settled. Each run that shows a need which the source did not makes it grow. */
import type { Options } from "../plugin/options.ts";
import type { Binding } from "../plugin/syntax/bindings.ts";
import { evaluate } from "./evaluate.ts";
import { Explainer } from "./explain.ts";
import type { Survey } from "./find-calls.ts";
import {
  HOST,
  type Failure,
  type Outcome,
  type Output,
  type Spot,
  type Trail,
} from "./protocol.ts";
import { findDead, type Liveness } from "./slice/find-dead.ts";
import { lackOfVariable } from "./slice/gaps.ts";
import type { Graph } from "./slice/graph.ts";
import { isNew, isPostponed, isQuoted, type Name } from "./slice/model.ts";
import type { Marker } from "./slice/print-slice.ts";
import { Demands, type Slice } from "./slice/slice.ts";
import { takeSlice } from "./slice/take-slice.ts";
import { writeJob, type WrittenJob } from "./write-job.ts";

export interface Settled {
  readonly output: Output;
  readonly markers: Marker[];
  readonly liveness: Liveness;
  /** The variables that `specialize` could have done more with. */
  readonly wanted: readonly Name[];
}

export interface Setting {
  readonly survey: Survey;
  readonly graph: Graph;
  readonly options: Options;
  readonly trail: Trail;
}

const MARKER = new RegExp(`\\b${HOST}_(\\d+)`, "g");

/** One run of a slice. */
interface Attempt extends WrittenJob {
  readonly slice: Slice;
  readonly demands: Demands;
  /** What the evaluator was told that the program uses. */
  readonly live: ReadonlySet<Name>;
}

/** Nothing stands for "run it again": the demands have grown. */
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
  const { slice, demands, markers, bindings } = attempt;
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
  const liveness = findDead(slice, [...named, ...namedIn(output.shared?.data ?? "")], fates);

  // A part of a variable was copied, on the belief that the program has no use for that variable.
  const mistaken = output.residuals
    .flatMap(({ copied }) => bindingsAt(copied))
    .filter((each) => liveness.live.has(each) && !attempt.live.has(each));
  for (const binding of mistaken) demands.live.add(binding);
  if (mistaken.length) return undefined;

  for (const [binding, { byArgument }] of fates) {
    if (!byArgument || !liveness.live.has(binding)) continue;
    const call = [...slice.needs.values()].findIndex((names) => names.has(binding));
    return { code: "lost-change", details: [binding.name], call: Math.max(call, 0) };
  }
  const wanted = outcome.wanted.flatMap((marker) => markers[marker]!.binding ?? []);
  return { output, markers, liveness, wanted };
}

function runOnce(slice: Slice, demands: Demands, { survey, options, trail }: Setting): Verdict {
  if (slice.doubt) return new Explainer(slice).doubt(slice.doubt);
  const { live } = findDead(slice, demands.live);
  const attempt = { ...writeJob(slice, demands, live, survey, options), slice, demands, live };
  const outcome = evaluate(attempt.request, trail);
  if (outcome.kind === "stopped") return meetStop(outcome, attempt);
  if (outcome.kind === "output") return meetOutput(outcome, attempt);
  const { failure } = outcome;
  return new Explainer(slice).failure(failure, attempt.statements.get(failure.statement));
}

function settleWith(values: readonly Name[], setting: Setting): Settled | Failure {
  const demands = new Demands();
  for (const name of values) demands.values.add(name);
  for (let slice = takeSlice(setting.graph, demands); ;) {
    let result = runOnce(slice, demands, setting);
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

/** What specialized code persists is early data, so it is evaluated too, where the build is able to. */
export function settle(setting: Setting): Settled | Failure {
  const first = settleWith([], setting);
  if (!("output" in first)) return first;
  const wanted = [...new Set(first.wanted)].filter(
    (name) => !lackOfVariable(name, setting.survey.file),
  );
  const together = wanted.length ? settleWith(wanted, setting) : first;
  if ("output" in together) return together;
  let [best, values] = [first, [] as Name[]];
  for (const name of wanted.length > 1 ? wanted : []) {
    const result = settleWith([...values, name], setting);
    if ("output" in result) [best, values] = [result, [...values, name]];
  }
  return best;
}
