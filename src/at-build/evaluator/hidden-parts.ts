/**
 * What no property leads to: the variables that a function closes over, private fields, and the entries of
 * a `WeakMap`. Only the debugger can see them. It answers at once, since it is in this thread.
 */
import type { Runtime, Session } from "node:inspector";
import { types } from "node:util";
import { load } from "../../host/load.ts";
import { isFragment } from "../../runtime/fragment.ts";
import { HOST } from "../protocol.ts";
import { AUTHOR_MARKS, type Author } from "./bodies.ts";

/** The global through which values pass to the debugger and back. */
const TRAY = `${HOST}_tray`;

type Properties = Runtime.GetPropertiesReturnType & {
  readonly privateProperties?: readonly Runtime.InternalPropertyDescriptor[];
};

let session: Session | undefined;

function ask<Answer>(method: string, parameters: object): Answer {
  if (!session) (session = new (load("node:inspector").Session)() as Session).connect();
  let answer!: Answer;
  session.post(`Runtime.${method}`, { objectGroup: TRAY, ...parameters }, (error, result) => {
    if (error) throw error;
    answer = result as Answer;
  });
  return answer;
}

/** By their names, such as `[[Scopes]]` or `#list`. */
function slotsOf(object: object): Map<string, unknown> {
  const tray: unknown[] = [object];
  Reflect.set(globalThis, TRAY, tray);
  const { objectId } = ask<Runtime.EvaluateReturnType>("evaluate", {
    expression: `${TRAY}.pop()`,
  }).result;
  const found = ask<Properties>("getProperties", { objectId, ownProperties: true });
  const slots = [...(found.internalProperties ?? []), ...(found.privateProperties ?? [])].filter(
    ({ name, value }) => value && !/^\[\[(Prototype|FunctionLocation)/.test(name),
  );
  ask("callFunctionOn", {
    objectId,
    arguments: slots.map(({ value }) => value),
    functionDeclaration: `(...all) => { ${TRAY}.push(...all) }`,
  });
  ask("releaseObjectGroup", {});
  Reflect.deleteProperty(globalThis, TRAY);
  return new Map(slots.map(({ name }, index) => [name, tray[index]]));
}

export const textOf = (code: unknown): string =>
  typeof code === "function" ? Function.prototype.toString.call(code) : "";

const isNative = (code: unknown): boolean => textOf(code).endsWith("{ [native code] }");

const ownValue = (object: object, key: string): unknown =>
  Object.getOwnPropertyDescriptor(object, key)?.value;

/** Its classes, but for the standard ones. */
export function classesOf(object: object): unknown[] {
  if (types.isProxy(object) || isFragment(object)) return [];
  const prototype = Object.getPrototypeOf(object) as object | null;
  if (!prototype || types.isProxy(prototype)) return [];
  const type = ownValue(prototype, "constructor");
  return isNative(type) ? [] : [type ?? prototype, ...classesOf(prototype)];
}

/** Such as an array's, or a `Map`'s. */
export function isBuiltInIterator(object: object): boolean {
  const prototype = (!types.isProxy(object) && Object.getPrototypeOf(object)) || {};
  return isNative(ownValue(prototype, "next")) && !Object.hasOwn(prototype, "throw");
}

function hasSlots(object: object): boolean {
  if (types.isProxy(object)) return true;
  if (typeof object === "function")
    return !isNative(object) || /^bound /.test(ownValue(object, "name") as string);
  return (
    [types.isWeakMap, types.isWeakSet, types.isGeneratorObject].some((is) => is(object)) ||
    classesOf(object).some((type) => /\.#[\w$]/.test(textOf(type)))
  );
}

export interface HiddenPart {
  /** The name of a variable or a slot, or the key of an entry. */
  readonly key: unknown;
  readonly value: unknown;
  /** Set if it is a variable: whether it belongs to the module, or to a call of a function. */
  readonly scope?: "module" | "inner";
}

export interface Inside {
  /** Of a function. Node's functions and the evaluator's have none, and are not looked into. */
  readonly author?: Author;
  readonly parts: readonly HiddenPart[];
}

/** The scopes come innermost first. Each has the variables of all its functions, so the text has to tell. */
function closureOf(text: string, scopes: ArrayLike<{ object: object }>): Inside {
  const words = new Set(text.match(/[\p{ID_Continue}$]+/gu));
  const parts: HiddenPart[] = [];
  let author: Author | undefined;
  for (const { object } of Array.from(scopes)) {
    const isAroundModule = author !== undefined;
    author ??= (["project", "package"] as const).find((each) => AUTHOR_MARKS[each] in object);
    // `module` and `require` lead to the loader.
    for (const key of isAroundModule ? ["exports"] : Object.keys(object))
      if (key in object && words.delete(key))
        parts.push({ key, value: Reflect.get(object, key), scope: author ? "module" : "inner" });
    if (isAroundModule) break;
  }
  return { author, parts: author ? parts : [] };
}

/** The debugger makes some slots anew each time, so these are taken apart. */
function partsOfSlot([slot, value]: [string, unknown]): HiddenPart[] {
  if (slot === "[[Scopes]]") return [];
  if (slot === "[[GeneratorLocation]]") return [{ key: slot, value: JSON.stringify(value) }];
  if (slot === "[[BoundArgs]]") return Array.from(value as [], (value, key) => ({ key, value }));
  if (slot !== "[[Entries]]") return [{ key: slot, value }];
  return Array.from(value as HiddenPart[], ({ key, value }) => ({ key: key ?? value, value }));
}

export function lookInside(object: object): Inside {
  if (!hasSlots(object)) return { parts: [] };
  const slots = slotsOf(object);
  const text = textOf(slots.get("[[GeneratorFunction]]") ?? object);
  const { author, parts } = closureOf(text, (slots.get("[[Scopes]]") ?? []) as []);
  return { author, parts: [...parts, ...[...slots].flatMap(partsOfSlot)] };
}

/** These lead to all that is in the thread, the evaluator too. A promise or a timer does so by its async context. */
export const isHostObject = (object: object): boolean =>
  [globalThis, process, load.cache].includes(object as never) ||
  (!types.isProxy(object) &&
    Object.getOwnPropertySymbols(object).some(
      ({ description }) => description === "kResourceStore",
    ));
