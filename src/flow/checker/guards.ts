/**
 * What a branch shows of a variable.
 *
 *     if (last !== undefined) use(last);   // in the arm, `last` has a value
 */
import { keyIn, valueAt } from "../../tree/instances.ts";
import { indexOf, type Node } from "../../tree/nodes.ts";
import { isSole, throughHoles, type Instance } from "../framework/program.ts";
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

type Located = readonly [Node, Instance];

/** Stands for the value of an expression that is no constant. */
export const VARYING = Symbol();

export function constantOf([at, instance]: Located): unknown {
  const { kind, detail } = at;
  if (kind === "literal") return detail;
  if (kind === "value") return isSole(instance) ? VARYING : valueAt(instance, at);
  if (kind === "unary") return detail === "void" ? undefined : VARYING;
  const name = kind === "variable" ? instance.description.variables[indexOf(at)]!.name : detail;
  return (kind === "variable" || kind === "global") && name === "undefined" ? undefined : VARYING;
}

/** Whether the step is a branch that may be a guard, depending on a plug. */
export const guardNeedsPlug = ({ op, value }: Step): boolean =>
  op === Op.BRANCH &&
  value !== undefined &&
  isEquality(value) &&
  value.children.some((side) => (isTypeof(side) ? side.children[0]! : side).kind === "hole");

type Outcomes = readonly [key: number, ifTrue?: Conversion, ifFalse?: Conversion];

/** For `subject === other`, or with `isLoose` for `==`. */
function compare(subject: Located, other: Located, isLoose: boolean): Outcomes | undefined {
  const asksType = isTypeof(subject[0]);
  const variable = asksType ? throughHoles(subject[0].children[0]!, subject[1]) : subject;
  if (variable[0].kind !== "variable" || constantOf(variable) !== VARYING) return undefined;
  const key = keyIn(variable[1], variable[0]);
  const constant = constantOf(other);
  if (asksType)
    return constant === "undefined"
      ? [key, undefined, DEFINED]
      : [key, OF_THE_TYPE, OF_ANOTHER_TYPE];
  if (constant !== null && constant !== undefined) return undefined;
  return [key, undefined, isLoose ? PRESENT : constant === null ? NOT_NULL : DEFINED];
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
