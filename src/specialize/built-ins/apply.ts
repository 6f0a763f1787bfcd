/** Does a call of a built-in by its row of the table. */
import { allocate } from "../evaluate/allocate.ts";
import { noteWrite } from "../evaluate/early-data.ts";
import { noteThrow } from "../evaluate/emit.ts";
import { emitCall } from "../evaluate/late-calls.ts";
import { isModest } from "../evaluate/operators.ts";
import { isOneOfObjects } from "../evaluate/properties.ts";
import { DECLINED, Split, type Call } from "../evaluate/requests.ts";
import { createArray, createObject, MAX_FIELDS } from "../evaluate/temporaries.ts";
import { Impact } from "../residual/code.ts";
import type { Path } from "../state/path.ts";
import { Type } from "../state/types.ts";
import { isEarlyObject, isPrimitive, Temporary, type Value } from "../state/values.ts";
import type { BuiltIn } from "./rule.ts";
import { standardPath } from "./standard.ts";

/** In the units of `BuiltIn.cost`, which are about a character each. */
const MAX_COST = 1e7;
const MAX_NESTING = 50;

function isSmallData(value: unknown, depth = 0): boolean {
  if (isPrimitive(value)) return isModest(value);
  const parts = Object.values(value as object);
  return (
    depth < MAX_NESTING &&
    parts.length <= MAX_FIELDS &&
    parts.every((part) => isSmallData(part, depth + 1))
  );
}

/** What a built-in has just made must be made anew at each call, so it becomes a temporary. */
function toTemporary(path: Path, value: unknown): Value {
  if (isPrimitive(value)) return value;
  const values = Object.values(value as object).map((part) => toTemporary(path, part));
  return Array.isArray(value)
    ? createArray(path, values)
    : createObject(path, Object.keys(value as object), values);
}

function fold(
  path: Path,
  { cost, isApproximate }: BuiltIn,
  call: Call,
  operands: readonly Value[],
): Value {
  if (isApproximate && path.job.ledger) return DECLINED;
  if (!cost || !operands.every((operand) => isPrimitive(operand) && isModest(operand)))
    return DECLINED;
  try {
    // A method converts its receiver to a string, whose length then counts.
    const work = cost(
      operands.map((one) => (typeof one === "string" || one === operands[1] ? one : String(one))),
    );
    if (!(work <= MAX_COST)) return DECLINED;
    path.job.budget.steps += work >> 4;
    const result = Reflect.apply(call.callee as () => unknown, call.receiver, call.args);
    return isSmallData(result) ? toTemporary(path, result) : DECLINED;
  } catch {
    noteThrow(path);
    return DECLINED;
  }
}

/** `isHosted` says that the callee can be unfolded if no rule applies. Then this may decline. */
export function applyBuiltIn(path: Path, builtIn: BuiltIn, call: Call, isHosted: boolean): Value {
  const { callee, receiver, args, newTarget } = call;
  const rule = newTarget === undefined ? builtIn.rule : builtIn.construct;
  const unsplit = rule && !isHosted && [receiver, args[0]].find(isOneOfObjects);
  if (unsplit) return new Split(unsplit);
  const known = rule ? rule(path, call) : DECLINED;
  if (known !== DECLINED || isHosted) return known;
  if (newTarget !== undefined) return emitCall(path, call);

  const isMethod = standardPath(callee)?.includes(".prototype.") ?? false;
  const operands = isMethod ? [receiver, ...args] : args;
  const folded = fold(path, builtIn, call, operands);
  if (folded !== DECLINED) return folded;
  const changed = builtIn.changes && (builtIn.changes === "receiver" ? receiver : args[0]);
  if (isEarlyObject(changed)) noteWrite(path, changed, undefined);
  if (changed instanceof Temporary) allocate(path, changed);
  const isPlain =
    operands.every((operand) => path.is(operand, Type.PLAIN)) &&
    !(isMethod && path.typesOf(receiver) & Type.NULLISH);
  return emitCall(
    path,
    call,
    (isPlain ? builtIn.onPrimitives : undefined) ?? Impact.EFFECT,
    builtIn.gives,
  );
}
