import { $, bracket, run, type Code } from "staged-js";

type Row = Record<string, unknown>;

// Glued into a string for `new Function`, the last key would run.
// Here a key is data, whatever it holds.
const schema = [
  { key: "id", type: "number" },
  { key: "name", type: "string" },
  { key: "post-code", type: "string" },
  { key: '"]) console.log("injected"); //', type: "undefined" },
];

const check = (row: Code<Row>, key: string, type: string) =>
  bracket.block((): string | void => {
    if (typeof $(row)[key] !== type) return key;
  });

export const staged = run(
  bracket((row: Row): string | null => {
    $(schema.map(({ key, type }) => check(bracket(row), key, type)));
    return null;
  }),
);

export function plain(row: Row): string | null {
  for (const { key, type } of schema)
    if (typeof row[key] !== type) return key;
  return null;
}

export const inputs: Row[] = Array.from({ length: 100 }, (_, id) => ({
  id,
  name: `user ${id}`,
  "post-code": id % 10 ? "1234" : 1234,
}));

console.log("first bad key:", staged(inputs[0]!));
console.log("first bad key:", staged(inputs[1]!));
