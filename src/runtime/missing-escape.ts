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

type Kind = "code" | "array" | "record" | "map" | "other" | "opaque";

/** The tests for a proxy are what looking costs, so the usual prototypes are spared theirs. */
function kindOf(value: unknown): Kind {
  if (Object(value) !== value || proxyTest?.(value)) return "opaque";
  const prototype: object = Object.getPrototypeOf(value);
  if (prototype === Object.prototype || prototype === null) return "record";
  if (Array.isArray(value)) return "array";
  if (prototype === Map.prototype) return "map";
  if (prototype === RegExp.prototype || prototype === Set.prototype) return "other";
  return !proxyTest?.(prototype) && Object.hasOwn(prototype, BRAND) ? "code" : "other";
}

const ownValue = (value: unknown, key: PropertyKey): unknown =>
  Object.getOwnPropertyDescriptor(value, key)?.value;

const isPart = (part: unknown, nesting: number): boolean =>
  typeof part === "object" &&
  nesting < MAX_NESTING &&
  isSpliceable(part, kindOf(part), nesting + 1);

/** Whether it is code, or an array, record or `Map` of code, as an escape takes. The first datum ends the search. */
function isSpliceable(value: unknown, kind: Kind, nesting = 0): boolean {
  let count = 0;
  if (kind === "array") {
    for (; count < (value as unknown[]).length; count++)
      if (!isPart(ownValue(value, count), nesting)) return false;
  } else if (kind === "map") {
    for (const part of (value as Map<unknown, unknown>).values()) {
      if (!isPart(part, nesting)) return false;
      count++;
    }
  } else if (kind === "record" && !tablesOfData.has(value as object)) {
    const keys = Object.keys(value as object);
    while (count < keys.length && isPart(ownValue(value, keys[count]!), nesting)) count++;
    if (count < keys.length) {
      if (keys.length > MANY_KEYS) tablesOfData.add(value as object);
      return false;
    }
  }
  return kind === "code" || count > 0;
}

const keyAt = (step: string | number, args: unknown[]): unknown =>
  typeof step === "number" ? args[step] : step;

/** How many of the steps lead from the value to code, or -1 if they lead to none. */
function stepsToCode(value: unknown, steps: Use[3], args: unknown[]): number {
  for (let taken = 0; ; taken++) {
    const kind = kindOf(value);
    if (kind === "opaque") return -1;
    if (kind === "code" || !steps || taken === steps.length)
      return isSpliceable(value, kind) ? taken : -1;
    const key = keyAt(steps[taken]!, args) as PropertyKey;
    // A method, as in `codes.every(…)`, gets the whole list. Counting a `Map` does not.
    if (Object(key) === key || !Object.hasOwn(value as object, key))
      return key !== "size" && isSpliceable(value, kind) ? taken : -1;
    value = ownValue(value, key);
  }
}

function refuse(
  [at, name, , steps = []]: Use,
  taken: number,
  args: unknown[],
  place: string,
): never {
  for (const step of steps.slice(0, taken)) {
    const key = keyAt(step, args);
    name += plainKey(String(key), 0) ?? `[${literal(key) ?? String(key)}]`;
  }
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
      if (typeof value !== "object" && !(use[3] && typeof value === "function")) continue;
      let taken = -1;
      try {
        taken = stepsToCode(value, use[3], args);
      } catch {
        // A revoked proxy, or a module that is still loading.
      }
      if (taken >= 0) refuse(use, taken, args, place);
    }
  };
  return template;
}
