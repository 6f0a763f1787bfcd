/**
 * Rules for regular expressions. One runs early only if `backtracking.ts` has bounded the search.
 *
 * The real call stays all the same, unless a temporary pattern has found nothing. For an early
 * pattern it is the guard. For a temporary one it sets `RegExp.$1` and its like, which any code can read.
 */
import { literal, parent, type Node } from "../../tree/nodes.ts";
import { noteWrite } from "../evaluate/early-data.ts";
import { codeOfEarly, emit } from "../evaluate/emit.ts";
import { check, differs, expect, failsTest } from "../evaluate/guards.ts";
import { codeOfCall } from "../evaluate/late-calls.ts";
import { isModest, MAX_STRING } from "../evaluate/operators.ts";
import { Call, DECLINED } from "../evaluate/requests.ts";
import { createArray, isVirtual, MAX_FIELDS } from "../evaluate/temporaries.ts";
import { replaceEach } from "../hosted/library.ts";
import { assignment, call as callOf, Impact, member } from "../residual/code.ts";
import { isSameMatch, isSamePattern } from "../residual/comparisons.ts";
import { EVERYTHING } from "../state/lessons.ts";
import type { Path } from "../state/path.ts";
import { ownData } from "../state/recipes.ts";
import { Type } from "../state/types.ts";
import { isEarlyObject, Temporary, type Value } from "../state/values.ts";
import { countMatchSteps } from "./backtracking.ts";
import { type Rule } from "./rule.ts";
import { hasBrand } from "./standard.ts";

const MAX_SEARCH = 100_000;

export const createPattern = (path: Path, pattern: RegExp): Temporary =>
  path.create("regexp", RegExp.prototype, [0], undefined, pattern);

export const create: Rule = (path, { callee, args: [source, flags = ""], newTarget = callee }) => {
  if (newTarget !== callee || typeof source !== "string" || typeof flags !== "string")
    return DECLINED;
  if (source.length > 1000) return DECLINED;
  path.job.budget.steps += source.length;
  try {
    return createPattern(path, new RegExp(source, flags));
  } catch {
    return DECLINED;
  }
};

/** A pattern to run in its place, if it is known and would search from the start. */
function copyOf(path: Path, value: Value, usesIndex: boolean): RegExp | undefined {
  if (isVirtual(path, value, "regexp"))
    return path.contentsOf(value).values[0] === 0 ? new RegExp(value.detail as RegExp) : undefined;
  const isPlain =
    isEarlyObject(value) &&
    Object.getPrototypeOf(value) === RegExp.prototype &&
    Reflect.ownKeys(value).length === 1 &&
    hasBrand(value, RegExp, "source");
  const copy = isPlain ? new RegExp(value as RegExp) : undefined;
  if (copy?.sticky || copy?.global) noteWrite(path, value as object, "lastIndex");
  return copy?.sticky || (usesIndex && copy?.global) ? undefined : copy;
}

/** A check that the pattern is as it was takes as long as so many matches. */
const WORTH_CHECKING = 3;

/** For `match` with the g flag, and `replace` with a callback. Only the last match is done again. */
function matchAll(path: Path, given: Value, pattern: RegExp, text: string, callback: Value): Value {
  const { source, flags, global } = pattern;
  // Such a search may leave a `lastIndex` behind.
  if (pattern.sticky) return DECLINED;
  const all = Array.from(text.matchAll(new RegExp(source, global ? flags : `${flags}g`)));
  const matches = global ? all : all.slice(0, 1);
  const isWorthIt = given instanceof Temporary || (global && matches.length >= WORTH_CHECKING);
  if (!isWorthIt || !matches.length || matches.length > MAX_FIELDS || matches[0]!.groups)
    return DECLINED;
  if (isEarlyObject(given)) {
    const { lessons } = path.job;
    if (lessons.experience.isDoubted(given, isSamePattern)) return DECLINED;
    const args = [given, source, flags].map((part) => codeOfEarly(path, part));
    check(path, lessons.datumOf(given, isSamePattern), () =>
      failsTest(path, isSamePattern, ...args),
    );
    // It throws if the pattern is frozen, as the original would.
    emit(path, assignment(member(args[0]!, "lastIndex"), literal(0)), Impact.LOCAL);
  }
  const sticky = codeOfEarly(path, ownData(new RegExp(source, `${flags.replace("g", "")}y`)));
  const start = assignment(member(sticky, "lastIndex"), literal(matches.at(-1)!.index));
  const again = callOf(member(sticky, "test"), [codeOfEarly(path, text)]);
  emit(path, parent("sequence", start, again), Impact.LOCAL, undefined, undefined, {
    neverThrows: true,
  });
  if (!callback)
    return createArray(
      path,
      matches.map(([whole]) => whole),
    );
  const calls = matches.map((match) => createArray(path, [...match, match.index, text]));
  return new Call(replaceEach, undefined, [text, createArray(path, calls), callback]);
}

/** For `test` and `exec`, and for the methods of strings when they are given a pattern. */
export const search: Rule = (path, call) => {
  const { callee, receiver, args } = call;
  const isOfPattern = callee === RegExp.prototype.test || callee === RegExp.prototype.exec;
  const [given, text] = isOfPattern ? [receiver, args[0]] : [args[0], receiver];
  const more = args.slice(1);
  const isLiteral = (arg: Value): boolean =>
    typeof arg === "number" || (typeof arg === "string" && !/\$[`']/.test(arg) && arg.length < 100);
  const pattern = copyOf(path, given, isOfPattern);
  const callsBack = callee === String.prototype.replace && path.is(more[0], Type.FUNCTION);
  if (!pattern || typeof text !== "string" || !(callsBack || more.every(isLiteral)))
    return DECLINED;
  if (text.length > MAX_STRING || pattern.hasIndices) return DECLINED;
  const flags =
    callee === String.prototype.split && !pattern.global ? `${pattern.flags}g` : pattern.flags;
  const steps = countMatchSteps(pattern.source, flags, text, MAX_SEARCH);
  path.job.budget.steps += Math.min(steps, MAX_SEARCH) + (text.length >> 4);
  if (steps > MAX_SEARCH) return DECLINED;
  const isForAll = callsBack || (callee === String.prototype.match && pattern.global);
  const known = isForAll ? matchAll(path, given, pattern, text, callsBack && more[0]) : DECLINED;
  if (known !== DECLINED || callsBack) return known;

  const run = (one: Value): Call =>
    isOfPattern ? new Call(callee, one, args) : new Call(callee, text, [one, ...more]);
  let result: unknown;
  try {
    result = Reflect.apply(callee as () => unknown, run(pattern).receiver, run(pattern).args);
  } catch {
    return DECLINED;
  }
  const match = Array.isArray(result) ? (result as RegExpExecArray) : undefined;
  if (match ? match.groups || match.length > MAX_FIELDS : !isModest(result)) return DECLINED;

  if (given instanceof Temporary) {
    const twin = createPattern(path, given.detail as RegExp);
    if (new RegExp(pattern).test(text)) emit(path, codeOfCall(path, run(twin)), Impact.LOCAL);
    path.change(given, [pattern.lastIndex]);
  } else {
    const fails = (actual: Node): Node =>
      match
        ? failsTest(path, isSameMatch, actual, codeOfEarly(path, ownData(match)))
        : differs(path, actual, result);
    const datum = path.job.lessons.datumOf(given as object, EVERYTHING);
    expect(path, datum, () => codeOfCall(path, call), fails);
  }
  if (!match) return result;
  const { index, input, groups } = match;
  return createArray(
    path,
    Array.from(match),
    index === undefined ? undefined : { index, input, groups },
  );
};
