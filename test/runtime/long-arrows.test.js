// A long arrow would compile faster as a `function`, but it must stay the arrow that it is.
import { $, bracket, hoist, lambda, run, show } from "staged-js";

const sumOf = (term) =>
  Array.from({ length: 600 }, () => term).reduce((a, b) => bracket($(a) + $(b)));
const one = () => 1;

const ARROWS = {
  "an expression body": bracket((a, b) => $(sumOf(bracket(a))) + b),
  "a block body": bracket((a, b) => {
    return $(sumOf(bracket(a))) + b;
  }),
  "a persisted function": bracket((a, b) => $(sumOf(bracket(a * one()))) + b),
  "an outer definition": bracket((a, b) => $(sumOf(bracket(a * $(hoist(bracket(one())))))) + b),
  "an inner definition": bracket((a, b) => $(sumOf(hoist(bracket(a)))) + b),
  "a pattern": bracket((a, { length } = "abc", b) => $(sumOf(bracket(a))) + (b ?? length ?? 3)),
  "computed parameters": lambda(2, ([a, b]) => bracket($(sumOf(a)) + $(b))),
};

describe.each(["eval", "closures"])("on %s", (backend) => {
  test.each(Object.keys(ARROWS))("a long arrow with %s is still an arrow", (name) => {
    expect(show(ARROWS[name]).replaceAll(" ", "").length).toBeGreaterThan(1000);
    const arrow = run(ARROWS[name], { backend });
    expect(arrow(2, 3)).toBe(1203);
    expect([arrow.length, arrow.name]).toEqual([name === "a pattern" ? 1 : 2, ""]);
    expect(Object.hasOwn(arrow, "prototype")).toBe(false);
    expect(() => new arrow(2, 3)).toThrow("not a constructor");
  });
});

test.each(Object.keys(ARROWS))("on eval, a long arrow with %s is not wrapped", (name) => {
  const source = run(ARROWS[name], { backend: "eval" }).toString();
  expect(source).toMatch(/^\((a|p0),/);
  expect(source.length).toBeGreaterThan(1000);
});
