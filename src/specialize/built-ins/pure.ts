/** The built-ins that depend on their operands alone: on numbers, strings and patterns. */
import { literal, node, parent } from "../../tree/nodes.ts";
import { isRegExp, standardValue } from "../early/standard.ts";
import { invoke, keepCall } from "../evaluate/calls.ts";
import { alive, fail, fork } from "../evaluate/control.ts";
import { made } from "../evaluate/objects.ts";
import { append, hasType, operate, operateOn, toBoolean, toText } from "../evaluate/operators.ts";
import { set } from "../evaluate/properties.ts";
import type { Machine } from "../machine.ts";
import { binary, call, globalPath, Impact } from "../residual.ts";
import { ofType, Type } from "../state/facts.ts";
import {
  isEarly,
  isOfType,
  isVirtual,
  Late,
  typesOf,
  type Temporary,
  type Value,
} from "../state/values.ts";
import { lastIndexOf } from "./last-index.ts";
import { KEEP, type Model, type Models } from "./model.ts";
import { copyPattern, fromNative, patternOf, runNative } from "./native.ts";

const under = (holder: string, names: string): string[] =>
  names.split(/\s+/).map((name) => `${holder}.${name}`);
const ofStrings = (names: string): string[] => under("String.prototype", names);

/** Those that never throw on plain primitives, by the types that they give. */
const TOTAL: [types: number, paths: string[]][] = [
  [
    Type.NUMBER,
    [
      ...under(
        "Math",
        `abs acos acosh asin asinh atan atan2 atanh cbrt ceil clz32 cos cosh exp expm1 floor fround hypot
        imul log log10 log1p log2 max min pow round sign sin sinh sqrt tan tanh trunc`,
      ),
      ...ofStrings("charCodeAt indexOf lastIndexOf"),
      "Number",
      "parseFloat",
      "parseInt",
    ],
  ],
  [
    Type.BOOLEAN,
    [
      ...under("Number", "isFinite isInteger isNaN isSafeInteger"),
      ...ofStrings("endsWith includes startsWith"),
      "isFinite",
      "isNaN",
    ],
  ],
  [
    Type.STRING,
    [
      ...ofStrings(
        "charAt concat slice substr substring toLowerCase toUpperCase trim trimEnd trimStart trimLeft trimRight",
      ),
      "String",
      "String.fromCharCode",
    ],
  ],
  [Type.STRING | Type.UNDEFINED, ofStrings("at")],
  [Type.NUMBER | Type.UNDEFINED, ofStrings("codePointAt")],
];

/** Those that may throw. The ones that take a pattern give these types only if that is a standard one. */
const PARTIAL: [types: number, paths: string[]][] = [
  [
    Type.STRING,
    [
      ...ofStrings("normalize padEnd padStart repeat replace replaceAll toString valueOf"),
      ...under("Number.prototype", "toExponential toFixed toPrecision toString"),
      ..."decodeURI decodeURIComponent encodeURI encodeURIComponent String.fromCodePoint".split(
        " ",
      ),
      ..."BigInt.prototype.toString Boolean.prototype.toString RegExp.prototype.toString".split(
        " ",
      ),
    ],
  ],
  [Type.BOOLEAN, ["RegExp.prototype.test"]],
  [Type.NUMBER, ["String.prototype.search", "Number.prototype.valueOf"]],
  [Type.BIGINT, ["BigInt"]],
  [Type.SYMBOL, ["Symbol.for"]],
  [Type.ARRAY, ["String.prototype.split"]],
  [Type.ARRAY | Type.NULL, ["String.prototype.match", "RegExp.prototype.exec"]],
  [Type.STRING | Type.UNDEFINED, ["JSON.stringify"]],
  [Type.ANY, ["JSON.parse"]],
];

export const PURE: ReadonlyMap<string, { readonly types: number; readonly isTotal: boolean }> =
  new Map(
    [TOTAL, PARTIAL].flatMap((table) =>
      table.flatMap(([types, paths]) =>
        paths.map((path) => [path, { types, isTotal: table === TOTAL }] as const),
      ),
    ),
  );

/** Beyond this, a count that is given to `repeat` or `padStart` stays in the code. */
const MAX_COUNT = 1e4;

function native(path: string): Model {
  const isMethod = path.includes(".prototype.");
  const grows = /repeat|pad/.test(path);
  const readsCharacter = /\.(at|charAt|charCodeAt|codePointAt)$/.test(path);
  return (m, receiver, args) => {
    // A sticky pattern would keep the place of its match.
    if (
      copyPattern(m, args[0])?.sticky ||
      (grows && !(typeof args[0] === "number" && args[0] <= MAX_COUNT))
    )
      return KEEP;
    if (m.lessons.keepsMatches && /(match|search)$/.test(path)) return KEEP;
    if (readsCharacter && typeof receiver === "string" && (args[0] as number) < receiver.length)
      m.visit(receiver, `${+(args[0] as number)}`, "");
    const onError = ({ name, message }: Error): Value =>
      /^(Syntax|Type|Range|URI)Error$/.test(name) && !/stack/.test(message)
        ? fail(m, name, message)
        : KEEP;
    return args.some((value) => value instanceof Late)
      ? KEEP
      : runNative(m, standardValue(path), isMethod ? receiver : undefined, args, onError);
  };
}

export function makePattern(
  m: Machine,
  source: string,
  flags: string | undefined,
): Temporary | undefined {
  const temporary = m.temporary("regexp", RegExp.prototype);
  try {
    temporary.pattern = new RegExp(source, flags);
  } catch {
    return undefined;
  }
  return made(m, temporary);
}

