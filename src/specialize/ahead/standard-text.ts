/** An expression for each standard value, even one that no path of names reaches. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import * as standard from "../built-ins/standard.ts";
import { isObject } from "../hosted/hints.ts";

const { isStandard, standardPath, FUNCTION_PROTOTYPES } = standard;

let texts: Map<unknown, string> | undefined;

function index(): Map<unknown, string> {
  const nameless: [prototype: object, instance: string][] = [
    [standard.TYPED_ARRAY, "Int8Array.prototype"],
    [standard.ARRAY_ITERATOR, "[].keys()"],
    [standard.MAP_ITERATOR, "new Map().keys()"],
    [standard.SET_ITERATOR, "new Set().keys()"],
    [standard.ITERATOR, "Object.getPrototypeOf([].keys())"],
    [FUNCTION_PROTOTYPES[1]!, "async function () {}"],
    [FUNCTION_PROTOTYPES[2]!, "function* () {}"],
    [FUNCTION_PROTOTYPES[3]!, "async function* () {}"],
  ];
  const found = new Map<unknown, string>([
    ...Array.from(STANDARD_GLOBALS, (name) => [Reflect.get(globalThis, name), name] as const),
    ...nameless.map(([value, text]) => [value, `Object.getPrototypeOf(${text})`] as const),
  ]);
  for (const [holder, text] of found)
    for (const key of isObject(holder) && holder !== globalThis ? Reflect.ownKeys(holder) : []) {
      const { value, get } = Object.getOwnPropertyDescriptor(holder, key)!;
      const name = typeof key === "string" ? JSON.stringify(key) : standardPath(key);
      if (!name || !isStandard(get ?? value) || found.has(get ?? value)) continue;
      found.set(
        get ?? value,
        get ? `Object.getOwnPropertyDescriptor(${text}, ${name}).get` : `${text}[${name}]`,
      );
    }
  return found;
}

export const standardText = (value: unknown): string | undefined =>
  value === globalThis
    ? "globalThis"
    : isStandard(value)
      ? standardPath(value) || (texts ??= index()).get(value)
      : undefined;
