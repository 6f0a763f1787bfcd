/** What is known of a call that stays: what it gives, and what it may change. */
import { ANY_KEY, CONTENTS } from "../early/may-write.ts";
import {
  isChangingBuiltIn,
  isChangingFunction,
  isRegExp,
  standardPath,
} from "../early/standard.ts";
import type { Machine } from "../machine.ts";
import { Impact } from "../residual.ts";
import { ANYTHING, ofType, Type, type Facts } from "../state/facts.ts";
import {
  factsOf,
  isEarlyObject,
  isOfType,
  Spread,
  Temporary,
  typesOf,
  type Value,
} from "../state/values.ts";
import { PURE } from "./pure.ts";

export interface KeptCall {
  readonly facts: Facts;
  readonly impact: Impact;
  readonly ignoresReceiver: boolean;
  /** It neither keeps its receiver nor gives any part of it. */
  readonly looksOnly: boolean;
}

const RESULTS: readonly [paths: RegExp, types: number][] = [
  [
    /^Object\.(is|hasOwn)$|\.(hasOwnProperty|isPrototypeOf|propertyIsEnumerable|includes|some|every|has|delete|isArray)$/,
    Type.BOOLEAN,
  ],
  [
    /^Array\.prototype\.(push|unshift|indexOf|lastIndexOf|findIndex|findLastIndex)$|^Math\.random$|^Date\.(now|parse|UTC)$/,
    Type.NUMBER,
  ],
  [
    /^Object\.prototype\.toString$|^Array\.prototype\.join$|^String\.prototype\.toLocale/,
    Type.STRING,
  ],
  [/^Object\.(keys|values|entries|getOwnPropertyNames)$/, Type.ARRAY],
  [/^Object\.(create|fromEntries)$/, Type.RECORD],
];

const COPIES_ARRAY =
  /^Array\.prototype\.(map|filter|slice|splice|concat|flat|flatMap|toSorted|toReversed|with)$/;
const TAKES_PATTERN = /^String\.prototype\.(replace|replaceAll|split|match|matchAll|search)$/;
const LOOKS_ONLY = /\.(hasOwnProperty|includes|indexOf|lastIndexOf|has|test|exec)$/;

const isStateful = (value: Value): value is RegExp =>
  isRegExp(value) && (value.global || value.sticky);

function noteChange(m: Machine, object: Value, key: symbol): void {
  if (isEarlyObject(object)) m.writes.toObject(object, key);
  else if (object instanceof Spread || !factsOf(object).isFresh) m.writes.toLate(key);
}

function noteChanges(
  m: Machine,
  callee: Value,
  path: string,
  receiver: Value,
  args: readonly Value[],
): void {
  if (TAKES_PATTERN.test(path) && isStateful(args[0])) noteChange(m, args[0], CONTENTS);
  if (
    !isChangingBuiltIn(callee) ||
    (/\.(test|exec)$/.test(path) && isRegExp(receiver) && !isStateful(receiver))
  )
    return;
  const isStatic = isChangingFunction((callee as () => void).name) || path === "Reflect.set";
  if (isStatic) {
    const others = path === "Reflect.set" ? args.slice(3) : path.includes("__") ? [receiver] : [];
    for (const target of [args[0], ...others]) noteChange(m, target, ANY_KEY);
  }
  // A method of arrays works on any object.
  else
    noteChange(
      m,
      receiver,
      path.startsWith("Array") && !isOfType(receiver, Type.ARRAY) ? ANY_KEY : CONTENTS,
    );
}

export function describeKept(
  m: Machine,
  callee: Value,
  receiver: Value,
  args: readonly Value[],
): KeptCall {
  const path = standardPath(callee) ?? "";
  noteChanges(m, callee, path, receiver, args);
  if (path.endsWith("getPrototypeOf")) m.writes.reachPrototypes();
  const pure = PURE.get(path);
  const isMethod = path.includes(".prototype.");
  const isOwnArray = receiver instanceof Temporary && receiver.kind === "array";
  const [first] = args;
  const isUsualPattern =
    !(first instanceof Spread) &&
    (isOfType(first, Type.PRIMITIVE) || isRegExp(first) || (first as Temporary).kind === "regexp");
  const types =
    TAKES_PATTERN.test(path) && !isUsualPattern
      ? undefined
      : (pure?.types ??
        (isOwnArray && COPIES_ARRAY.test(path)
          ? Type.ARRAY
          : RESULTS.find(([paths]) => paths.test(path))?.[1]));

  const arePlain = args.every((value) => !(value instanceof Spread) && isOfType(value, Type.PLAIN));
  const isPure =
    pure?.isTotal &&
    arePlain &&
    (!isMethod || (isOfType(receiver, Type.PLAIN) && !(typesOf(receiver) & Type.NULLISH)));
  const isOwnPush =
    isOwnArray && path === "Array.prototype.push" && !args.some((value) => value instanceof Spread);
  return {
    facts: types ? ofType(types, path !== "JSON.parse" || args.length < 2) : ANYTHING,
    impact: isPure
      ? Impact.PURE
      : isOwnPush ||
          (path === "Object.assign" &&
            !(first instanceof Spread) &&
            factsOf(first).isFresh &&
            isOfType(first, Type.RECORD))
        ? Impact.STORE
        : Impact.EFFECT,
    ignoresReceiver: !isMethod && (pure !== undefined || /^(Object|Reflect|Math)\./.test(path)),
    looksOnly: LOOKS_ONLY.test(path),
  };
}
