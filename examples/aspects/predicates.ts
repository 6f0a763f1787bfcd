/**
 * Advised types. In `f x = h x`, the advice on `h` depends on the type of `x`, so `f` has the type
 * `(h : a -> a). a -> a`. Where a type decides all of the advice, there is no such predicate.
 */
import type { Typing, Use } from "./infer.ts";
import {
  AspectError,
  depthOf,
  isAdvice,
  type Calls,
  type Definition,
  type Pointcut,
  type Program,
} from "./syntax.ts";
import {
  after,
  copyOf,
  match,
  printer,
  substitute,
  unify,
  variablesOf,
  type Type,
} from "./types.ts";

/** Advice that calls its own target at a larger type has no last instance. */
const MAX_TYPE_LENGTH = 500;

/** Equal for equal uses, if they are printed by one printer. */
export function keyOfUse({ place, target, type }: Use, print = printer()): string {
  const key = `${target.name} ${print(type)}`;
  if (key.length <= MAX_TYPE_LENGTH) return key;
  throw new AspectError(
    place,
    `The type of \`${target.name}\` is too large. Does advice keep growing it?`,
  );
}

/** The type that pointcuts see. That of an advice leaves out the earlier arguments of a curried call. */
const joinTypeOf = ({ target, type }: Use): Type => after(type, depthOf(target));

export const selects = ({ target, pattern }: Calls, use: Use): boolean =>
  target === use.target.name && match(pattern, joinTypeOf(use)) !== undefined;

export interface Advising {
  /** The advice for a use, outermost first, each with those of its pointcuts that select the use. */
  adviceFor(use: Use): [advice: Use, pointcuts: Pointcut[]][];
  predicatesOf(definition: Definition): Use[];
  print(definition: Definition): string;
}

export function advising({ definitions }: Program, { schemes }: Typing): Advising {
  const advices = [...definitions.values()].filter(isAdvice);
  const scopes = advices.flatMap(({ pointcuts }) =>
    pointcuts.flatMap((each) => [each, ...each.flows]),
  );
  const known = new Map<Definition, Use[]>();

  const adviceFor: Advising["adviceFor"] = (use) =>
    advices.flatMap((target) => {
      const pointcuts = target.pointcuts.filter((pointcut) => selects(pointcut, use));
      return pointcuts.length ? [[{ ...use, target, type: joinTypeOf(use) }, pointcuts]] : [];
    });

  /** The paper's definition 1: each scope takes all the instances of the type, or none. */
  const isWeavable = (use: Use): boolean =>
    scopes.every(
      (scope) =>
        scope.target !== use.target.name ||
        selects(scope, use) ||
        !unify(copyOf(scope.pattern), copyOf(joinTypeOf(use))),
    );

  function predicatesOf(definition: Definition): Use[] {
    if (known.has(definition)) return known.get(definition)!;
    const [predicates, seen, text] = [[] as Use[], new Set<string>(), printer()];
    for (let pending = schemes.get(definition)!.uses.toReversed(), use; (use = pending.pop());) {
      if (!variablesOf(use.type).length || seen.size === seen.add(keyOfUse(use, text)).size)
        continue;
      if (!isWeavable(use)) predicates.push(use);
      else {
        // The rule REL passes on the predicates of the target and of its advice.
        const { type, uses } = schemes.get(use.target)!;
        const instance = match(type, use.type)!;
        for (const inner of uses)
          pending.push({ ...inner, type: substitute(inner.type, instance) });
        pending.push(...adviceFor(use).map(([advice]) => advice));
      }
    }
    return known.set(definition, predicates).get(definition)!;
  }

  function print(definition: Definition): string {
    const [{ type, generic }, text] = [schemes.get(definition)!, printer()];
    const own = text(type);
    const predicates = predicatesOf(definition)
      .filter((use) => variablesOf(use.type).some((variable) => generic.includes(variable)))
      .map((use) => `(${use.target.name} : ${text(joinTypeOf(use))})`);
    return [...predicates, own].join(". ");
  }

  return { adviceFor, predicatesOf, print };
}
