// Random root values and variables for a random operation.
import { FAILING, methodOf } from "./graphql-resolvers.js";

const SOUND = {
  Int: [0, 7, -3],
  Float: [1.5, 2],
  String: ["a", "", "text"],
  Boolean: [true, false],
  ID: ["id", 12],
  Colour: ["RED", "GREEN", "BLUE"],
  "[Int!]": [[], [4, 5], 6],
  Range: [{ from: 0 }, { from: 1, to: null }],
};

/** Some of these can be coerced to some types. */
const wrongValues = () => [
  null,
  null,
  undefined,
  "41",
  "PINK",
  2.5,
  2 ** 31,
  NaN,
  true,
  {},
  [null],
];

export function randomInput({ chance, pick, several }, faultShare, types, query) {
  // An input has many values, and with most of them wrong no call would get far.
  const isFaulty = () => chance(faultShare / 2);

  function object(named, selected) {
    const name = pick(types[named].members);
    const result = { __typename: isFaulty() ? pick(["C", "Colour", "Nothing", undefined]) : name };
    for (const field of types[name].fields) {
      const uses = selected.filter((use) => use.field === field);
      if (!uses.length) continue;
      const inner = uses.flatMap((use) => use.selected ?? []);
      const content = isFaulty() ? FAILING : value(field.type, inner);
      result[field.name] = isFaulty()
        ? methodOf(content, pick(["plain", "plain", "async"]))
        : content;
    }
    return result;
  }

  function value(type, selected) {
    if (isFaulty()) return pick(wrongValues());
    if (!type.endsWith("!") && chance(0.08)) return null;
    const bare = type.replace(/!$/, "");
    if (!bare.startsWith("[")) return types[bare] ? object(bare, selected) : pick(SOUND[bare]);
    const items = several(0, 2, () => value(bare.slice(1, -1), selected));
    return isFaulty() ? new Set(items) : items;
  }

  const variableValues = {};
  for (const { name, type, preset } of query.variables) {
    if ((preset || !type.endsWith("!")) && chance(0.3)) continue;
    const sound = structuredClone(SOUND[type.replace(/!$/, "")]);
    variableValues[name] = pick(isFaulty() ? wrongValues() : sound);
  }
  return {
    rootValue: object(query.root, query.selected),
    variableValues,
    contextValue: pick([1, 2]),
  };
}
