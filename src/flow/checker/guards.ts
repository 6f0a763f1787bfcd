/**
 * What a branch shows of a variable.
 *
 *     if (last !== undefined) use(last);   // in the arm, `last` has a value
 */
import { indexOf, type Node } from "../../tree/nodes.ts";
import { keyIn, throughHoles, type Instance } from "../framework/program.ts";
import { Op, StepFlag, type Step } from "../framework/steps.ts";
import { ANY, conversion, NULLISH, Type, type Conversion, type Types } from "./estimates.ts";

export interface Guard {
  readonly key: number;
  /** What the variable becomes on each way, if the branch says. */
  readonly ifTaken: Conversion | undefined;
  readonly otherwise: Conversion | undefined;
  /** Whether it asks if the variable has a value, which shows that the author expects it not to. */
  readonly expectsNone: boolean;
}

const without = (types: Types): Conversion => conversion((type) => type & ANY & ~types);
const PRESENT = without(NULLISH);
const DEFINED = without(Type.UNDEFINED);
const NOT_NULL = conversion((type) => type & ~Type.NULL);
// Code that asks for a type is ready for several, so no operation after that is blamed for one.
const OF_THE_TYPE = conversion((type) => (type & ANY ? ANY : 0));
const OF_ANOTHER_TYPE = conversion((type) => (type & ANY ? ANY : type));

export const isEquality = ({ kind, detail }: Node): boolean =>
  kind === "binary" && /^[=!]==?$/.test(detail as string);

const isTypeof = ({ kind, detail }: Node): boolean => kind === "unary" && detail === "typeof";

/** Some libraries declare a variable `undefined` of their own. */
function isUndefined(at: Node, { description }: Instance): boolean {
  if (at.kind === "variable") return description.variables[indexOf(at)]!.name === "undefined";
  return at.kind === "global"
    ? at.detail === "undefined"
    : at.detail === "void" && at.kind === "unary";
}

/** Whether the step is a branch that may be a guard, depending on a plug. */
export const guardNeedsPlug = ({ op, value }: Step): boolean =>
  op === Op.BRANCH &&
  value !== undefined &&
  isEquality(value) &&
  value.children.some((side) => (isTypeof(side) ? side.children[0]! : side).kind === "hole");

type Located = readonly [Node, Instance];
type Outcomes = readonly [key: number, ifTrue?: Conversion, ifFalse?: Conversion];

/** For `subject === other`, or with `isLoose` for `==`. */
function compare(
  subject: Located,
  [other, around]: Located,
  isLoose: boolean,
): Outcomes | undefined {
  const asksType = isTypeof(subject[0]);
  const [variable, instance] = asksType
    ? throughHoles(subject[0].children[0]!, subject[1])
    : subject;
  if (variable.kind !== "variable" || isUndefined(variable, instance)) return undefined;
  const key = keyIn(instance, variable);
  const literal = other.kind === "literal" ? other.detail : undefined;
  if (asksType)
    return literal === "undefined"
      ? [key, undefined, DEFINED]
      : [key, OF_THE_TYPE, OF_ANOTHER_TYPE];
  if (literal !== null && !isUndefined(other, around)) return undefined;
  return [key, undefined, isLoose ? PRESENT : literal === null ? NOT_NULL : DEFINED];
}

function outcomesOf(test: Node, instance: Instance): Outcomes | undefined {
  if (test.kind === "variable") return [keyIn(instance, test), PRESENT];
  if (!isEquality(test)) return undefined;
  const operator = test.detail as string;
  const [left, right] = test.children.map((side) => throughHoles(side, instance));
  const isLoose = operator.length === 2;
  const found = compare(left!, right!, isLoose) ?? compare(right!, left!, isLoose);
  return found && operator[0] === "!" ? [found[0], found[2], found[1]] : found;
}

export function guardOf({ value, flags }: Step, instance: Instance): Guard | undefined {
  // `??` and `?.` do not ask for the truth of a comparison.
  if (!value || (flags & StepFlag.NULLISH && value.kind !== "variable")) return undefined;
  const outcomes = outcomesOf(value, instance);
  if (!outcomes) return undefined;
  const [key, ifTrue, ifFalse] = outcomes;
  const [ifTaken, otherwise] = flags & StepFlag.IF_TRUTHY ? [ifTrue, ifFalse] : [ifFalse, ifTrue];
  return { key, ifTaken, otherwise, expectsNone: (ifTrue ?? ifFalse) !== NOT_NULL };
}
