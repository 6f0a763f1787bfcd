/** The standard built-ins, each known by the path that residual code names it by. */
import { proxyTest } from "../../runtime/proxies.ts";
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import { isObject } from "../state/values.ts";

let paths: Map<unknown, string> | undefined;

function indexStandard(): Map<unknown, string> {
  const found = new Map<unknown, string>();
  const add = (value: unknown, path: string): void => {
    if ((isObject(value) || typeof value === "symbol") && !found.has(value)) found.set(value, path);
  };
  for (const name of STANDARD_GLOBALS) add((globalThis as Record<string, unknown>)[name], name);
  for (const [holder, path] of found) {
    const isHolder = holder !== globalThis && isObject(holder) && /^\w+(\.prototype)?$/.test(path);
    for (const key of isHolder ? Object.getOwnPropertyNames(holder) : []) {
      const { value, enumerable } = Object.getOwnPropertyDescriptor(holder, key)!;
      // What a program adds by assignment is enumerable. Hooks on `Error` are the host's.
      if (!enumerable && !key.startsWith("prepare")) add(value, `${path}.${key}`);
    }
  }
  return found;
}

/** Such as `"Array.prototype.push"`. */
export const standardPath = (value: unknown): string | undefined =>
  (paths ??= indexStandard()).get(value);

export const standardValue = (path: string): unknown =>
  path
    .split(".")
    .reduce(
      (holder: unknown, key) => (holder as Record<string, unknown> | undefined)?.[key],
      globalThis,
    );

export const TYPED_ARRAY_PROTOTYPE: object = /*#__PURE__*/ Object.getPrototypeOf(
  Int8Array.prototype,
);

/** The names of the methods that change an array, a typed array, a map, a set, a date or a pattern. */
export const isChangingMethod = (name: unknown): boolean =>
  typeof name === "string" &&
  /^(push|pop|shift|unshift|splice|sort|reverse|fill|copyWithin|add|delete|clear|exec|test|compile|resize|transfer\w*|getOrInsert\w*|set((UTC)?(Date|FullYear|Hours|Milliseconds|Minutes|Month|Seconds|Time|Year)|(Big)?(Int|Uint|Float)\d+)?)$/.test(
    name,
  );

/** The names of the built-ins that change any object that they are given. */
export const isChangingFunction = (name: unknown): boolean =>
  typeof name === "string" &&
  /^(assign|definePropert(y|ies)|deleteProperty|setPrototypeOf|freeze|seal|preventExtensions|captureStackTrace|__define[GS]etter__)$/.test(
    name,
  );

export const leadsToPrototype = (name: unknown): boolean =>
  name === "prototype" ||
  name === "__proto__" ||
  name === "constructor" ||
  name === "getPrototypeOf";

export const isNative = (value: unknown): value is (...args: unknown[]) => unknown =>
  typeof value === "function" &&
  Function.prototype.toString.call(value).endsWith("{ [native code] }");

/** Whether it is a built-in that writes to its receiver or its first argument. */
export const isChangingBuiltIn = (value: unknown): boolean =>
  isNative(value) && (isChangingMethod(value.name) || isChangingFunction(value.name));

/** `instanceof` is not enough: it holds of a subclass's prototype too. The getter throws for all but the real thing. */
function brandTest<Instance extends object>(
  constructor: new (...args: never[]) => Instance,
  key: string,
): (value: unknown) => value is Instance {
  const { get } = Object.getOwnPropertyDescriptor(constructor.prototype, key)!;
  return (value): value is Instance => {
    try {
      return value instanceof constructor && (get!.call(value), true);
    } catch {
      return false;
    }
  };
}

export const isMap = /*#__PURE__*/ brandTest<Map<unknown, unknown>>(Map, "size");
export const isSet = /*#__PURE__*/ brandTest<Set<unknown>>(Set, "size");
export const isRegExp = /*#__PURE__*/ brandTest<RegExp>(RegExp, "source");

/** Whether it is a proxy or inherits from one, so that even `instanceof` would run a trap. */
export function isProxy(value: unknown): boolean {
  for (
    ;
    isObject(value) && value !== Object.prototype && value !== Array.prototype;
    value = Object.getPrototypeOf(value)
  )
    if (proxyTest?.(value)) return true;
  return false;
}
