/**
 * What no property leads to: the variables that a function closes over, private fields, and the entries of
 * a `WeakMap`. Only the debugger can see them. It answers at once, since it is in this thread.
 */
import type { Runtime, Session } from "node:inspector";
import { types } from "node:util";
import { load } from "../../host/load.ts";
import { HOST } from "../protocol.ts";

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
function slotsOf(object: object): [name: string, value: unknown][] {
  const tray: unknown[] = [object];
  Reflect.set(globalThis, TRAY, tray);
  const { objectId } = ask<Runtime.EvaluateReturnType>("evaluate", {
    expression: `${TRAY}.pop()`,
  }).result;
  const found = ask<Properties>("getProperties", { objectId, ownProperties: true });
  const slots = [...(found.internalProperties ?? []), ...(found.privateProperties ?? [])].filter(
    ({ name, value }) => value?.objectId && name !== "[[Prototype]]",
  );
  const values = slots.map(({ value }) => ({ objectId: value!.objectId }));
  ask("callFunctionOn", {
    objectId,
    arguments: values,
    functionDeclaration: `(...all) => { ${TRAY}.push(...all) }`,
  });
  ask("releaseObjectGroup", {});
  Reflect.deleteProperty(globalThis, TRAY);
  return slots.map(({ name }, index) => [name, tray[index]]);
}

function hasPrivateFields(object: object): boolean {
  for (let at = Object.getPrototypeOf(object); at; at = Object.getPrototypeOf(at)) {
    const type: unknown = Object.getOwnPropertyDescriptor(at, "constructor")?.value;
    if (typeof type === "function" && /\.#\w/.test(Function.prototype.toString.call(type)))
      return true;
  }
  return false;
}

type Scopes = ArrayLike<{ description: string; object: object }>;

const variablesIn = (scopes: unknown): [name: string, value: unknown][] =>
  Array.from(scopes as Scopes)
    .filter(({ description }) => description !== "Global")
    .flatMap(({ object }) => Object.entries(object))
    .filter(([name]) => !name.startsWith(HOST));

/** Those that any function in its scopes uses. */
export const variablesAround = (closure: object): [name: string, value: unknown][] =>
  slotsOf(closure).flatMap(([name, value]) => (name === "[[Scopes]]" ? variablesIn(value) : []));

/** `isProjects` tells a function by its text. Those of packages lead to all of a package, and are not followed. */
export function hiddenPartsOf(object: object, isProjects: (text: string) => boolean): unknown[] {
  if (types.isProxy(object)) return [];
  const text = typeof object === "function" ? Function.prototype.toString.call(object) : "";
  const mayHide = text
    ? isProjects(text) ||
      Object.getOwnPropertyDescriptor(object, "name")?.value?.startsWith?.("bound ")
    : types.isWeakMap(object) || hasPrivateFields(object);
  if (!mayHide) return [];
  // A scope has the variables of all the functions in it, so those that this one's text lacks are left out.
  const words = new Set(text.match(/[\p{ID_Continue}$]+/gu));
  return slotsOf(object).flatMap(([slot, value]) =>
    slot === "[[Scopes]]"
      ? variablesIn(value).flatMap(([name, part]) => (words.has(name) ? [part] : []))
      : [value],
  );
}
