/** The standard built-ins, which are all that the specializer takes on trust. */
import { STANDARD_GLOBALS } from "../../tree/marked.ts";
import { isObject } from "../hosted/hints.ts";

export const TYPED_ARRAY: object = /*#__PURE__*/ Object.getPrototypeOf(Int8Array.prototype);
export const ARRAY_ITERATOR: object = /*#__PURE__*/ Object.getPrototypeOf([].keys());
export const MAP_ITERATOR: object = /*#__PURE__*/ Object.getPrototypeOf(new Map().keys());
export const ITERATOR: object = /*#__PURE__*/ Object.getPrototypeOf(MAP_ITERATOR);
export const SET_ITERATOR: object = /*#__PURE__*/ Object.getPrototypeOf(new Set().keys());

/** By the flags `ASYNC` and `GENERATOR`, halved. */
export const FUNCTION_PROTOTYPES: readonly object[] = /*#__PURE__*/ [
  function () {},
  async function () {},
  function* () {},
  async function* () {},
].map(Object.getPrototypeOf);

export const GENERATOR: object = /*#__PURE__*/ Object.getPrototypeOf(function* () {}).prototype;

let paths: Map<unknown, string> | undefined;

function indexStandard(): Map<unknown, string> {
  const found = new Map<unknown, string>();
  const holders: object[] = [];
  function add(value: unknown, path: string, hasMembers: boolean): void {
    if (found.get(value) || !(isObject(value) || typeof value === "symbol")) return;
    found.set(value, path);
    if (hasMembers) holders.push(value as object);
  }
  for (const name of STANDARD_GLOBALS)
    if (name !== "globalThis") add(Reflect.get(globalThis, name), name, true);
  for (const nameless of [
    TYPED_ARRAY,
    ARRAY_ITERATOR,
    MAP_ITERATOR,
    SET_ITERATOR,
    ITERATOR,
    ...FUNCTION_PROTOTYPES.slice(1),
  ])
    add(nameless, "", true);
  for (const holder of holders) {
    const path = found.get(holder);
    for (const key of Reflect.ownKeys(holder)) {
      const { value, get, enumerable } = Object.getOwnPropertyDescriptor(holder, key)!;
      // What a program adds by assignment is enumerable. The hook on `Error` is the host's.
      if (enumerable || key === "prepareStackTrace") continue;
      const isNamed = path && typeof key === "string" && !get && key !== "constructor";
      add(get ?? value, isNamed ? `${path}.${key}` : "", key === "prototype");
    }
  }
  return found;
}

/** Such as `"Array.prototype.push"`. It is empty for a standard value that no such path reaches. */
export const standardPath = (value: unknown): string | undefined =>
  (paths ??= indexStandard()).get(value);

export const isStandard = (value: unknown): boolean => standardPath(value) !== undefined;

/** The brand of a map, a set or a pattern. `instanceof` would also hold of a subclass's prototype. */
export function hasBrand(value: unknown, type: { prototype: object }, getter: string): boolean {
  try {
    Reflect.get(type.prototype, getter, value);
    return value !== type.prototype;
  } catch {
    return false;
  }
}
