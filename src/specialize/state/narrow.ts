/** What a path learns from the late tests that it has passed. */
import {
  intersection,
  ofType,
  oneOf,
  SINGLETONS,
  Type,
  TYPEOF,
  typeOfEarly,
  type Facts,
} from "./facts.ts";
import type { Trail } from "./trail.ts";
import { isObject, Late, truthOf, type Relation } from "./values.ts";

/** A chain of merged values can be as long as the code, and its far end is rarely of use. */
const MAX_REACH = 8;

export function narrow(trail: Trail, late: Late, learned: Facts, reach = MAX_REACH): void {
  const before = late.facts.value;
  const facts = intersection(before, learned);
  // With no type left the path cannot be taken, and then it does not matter what it assumes.
  if (
    !facts.types ||
    (facts.types === before.types && facts.choices?.length === before.choices?.length)
  )
    return;
  trail.set(late.facts, facts);
  if (late.relation && reach) passOn(trail, late, late.relation, reach - 1);
}

export const assumeTruth = (trail: Trail, late: Late, truth: boolean, reach?: number): void =>
  narrow(trail, late, ofType(truth ? Type.TRUTHY : Type.FALSY), reach);

/** That the value is, or is not, `===` to an early one. */
export function assumeEquality(
  trail: Trail,
  late: Late,
  to: unknown,
  isEqual: boolean,
  reach?: number,
): void {
  const { choices } = late.facts.value;
  const type = typeOfEarly(to);
  if (choices)
    narrow(trail, late, oneOf(choices.filter((choice) => (choice === to) === isEqual)), reach);
  else if (!isEqual) narrow(trail, late, ofType(Type.ANY & ~(type & SINGLETONS)), reach);
  // Zero is equal to its negative.
  else narrow(trail, late, to === 0 || isObject(to) ? ofType(type) : oneOf([to]), reach);
}

function passOn(trail: Trail, late: Late, relation: Relation, reach: number): void {
  const facts = late.facts.value;
  const truth = truthOf(late)!;
  switch (relation.kind) {
    case "not":
      return assumeTruth(trail, relation.operand, !truth, reach);
    case "equals":
      return assumeEquality(
        trail,
        relation.operand,
        relation.to,
        truth !== relation.isNegated,
        reach,
      );
    case "hasType": {
      const types = truth === relation.isNegated ? Type.ANY & ~relation.types : relation.types;
      return narrow(trail, relation.operand, ofType(types), reach);
    }
    case "typeof": {
      const types = facts.choices!.reduce((all: number, name) => all | TYPEOF[name as string]!, 0);
      return narrow(trail, relation.operand, ofType(types), reach);
    }
    case "merges": {
      const [only, other] = relation.alternatives.filter(
        (path) => intersection(path.facts, facts).types,
      );
      if (!only || other) return;
      for (const [operand, known] of only.known) narrow(trail, operand, known, reach);
      if (only.value instanceof Late) narrow(trail, only.value, facts, reach);
    }
  }
}
