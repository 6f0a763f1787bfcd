/** What the residual code needs to know about JSON values. */

export type JsonObject = Readonly<Record<string, unknown>>;

export const isObject = (value: unknown): value is JsonObject =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const isPrimitive = (value: unknown): boolean => typeof value !== "object" || value === null;

/** A key as one step of a JSON Pointer. */
export const pointerStep = (key: string): string =>
  key.includes("/") || key.includes("~")
    ? `/${key.replaceAll("~", "~0").replaceAll("/", "~1")}`
    : `/${key}`;

export function countCodePoints(text: string): number {
  let count = 0;
  for (let index = 0; index < text.length; count++)
    index += text.codePointAt(index)! > 0xffff ? 2 : 1;
  return count;
}

/** A text that equal values share, and no others. It takes any depth, and throws on a cycle. */
export function fingerprint(root: unknown): string {
  const open = new Set<unknown>();
  const pending: [value: unknown, isEnd?: boolean][] = [[root]];
  let text = "";
  for (let next; (next = pending.pop());) {
    const [value, isEnd] = next;
    if (isEnd) open.delete(value);
    else if (isPrimitive(value))
      text += `${typeof value === "string" ? JSON.stringify(value) : String(value)},`;
    else {
      if (open.has(value)) throw new TypeError("The data is not JSON: it contains itself");
      open.add(value);
      pending.push([value, true]);
      if (Array.isArray(value)) {
        text += `[${value.length},`;
        for (const item of value) pending.push([item]);
      } else if (isObject(value)) {
        const keys = Object.keys(value).sort();
        text += `{${JSON.stringify(keys)}`;
        for (const key of keys) pending.push([value[key]]);
      }
    }
  }
  return text;
}

const MAX_RECURSION = 100;

export function isEqual(a: unknown, b: unknown, depth = 0): boolean {
  if (a === b) return true;
  if (depth > MAX_RECURSION) return fingerprint(a) === fingerprint(b);
  if (Array.isArray(a)) {
    if (!Array.isArray(b) || a.length !== b.length) return false;
    return a.every((item, index) => isEqual(item, b[index], depth + 1));
  }
  if (!isObject(a) || !isObject(b)) return false;
  for (const key in a) if (!isEqual(a[key], b[key], depth + 1)) return false;
  const keys = Object.keys(a);
  return keys.length === Object.keys(b).length && keys.every((key) => Object.hasOwn(b, key));
}

/** Up to this length, comparing every pair costs less than filling a set. */
const SHORT_ARRAY = 16;

export function hasDuplicates(items: readonly unknown[]): boolean {
  if (items.length > SHORT_ARRAY) {
    const primitives = items.filter(isPrimitive);
    const others = items.filter((item) => !isPrimitive(item)).map(fingerprint);
    return new Set(primitives).size + new Set(others).size < items.length;
  }
  for (let later = 1; later < items.length; later++) {
    const item = items[later];
    for (let earlier = 0; earlier < later; earlier++)
      if (isPrimitive(item) ? item === items[earlier] : isEqual(item, items[earlier])) return true;
  }
  return false;
}
