/** Turns a slice into a job for the evaluator, and keeps what it takes to read the answer. */
import type { Options } from "../plugin/options.ts";
import type { Binding } from "../plugin/syntax/bindings.ts";
import type { Request } from "./evaluate.ts";
import type { Survey } from "./find-calls.ts";
import { spotOf, type Answers, type Purpose, type Spot, type Watch } from "./protocol.ts";
import { isKind, spellingOf, type Name, type Statement } from "./slice/model.ts";
import { planCuts, spotOfVariable, type Plan } from "./slice/plan-cuts.ts";
import { printSlice, type Marker } from "./slice/print-slice.ts";
import { isTakenAsFixed, type Demands, type Slice, type Suspect } from "./slice/slice.ts";
import { startOf } from "./syntax.ts";

export interface WrittenJob {
  readonly request: Request;
  readonly markers: Marker[];
  readonly gaps: Plan["gaps"];
  readonly bindings: ReadonlyMap<Spot, Binding>;
  readonly statements: ReadonlyMap<Spot | undefined, Statement>;
}

/** `live` is what the program is taken to use, as far as is known before the run. */
export function writeJob(
  slice: Slice,
  demands: Demands,
  live: ReadonlySet<Name>,
  survey: Survey,
  options: Options,
  answers: Answers,
): WrittenJob {
  const { graph, taken, probe } = slice;
  const { markers, bound, source, lines } = printSlice(slice, survey);
  const { variables, gaps, ...plan } = planCuts(slice, live);
  for (const [binding, place] of bound)
    variables.set(spotOfVariable(binding, graph), {
      ...place,
      name: binding.name,
      isLive: live.has(binding),
      isImport: graph.declarersOf(binding).some(({ kind }) => kind === "link"),
      mayHideState: graph.mayHideState(binding),
    });

  const spots = new Map<Name, Spot>();
  const bindings = new Map<Spot, Binding>();
  const statements = new Map<Spot, Statement>();
  const quiet = new Set<Spot>();
  for (const [statement, { isNamed }] of taken) {
    const { kind, file, node, declares } = statement;
    const spot = spotOf(file.filename, startOf(node));
    // The link of an exported variable starts where its declarator does.
    if (kind !== "link" || !statements.has(spot)) statements.set(spot, statement);
    if (kind === "action" && !isNamed) quiet.add(spot);
    for (const name of declares) {
      if (typeof name === "string") continue;
      spots.set(name, spotOfVariable(name, graph));
      bindings.set(spots.get(name)!, name);
    }
  }
  for (const [spot, variable] of variables) {
    const binding = bindings.get(spot)!;
    if (
      isTakenAsFixed(binding, demands) &&
      graph.mayHoldObject(binding) &&
      !graph.isDefinition(binding)
    )
      variables.set(spot, { ...variable, isTakenAsFixed: true });
  }
  const purposes = new Map<Spot, Purpose>();
  for (const [spot, statement] of statements) purposes.set(spot, taken.get(statement)!.purpose);
  const outers =
    slice.rehearsed &&
    markers.map(({ name, binding }) => ({ name, spot: binding && spots.get(binding) }));
  const watchOf = ({ name, ...how }: Suspect): Watch =>
    typeof name === "string"
      ? { ...how, kind: isKind(name, "package") ? "package" : "global", name: spellingOf(name) }
      : { ...how, kind: "variable", name: spots.get(name)! };
  const request: Request = {
    ...plan,
    filename: survey.file.filename,
    root: survey.module.root,
    view: survey.module.view,
    // Only a rehearsal looks into functions, and to mark a package takes time.
    options: outers ? options : { ...options, specialize: [] },
    source,
    lines,
    variables,
    quiet,
    purposes,
    answers,
    outers,
    watches: probe && Array.from(probe.watched?.values() ?? [], (each) => each.map(watchOf)),
    markers: markers.length,
    needs: Array.from(slice.needs.values(), (names) =>
      probe ? [] : [...names].flatMap((name) => spots.get(name) ?? []),
    ),
  };
  return { request, markers, gaps, bindings, statements };
}
