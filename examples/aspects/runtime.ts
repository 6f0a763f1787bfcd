/** What woven code calls. The language is lazy, so every variable and every part of data is a thunk. */

export type Thunk<T = unknown> = () => T;
export type List = readonly [Thunk, Thunk<List>] | null;

export function lazy<T>(compute: Thunk<T> | undefined): Thunk<T> {
  let value: T;
  return () => {
    if (compute) [value, compute] = [compute(), undefined];
    return value;
  };
}

export const toList = (items: readonly Thunk[]): List =>
  items.reduceRight<List>((rest, item) => [item, () => rest], null);

export const fromText = (text: string): List => toList(Array.from(text, (letter) => () => letter));

export function toArray<T>(list: List, convert: (item: never) => T): T[] {
  const items: T[] = [];
  for (let cell = list; cell; cell = cell[1]()) items.push(convert(cell[0]() as never));
  return items;
}

export const toText = (list: List): string => toArray(list, String).join("");

export function cellOf(list: List): NonNullable<List> {
  if (!list) throw new RangeError("The list is empty");
  return list;
}

export function divide(dividend: number, divisor: number): number {
  if (!divisor) throw new RangeError("Division by zero");
  return Math.floor(dividend / divisor);
}
