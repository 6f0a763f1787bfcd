// The programs that rely on something that a tool keeps only when it is asked to.
import { isNamedBy } from "./matrix.js";

export const NEEDS = {
  /** They read the `name` of a function or class. */
  keepNames: [
    "fixtures/crossing-class",
    "fixtures/hole-function-name",
    "fixtures/hygiene-spliced-twice",
    "objects/derivedConstructors",
    "objects/kindsOfFunction",
    "objects/orderOfClassParts",
  ],
  /** They spread a string, a generator or `arguments`, where loose mode assumes an array. */
  spreadIterables: [
    "fixtures/hygiene-this-and-arguments",
    "objects/literals",
    "objects/receivers",
    "objects/superInSuspendingMethods",
    "suspension/asyncGeneratorProtocol",
  ],
  /** They make an own key called `__proto__`, where loose mode assumes that it may assign. */
  defineProperties: ["fixtures/data-keys", "objects/literals"],
  /** It extends Map, where loose mode assumes that a parent class can be called without `new`. */
  constructParents: ["fixtures/chain-in-parentheses"],
};

export const needsOf = (name) =>
  Object.fromEntries(
    Object.entries(NEEDS).map(([need, names]) => [
      need,
      names.some((listed) => isNamedBy(listed, name)),
    ]),
  );