const newPattern: Model = (m, _, [source, flags]) =>
  (typeof source === "string" &&
    (flags === undefined || typeof flags === "string") &&
    makePattern(m, source, flags)) ||
  KEEP;

const searching = (name: "exec" | "test"): Model => {
  const stateless = native(`RegExp.prototype.${name}`);
  return (m, receiver, args) => {
    const pattern = copyPattern(m, receiver);
    if (!pattern?.global && !pattern?.sticky) return stateless(m, receiver, args);
    const [text, start] = [args[0], lastIndexOf(m, receiver)];
    if (typeof text !== "string" || typeof start !== "number" || m.lessons.keepsMatches)
      return KEEP;
    pattern.lastIndex = start;
    const result = fromNative(m, pattern[name](text));
    if (pattern.lastIndex) m.visit(text, `${pattern.lastIndex - 1}`, "");
    set(m, receiver, "lastIndex", pattern.lastIndex);
    return result;
  };
};

/** The text that a pattern stands for, if it is nothing but that. */
function literalIn(pattern: RegExp | string | undefined, method: string): string | undefined {
  if (!isRegExp(pattern) || !(pattern.flags === "g" || (!pattern.flags && method === "replace")))
    return undefined;
  return /^([^\\^$.*+?()[\]{}|]|\\\W)+$/.test(pattern.source)
    ? pattern.source.replace(/\\(.)/g, "$1")
    : undefined;
}

/** With an early text and pattern, the function's calls are unfolded one by one. */
const replacing =
  (name: "replace" | "replaceAll"): Model =>
  (m, text, args) => {
    const [sought, replacer] = args;
    const pattern = typeof sought === "string" ? sought : patternOf(m, sought);
    const word =
      text instanceof Late &&
      isOfType(text, Type.STRING) &&
      typeof replacer === "string" &&
      isVirtual(sought) &&
      literalIn(pattern, name);
    if (word) {
      // Most texts that are escaped have nothing to escape, and looking is several times faster.
      const replace = (): Value =>
        keepCall(m, String.prototype[name], text, args, "it needs a late value", name);
      return alive(
        fork(
          m,
          invoke(m, String.prototype.includes, text, [word], "includes"),
          replace,
          () => text,
        ),
      );
    }
    if (!isOfType(replacer, Type.FUNCTION))
      return native(`String.prototype.${name}`)(m, text, args);
    const isUsable =
      typeof pattern === "string" ||
      (pattern &&
        !pattern.sticky &&
        !m.lessons.keepsMatches &&
        (pattern.global || name === "replace"));
    if (typeof text !== "string" || !isUsable) return KEEP;
    const matches: unknown[][] = [];
    text[name](pattern!, (...match) => (matches.push(match), ""));
    let [result, end] = ["" as Value, 0];
    for (const match of matches) {
      const start = match.find((part) => typeof part === "number")!;
      result = append(m, result, text.slice(end, start));
      result = append(
        m,
        result,
        invoke(
          m,
          replacer,
          undefined,
          match.map((part) => fromNative(m, part)),
        ),
      );
      end = start + (match[0] as string).length;
    }
    return append(m, result, text.slice(end));
  };

/** A number comes back from its text as it was, but for the sign of zero. */
const parseNumber: Model = (m, receiver, args) => {
  const [value] = args;
  if (!(value instanceof Late)) return native("parseFloat")(m, receiver, [value]);
  if (isOfType(value, Type.NUMBER)) return operate(m, "+", value, 0);
  if (!(typesOf(value) & Type.NUMBER)) return KEEP;
  const { variable } = value;
  const isNumber = binary("===", node("unary", "typeof", [variable]), literal("number"));
  const code = parent(
    "conditional",
    isNumber,
    binary("+", variable, literal(0)),
    call(globalPath("parseFloat"), [variable]),
  );
  return m.compute(
    "number",
    code,
    isOfType(value, Type.PLAIN) ? Impact.PURE : Impact.EFFECT,
    ofType(Type.NUMBER),
    [value],
  );
};

const orNative = (path: string, shortcut: (m: Machine, value: Late) => Value): Model => {
  const otherwise = native(path);
  return (m, receiver, args) =>
    args[0] instanceof Late ? shortcut(m, args[0]) : otherwise(m, receiver, args);
};

export const pureModels = (): Models => ({
  ...Object.fromEntries(Array.from(PURE.keys(), (path) => [path, native(path)])),
  "String.prototype.replace": replacing("replace"),
  "String.prototype.replaceAll": replacing("replaceAll"),
  "RegExp.prototype.exec": searching("exec"),
  "RegExp.prototype.test": searching("test"),
  parseFloat: parseNumber,
  String: orNative("String", (m, value) => (isOfType(value, Type.PLAIN) ? toText(m, value) : KEEP)),
  Number: orNative("Number", (m, value) =>
    isOfType(value, Type.PLAIN) ? operateOn(m, "+", value) : KEEP,
  ),
  Boolean: (m, _, [value]) => toBoolean(m, value),
  "Array.isArray": (m, _, [value]) =>
    hasType(m, value, Type.ARRAY, "isArray", (operand) =>
      call(globalPath("Array.isArray"), [operand]),
    ),
  "Object.is": (_m, _, [a, b]) => (isEarly(a) && isEarly(b) ? Object.is(a, b) : KEEP),
  "new RegExp": newPattern,
  RegExp: newPattern,
  ...Object.fromEntries(
    ["source", "flags", "global", "ignoreCase", "multiline", "sticky", "unicode", "dotAll"].map(
      (name): [string, Model] => [
        `get RegExp.prototype.${name}`,
        (m, receiver) => copyPattern(m, receiver)?.[name as "source"] ?? KEEP,
      ],
    ),
  ),
});
