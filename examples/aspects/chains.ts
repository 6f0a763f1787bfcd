/**
 * Matches advice to functions by their types. Each instance becomes a chain of links:
 *
 *     [guard →] advice → [guard →] advice → … → [scope →] body
 *
 * An advice is a function too, so its link is itself such a chain.
 */
import type { Code } from "staged-js";
import type { Advice, Calls, Instance, Target, Weaver } from "./language.ts";
import { isPattern, matches, textOf } from "./types.ts";

/** The calls that some `cflowbelow` names, as an index into `Chains.scopes`. */
export type Scope = number;

/** Holds when, for one of its lists, all the scopes are running. */
export type Condition = readonly (readonly Scope[])[];

/** Gives the code that stands for a link in a body. */
export type Resolve = (link: Link, use: "direct" | "indirect") => Code;

export type Link =
  | { readonly kind: "body"; generate(resolve: Resolve): Code }
  | { readonly kind: "scope"; readonly enters: readonly Scope[]; readonly inner: Link }
  | {
      readonly kind: "guard";
      readonly condition: Condition;
      readonly yes: Link;
      readonly no: Link;
    };

export interface Chains {
  readonly scopes: readonly Scope[];
  chainOf(instance: Instance): Link;
}

const selects = (pattern: Calls, { target, types }: Calls): boolean =>
  pattern.target === target && matches(pattern.types, types);

export function createChains(advice: readonly Advice[]): Chains {
  const callers = advice.flatMap(({ pointcuts }) => pointcuts.flatMap(({ below }) => below));
  const scopeOf = (caller: Calls): Scope =>
    callers.findIndex((other) => selects(other, caller) && selects(caller, other));
  const scopes = [...new Set(callers.map(scopeOf))];
  const chains = new Map<Target, Map<string, Link>>();

  const weaverOf = (resolve: Resolve): Weaver => ({
    // A link has the type of its instance, which one table for all links cannot record.
    direct: <F>(callee: Instance<F>) => resolve(chainOf(callee), "direct") as Code<F>,
    indirect: <F>(callee: Instance<F>) => resolve(chainOf(callee), "indirect") as Code<F>,
  });

  function advised(calls: Calls, generate: (resolve: Resolve) => Code): Link {
    const body: Link = { kind: "body", generate };
    const enters = scopes.filter((scope) => selects(callers[scope]!, calls));
    return advice.reduceRight<Link>(
      (rest, item) => chain(item, calls, rest),
      enters.length > 0 ? { kind: "scope", enters, inner: body } : body,
    );
  }

  function chain(item: Advice, calls: Calls, rest: Link): Link {
    const pointcuts = item.pointcuts.filter((pointcut) => selects(pointcut, calls));
    if (pointcuts.length === 0) return rest;
    const { target, types } = calls;
    const link = advised({ target: item.target, types }, (resolve) =>
      item.generateAt({
        ...weaverOf(resolve),
        name: target.name,
        types,
        proceed: resolve(rest, "direct"),
        // Only an advice that asks for it should pay for the guards that it may need.
        get proceedLater() {
          return resolve(rest, "indirect");
        },
      }),
    );
    const condition = pointcuts.map(({ below }) => below.map(scopeOf));
    if (condition.some((all) => all.length === 0)) return link;
    return { kind: "guard", condition, yes: link, no: rest };
  }

  function chainOf(instance: Instance): Link {
    const { target, types } = instance;
    const text = textOf(types);
    if (isPattern(types))
      throw new TypeError(`${target.name}(${text}) is a pointcut; a call needs the actual types`);
    const instances = chains.get(target) ?? new Map<string, Link>();
    const link =
      instances.get(text) ?? advised(instance, (resolve) => instance.generate(weaverOf(resolve)));
    chains.set(target, instances.set(text, link));
    return link;
  }

  return { scopes, chainOf };
}
