/** An immutable map from small numbers. A change copies a few short arrays, so a snapshot is free. */

interface Entry<T> {
  readonly id: number;
  readonly value: T;
}

export type Table<T> = Entry<T> | Table<T>[] | undefined;

const BITS = 3;
const MASK = (1 << BITS) - 1;

export function find<T>(table: Table<T>, id: number): T | undefined {
  for (let rest = id; Array.isArray(table); rest >>= BITS) table = table[rest & MASK];
  return table !== undefined && table.id === id ? table.value : undefined;
}

export function put<T>(table: Table<T>, id: number, value: T, shift = 0): Table<T> {
  let branches: Table<T>[];
  if (Array.isArray(table)) branches = table.slice();
  else if (table === undefined || table.id === id) return { id, value };
  else (branches = new Array(MASK + 1))[(table.id >> shift) & MASK] = table;
  const index = (id >> shift) & MASK;
  branches[index] = put(branches[index], id, value, shift + BITS);
  return branches;
}
