/** What the table can say of a built-in, and what its rules share. */
import type { Node } from "../../tree/nodes.ts";
import { isWritten } from "../evaluate/early-data.ts";
import { admit } from "../evaluate/emit.ts";
import { expectValue } from "../evaluate/guards.ts";
import { codeOfCall } from "../evaluate/late-calls.ts";
import { mayKnow, noteRoute } from "../evaluate/reliance.ts";
import { DECLINED, type Call } from "../evaluate/requests.ts";
import { entryOf } from "../link/probes.ts";
import type { Impact } from "../residual/code.ts";
import { EVERYTHING } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import type { Value } from "../state/values.ts";
import { isStandard } from "./standard.ts";

/** Gives a value, a `Request`, or `DECLINED`. It may write code only if it does not decline. */
export type Rule = (path: Path, call: Call) => Value;

export interface BuiltIn {
  /** Does the call with what is known of temporaries or early objects, or hands it to a hosted function. */
  readonly rule?: Rule;
  /** The same for `new`. */
  readonly construct?: Rule;
  /** If it has this, it may run early on primitives. It bounds both the time and the memory. */
  readonly cost?: (operands: readonly unknown[]) => number;
  /** Whether engines differ in its result. */
  readonly isApproximate?: boolean;
  /** Its impact when all its operands are plain primitives. Otherwise it may do anything. */
  readonly onPrimitives?: Impact;
  /** The types of its result. */
  readonly gives?: number;
  /** What it writes to. Guards would keep failing on that. */
  readonly changes?: "receiver" | "argument";
  /** Whether a late callee is worth a guard for being this one. */
  readonly isWorthGuarding?: boolean;
}

/** Runs a function that only reads an early object, and has the code expect the same of it. */
export function query(
  path: Path,
  call: Call,
  object: object,
  part: unknown,
  isFixed = false,
): Value {
  if (!isFixed && isWritten(path, object, part)) return DECLINED;
  let result: unknown;
  try {
    result = Reflect.apply(call.callee as () => unknown, call.receiver, call.args);
  } catch {
    return DECLINED;
  }
  if (!mayKnow(path, result)) return DECLINED;
  if (call.callee === Map.prototype.get || call.callee === WeakMap.prototype.get)
    noteRoute(path, entryOf, object, call.args[0], result);
  const datum = path.job.lessons.datumOf(object, part ?? EVERYTHING);
  const admitted = admit(path, result, call.args[0]);
  if (!isFixed || (path.job.ledger && !isStandard(object)))
    expectValue(path, datum, (): Node => codeOfCall(path, call), result);
  return admitted;
}
