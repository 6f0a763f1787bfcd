/** Runs a slice until it is settled. Each run that shows a need which the source did not makes it grow. */
import type { Options } from "../plugin/options.ts";
import type { Binding } from "../plugin/syntax/bindings.ts";
import { evaluate } from "./evaluate.ts";
import { Explainer } from "./explain.ts";
import type { Survey } from "./find-calls.ts";
import { HOST, spotOf, type Failure, type Fate, type Output, type Spot, type Stop, type Trail } from "./protocol.ts";
import { findDead, type Liveness } from "./slice/find-dead.ts";
import type { Graph } from "./slice/graph.ts";
import { isKind, isPostponed, isQuoted, type Name, type Statement } from "./slice/model.ts";
import { planCuts, spotOfVariable } from "./slice/plan-cuts.ts";
import { printSlice, type Marker } from "./slice/print-slice.ts";
import { Demands, lackOfVariable, takeSlice, type Slice } from "./slice/take-slice.ts";
import { startOf } from "./syntax.ts";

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

const spotOfStatement = ({ file, node }: Statement): Spot => spotOf(file.filename, startOf(node));

const isNew = <Item>(set: Set<Item>, item: Item): boolean => set.size < set.add(item).size;

/** Packages and globals outlive a job, so one that may change them gets its own. */
function mayChangeShared({ taken }: Slice): boolean {
  const mentions = [...taken.keys()].flatMap((statement) => statement.mentions);
  return (
    mentions.some(({ name, use }) => use === "store" && isKind(name, "global")) ||
    (mentions.some(({ name }) => isKind(name, "package")) &&
      [...taken].some(([{ kind }, { isNamed }]) => kind === "action" && !isNamed))
  );
}

/** One run. It gives nothing if it has added to the demands, and so must be made again. */
function runOnce(slice: Slice, demands: Demands, setting: Setting): Settled | Failure | undefined {
  const { survey, graph, options, trail } = setting;
  const { module, file } = survey;
  const explain = new Explainer(slice);
  if (slice.doubt) return explain.doubt(slice.doubt);

  const { markers, bound, source, lines } = printSlice(slice, survey);
  const { live } = findDead(slice, demands.live);
  const { variables, gaps, ...plan } = planCuts(slice, live);
  for (const [binding, place] of bound) {
    const variable = { ...place, name: binding.name, isLive: live.has(binding) };
    variables.set(spotOfVariable(binding, graph), variable);
  }
  const statements = [...slice.taken.keys()];
  const bindings = new Map(
    statements
      .flatMap(({ declares }) => declares)
      .flatMap((name) => (typeof name === "string" ? [] : [[spotOfVariable(name, graph), name] as const])),
  );
  const spots = new Map<Name, Spot>(Array.from(bindings, ([spot, binding]) => [binding, spot]));
  const statementAt = (spot: Spot | undefined): Statement | undefined =>
    statements.find((each) => each.kind !== "link" && spotOfStatement(each) === spot);
  const outcome = evaluate(
    {
      ...plan,
      filename: file.filename,
      root: module.root,
      view: module.view,
      options,
      source,
      lines,
      variables,
      markers: markers.length,
      needs: Array.from(slice.needs.values(), (names) => [...names].flatMap((name) => spots.get(name) ?? [])),
      quiet: new Set(
        statements.filter((each) => each.kind === "action" && !slice.taken.get(each)!.isNamed).map(spotOfStatement),
      ),
      isIsolated: mayChangeShared(slice),
    },
    trail,
  );

  function meet(stop: Stop, at: Spot | undefined): Failure | undefined {
    if (stop.kind === "refusal") return explain.refusal(stop.refusal, statementAt(at));
    if (stop.kind === "pending") return void (demands.awaits = true);
    if (stop.kind === "partial") return void demands.exports.add(graph.addAllExports(stop.filename));
    const { mention, statement } = stop.kind === "gap" ? gaps.get(stop.spot)! : markers[stop.marker]!.gap!;
    const hasGrown = [
      isQuoted(mention, statement) && isNew(demands.values, mention.name),
      isPostponed(mention, statement) && isNew(demands.statements, statement),
    ].includes(true);
    return hasGrown ? undefined : explain.gap(mention, statement);
  }

  if (outcome.kind === "stopped") return meet(outcome.stop, outcome.statement);
  if (outcome.kind === "failure") return explain.failure(outcome.failure, statementAt(outcome.failure.statement));

  const { output } = outcome;
  const bindingsAt = (list: readonly Spot[]): Binding[] => list.flatMap((spot) => bindings.get(spot) ?? []);
  const fates = new Map<Binding, Fate>();
  for (const [spot, fate] of outcome.fates) if (bindings.has(spot)) fates.set(bindings.get(spot)!, fate);
  const namedIn = (text: string): Binding[] =>
    Array.from(text.matchAll(MARKER), ([, index]) => markers[Number(index)]?.binding ?? []).flat();
  const calls = [...slice.needs.keys()];
  const named = output.residuals.flatMap((residual, call) => {
    const names = [...namedIn(residual.code + residual.data), ...bindingsAt(residual.named)];
    const { isFunction, copied } = residual;
    demands.residuals.set(calls[call]!, { names: [...new Set([...names, ...bindingsAt(copied)])], isFunction });
    return names;
  });
  const liveness = findDead(slice, [...named, ...namedIn(output.shared?.data ?? "")], fates);

  // A part of a variable was copied, on the belief that the program has no use for that variable.
  const copied = output.residuals.flatMap((residual) => bindingsAt(residual.copied));
  const mistaken = copied.filter((each) => liveness.live.has(each) && !live.has(each));
  for (const binding of mistaken) demands.live.add(binding);
  if (mistaken.length) return undefined;

  const lost = [...bound.keys()].find(
    (binding) => fates.get(binding)?.byArgument && fates.get(binding)!.isData && liveness.live.has(binding),
  );
  if (lost) {
    const call = [...slice.needs.values()].findIndex((names) => names.has(lost));
    return { code: "lost-change", details: [lost.name], call };
  }
  const wanted = outcome.wanted.flatMap((marker) => markers[marker]!.binding ?? []);
  return { output, markers, liveness, wanted };
}

function settleWith(values: readonly Name[], setting: Setting): Settled | Failure {
  const demands = new Demands();
  for (const name of values) demands.values.add(name);
  for (let slice = takeSlice(setting.graph, demands); ; ) {
    const result = runOnce(slice, demands, setting);
    const hasReach = slice.needs.size > 1 && [...demands.residuals.values()].some(({ names }) => names.length);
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
  const wanted = [...new Set(first.wanted)].filter((name) => !lackOfVariable(name, setting.survey.file));
  let [best, values] = [first, [] as Name[]];
  for (const more of wanted.length > 1 ? [wanted, ...wanted.map((name) => [name])] : wanted.map((name) => [name])) {
    if (values.includes(more[0]!)) continue;
    const result = settleWith([...values, ...more], setting);
    if ("output" in result) [best, values] = [result, [...values, ...more]];
  }
  return best;
}
