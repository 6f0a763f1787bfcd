// The worked examples of Aktemur's chapter 4.
import { analyze, availableExpressions, uninitializedVariables } from "staged-js/flow";
import { quoteOpen } from "./quote-open.js";

/** The paper's pair (D, U), each as a word of one-letter variables. Its ⊤ is `undefined`. */
const pair = (result) =>
  result && [result.assigned, result.readUnassigned].map((names) => names.toSorted().join(""));

const solve = (statements) => analyze(quoteOpen(statements), uninitializedVariables);

const YES = "w = 15; x = x + y + w;";
const BREAK = '$(bracket.break("L"));';
const WITH_BREAK = `y = x; if (z > 10) { ${YES} } else { x = 0; ${BREAK} }`;

test.each([
  [`y = x; if (z > 10) { ${YES} } else x = 0;`, ["xy", "xz"]],
  ["y = x;", ["y", "x"]],
  [`if (z > 10) { ${YES} } else x = 0;`, ["x", "xyz"]],
  [YES, ["wx", "xy"]],
  ["w = 15;", ["w", ""]],
  ["x = x + y + w;", ["x", "wxy"]],
  ["x = 0;", ["x", ""]],
])("4.1.1: %s", (statements, expected) => {
  expect(pair(solve(statements).root)).toEqual(expected);
});

test.each([
  [WITH_BREAK, ["xy", "xz"], ["wxy", "xz"]],
  [`if (z > 10) { ${YES} } else { x = 0; ${BREAK} }`, ["x", "z"], ["wx", "xyz"]],
  [`x = 0; ${BREAK}`, ["x", ""], undefined],
  [BREAK, ["", ""], undefined],
])("4.1.2: %s", (statements, atLabel, atEnd) => {
  const { root, exits } = solve(statements);
  expect([pair(exits["break L"]), pair(root)]).toEqual([atLabel, atEnd]);
});

test("4.1.3: the node map of figure 4.11", () => {
  const results = solve(WITH_BREAK);
  const [n2, n3, n6, n7, n8, n9] = results.statements.map((each) => pair(results.after(each)));
  // The blocks n1, n4 and n5 end with n3, n7 and n9.
  expect({ n2, n3, n6, n7, n8, n9 }).toEqual({
    n2: ["y", "x"],
    n3: ["wxy", "xz"],
    n6: ["wy", "xz"],
    n7: ["wxy", "xz"],
    n8: ["xy", "xz"],
    n9: undefined,
  });
});

describe("4.2.2: an expression that survives an assignment to its variable", () => {
  const ARM = "a = f();\nf(a + b);";
  const root = (statements) => analyze(quoteOpen(statements), availableExpressions).root;

  test("is `must` in the branch, and `sur` in the whole statement", () => {
    expect(root(ARM)).toEqual({ killed: ["a"], expressions: ["a + b"], surviving: [] });
    expect(root(`if (c) { ${ARM} }`)).toEqual({
      killed: ["a"],
      expressions: [],
      surviving: ["a + b"],
    });
  });

  test("stays available through a plug", () => {
    const plug = (arm) => `f(a + b); $(bracket.block(() => { if (c) { ${arm} } }));`;
    expect(root(plug(ARM)).expressions).toEqual(["a + b"]);
    expect(root(plug("a = f();")).expressions).toEqual([]);
  });
});
