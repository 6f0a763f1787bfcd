/**
 * Writes the chains out as residual functions.
 *
 * Along direct calls the generator knows which scopes are running, so it decides the guards itself.
 * A function that is called both inside and outside a scope, and leads to a guard on it, is
 * generated for each case. Guards remain only below indirect uses.
 */
import { $, bracket, hoist, recursive, type Code } from "staged-js";
import { analyzeScopes } from "./call-graph.ts";
import { createChains, type Condition, type Link, type Scope } from "./chains.ts";
import type { Advice, Instance } from "./language.ts";

type Woven = (...args: unknown[]) => unknown;

/** Whether each scope is running. A scope is missing where that is unknown, or does not matter. */
type Flow = ReadonlyMap<Scope, boolean>;

/** One residual function. */
interface Variant {
  readonly link: Link;
  readonly flow: Flow;
}

/** What is left to test at run time: `[]` is false, and a list that holds `[]` is true. */
const undecided = (condition: Condition, flow: Flow): Condition =>
  condition
    .filter((all) => all.every((scope) => flow.get(scope) !== false))
    .map((all) => all.filter((scope) => !flow.has(scope)));

/** Skips the guards that the flow decides. */
function decide(link: Link, flow: Flow): Link {
  if (link.kind !== "guard") return link;
  const rest = undecided(link.condition, flow);
  if (rest.length === 0) return decide(link.no, flow);
  return rest.some((all) => all.length === 0) ? decide(link.yes, flow) : link;
}

const tracked = (inner: Code<Woven>, counts: readonly Code<{ calls: number }>[]): Code<Woven> =>
  bracket((...args: unknown[]) => {
    $(counts.map((count) => bracket($(count).calls++)));
    try {
      return $(inner)(...args);
    } finally {
      $(counts.map((count) => bracket($(count).calls--)));
    }
  });

/**
 * The code of `entry` and of all that it uses, with the advice woven in. Earlier advice runs around
 * later advice. The entry is taken to be called from outside the program.
 */
export function weave<F>(entry: Instance<F>, advice: readonly Advice[]): Code<F>;
export function weave(entry: Instance, advice: readonly Advice[]): Code {
  const { scopes, chainOf } = createChains(advice);
  const facts = analyzeScopes(chainOf(entry), scopes);
  const counted = scopes.filter((scope) => facts.get(scope)!.isCounted);
  const counts = new Map(counted.map((scope) => [scope, hoist(bracket({ calls: 0 }))]));
  const outside = (known: readonly Scope[]): Flow => new Map(known.map((scope) => [scope, false]));
  // A scope without a count is never entered, or else no indirect use leads to a guard on it.
  const anywhere = outside(scopes.filter((scope) => !counts.has(scope)));

  const entering = (flow: Flow, enters: readonly Scope[]): Flow =>
    new Map([...flow, ...enters.map((scope): [Scope, boolean] => [scope, true])]);

  const variants = new Map<Link, Map<string, Variant>>();

  function resolve(start: Link, known: Flow): Code<Woven> {
    const link = decide(start, known);
    if (link.kind === "scope" && link.enters.every((scope) => !counts.has(scope)))
      return resolve(link.inner, entering(known, link.enters));
    const flow = new Map([...known].filter(([scope]) => facts.get(scope)!.isReadBy(link)));
    const key = scopes.map((scope) => flow.get(scope)).join();
    const byFlow = variants.get(link) ?? new Map<string, Variant>();
    const variant = byFlow.get(key) ?? { link, flow };
    /** @inseparable A link makes its code afresh, at the top of a function of its own. */
    variants.set(link, byFlow.set(key, variant));
    return functionOf(variant);
  }

  const test = (condition: Condition): Code<boolean> =>
    condition
      .map((all) =>
        all
          .map((scope) => bracket($(counts.get(scope)!).calls > 0))
          .reduce((a, b) => bracket($(a) && $(b))),
      )
      .reduce((a, b) => bracket($(a) || $(b)));

  const functionOf = recursive(({ link, flow }: Variant): Code<Woven> => {
    switch (link.kind) {
      case "body":
        return link.generate((callee, use) =>
          resolve(callee, use === "direct" ? flow : anywhere),
        ) as Code<Woven>;
      case "scope":
        return tracked(
          resolve(link.inner, entering(flow, link.enters)),
          link.enters.flatMap((scope) => counts.get(scope) ?? []),
        );
      case "guard":
        return bracket((...args: unknown[]) =>
          $(test(undecided(link.condition, flow)))
            ? $(resolve(link.yes, flow))(...args)
            : $(resolve(link.no, flow))(...args),
        );
    }
  });

  return resolve(chainOf(entry), outside(scopes));
}
