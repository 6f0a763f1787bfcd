/**
 * Refuses a forgotten `$`. In `bracket(!test)` a code value would persist as any object does, and the
 * residual code would find it truthy. Only the value can tell, so the plugin lists what each bracket
 * persists, and those values are looked at when the bracket is evaluated.
 *
 * The values are the user's, so looking runs no getter, and no trap where the host can tell a proxy.
 */
import { StagingError } from "./errors.ts";
import type { Use } from "./format.ts";
import { BRAND } from "./fragment.ts";
import { literal, plainKey } from "./literal.ts";
import type { Template } from "./model.ts";
import { proxyTest } from "./proxies.ts";

/** Lists that nest deeper, or hold themselves, count as data. */
const MAX_NESTING = 8;
/** A record with more keys is listed only once, since a generator may persist it in every bracket. */
const MANY_KEYS = 16;
const tablesOfData = /*#__PURE__*/ new WeakSet<object>();

const canLookAt = (value: unknown): value is object =>
  Object(value) === value && !proxyTest?.(value);

const ownValue = (value: object, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(value, key)?.value;

function isCode(value: object): boolean {
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype !== Object.prototype && canLookAt(prototype) && Object.hasOwn(prototype, BRAND);
}

/** Whether it is code, or an array, record or `Map` of code, as an escape takes. The first datum ends the search. */
function isSpliceable(value: unknown, nesting = 0): boolean {
  if (typeof value !== "object" || !canLookAt(value) || nesting > MAX_NESTING) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  const isPart = (part: unknown): boolean => isSpliceable(part, nesting + 1);
  if (Array.isArray(value)) {
    let index = 0;
    while (index < value.length && isPart(ownValue(value, index))) index++;
    return index > 0 && index === value.length;
  }
  if (prototype === Map.prototype) {
    for (const part of (value as Map<unknown, unknown>).values()) if (!isPart(part)) return false;
    return (value as Map<unknown, unknown>).size > 0;
  }
  if (prototype && prototype !== Object.prototype) return isCode(value);
  if (tablesOfData.has(value)) return false;
  const keys = Object.keys(value);
  if (keys.length && keys.every((key) => isPart(ownValue(value, key)))) return true;
  if (keys.length > MANY_KEYS) tablesOfData.add(value);
  return false;
}

/** How many of the keys lead from the value to code, or -1 if they lead to none. */
function keysToCode(value: unknown, keys: readonly unknown[]): number {
  for (let taken = 0; taken < keys.length; taken++) {
    if (!canLookAt(value)) return -1;
    const key = keys[taken];
    const isOwn = Object(key) !== key && Object.hasOwn(value, key as PropertyKey);
    // A method, as in `codes.every(…)`, gets the whole list. Counting a `Map` does not.
    if (!isOwn) return (key === "size" ? isCode : isSpliceable)(value) ? taken : -1;
    if (isCode(value)) return taken;
    value = ownValue(value, key as PropertyKey);
  }
  return isSpliceable(value) ? keys.length : -1;
}

function check([at, name, argument, steps = []]: Use, args: unknown[], place: string): void {
  const keys = steps.map((step) => (typeof step === "number" ? args[step] : step));
  let taken: number;
  try {
    taken = keysToCode(args[argument], keys);
  } catch {
    // A revoked proxy, or a module that is still loading.
    return;
  }
  if (taken < 0) return;
  for (const key of keys.slice(0, taken))
    name += plainKey(String(key), 0) ?? `[${literal(key) ?? String(key)}]`;
  throw new StagingError(
    "missing-escape",
    `\`${name}\` is code, but is used as a value. Splice it: $(${name}). To pass the code itself on, write $(persist(${name}))`,
    place.replace(/\d+:\d+$/, at),
  );
}

/** A template that has `uses`. */
export function watched(template: Template): Template {
  const { uses, place } = template.data;
  template.watch = (args) => {
    for (const use of uses!) {
      const value = args[use[2]];
      if (typeof value === "object" || (use[3] && typeof value === "function"))
        check(use, args, place);
    }
  };
  return template;
}
