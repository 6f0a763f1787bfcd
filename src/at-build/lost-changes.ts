/**
 * Finds the hidden changes that the program would miss, since the code that makes them runs only in the build.
 *
 * In a package, no comparison tells a change from bookkeeping: zod counts its calls as lodash counts its ids. So
 * there a change counts if the code makes it on purpose, or if the code gives other output when it runs twice.
 *
 *     run.atBuild(lift(Object.keys(User.shape)));     // fills a cache, and gives the same again
 *     run.atBuild(lift(_.uniqueId()));                // gives another id
 *     run.atBuild((dayjs.extend(utc), code));         // is called for its effect
 */
import { isDeepStrictEqual } from "node:util";
import type { Binding } from "../plugin/syntax/bindings.ts";
import type { Failure, Fate, Outcome, Output } from "./protocol.ts";
import type { Liveness } from "./slice/find-dead.ts";
import { SharedState } from "./slice/find-shared.ts";
import { isInstalled, type Name, type Statement } from "./slice/model.ts";
import type { Probe, Slice, Suspect } from "./slice/slice.ts";

/** A run that has given its output. */
export interface Finished {
  readonly slice: Slice;
  readonly output: Output;
  readonly liveness: Liveness;
  readonly fates: ReadonlyMap<Binding, Fate>;
  /** Such a run would differ anyway, and might write or send something twice. */
  readonly isVolatile: boolean;
  readonly runAgain: (probe: Probe) => Outcome;
}

const isArgument = ({ kind }: Statement): boolean => kind === "argument";

/** Gives what each argument, and each statement that was to be removed, has changed. */
export function findLostChanges(finished: Finished): Map<Statement, Name> | Failure {
  const { slice, output, liveness, fates, isVolatile, runAgain } = finished;
  const state = new SharedState(slice, liveness.live, fates);
  const buildOnly = [...slice.taken.keys()]
    .filter((each) => isArgument(each) || (each.kind === "action" && liveness.dead.has(each.node)))
    .map((statement) => ({ statement, ...state.of(statement) }));

  function givesSameTwice(repeated: Statement[]): boolean {
    if (!repeated.length || isVolatile) return true;
    const again = runAgain({ repeated: new Set(repeated) });
    return again.kind === "output" && isDeepStrictEqual(again.output, output);
  }

  const users = buildOnly.flatMap((each) => (each.reached.some(isInstalled) ? each.statement : []));
  const statements = users.filter((each) => !isArgument(each));
  const declarations = statements.filter(({ declares }) => declares.length);
  // The two are tried apart, since a statement can stay where an argument must be refused.
  const unsteady = [users.filter(isArgument), declarations].filter((all) => !givesSameTwice(all));
  const forEffect = statements.filter(({ declares }) => !declares.length);
  const doubted = new Set([...unsteady.flat(), ...forEffect]);

  const watched: [Statement, Suspect[]][] = [];
  for (const { statement, reached, targets } of buildOnly) {
    const exact = doubted.has(statement) ? reached.map((name) => ({ name })) : targets;
    // Every run compares the variables around an argument.
    const variables = isArgument(statement) ? [] : reached.filter((x) => typeof x !== "string");
    const suspects = [
      ...exact.map((each) => ({ ...each, isExact: true })),
      ...variables.map((name) => ({ name, isExact: false })),
    ];
    if (suspects.length) watched.push([statement, suspects]);
  }
  if (!watched.length) return new Map();
  const outcome = runAgain({ watched: new Map(watched) });
  if (outcome.kind === "failure") return outcome.failure;
  // A generator that takes another path this time has shown nothing to be safe.
  const changes =
    outcome.kind === "changes" ? outcome.changes : watched.map((_, at) => [at, 0] as const);
  return new Map(changes.map(([at, index]) => [watched[at]![0], watched[at]![1][index]!.name]));
}
