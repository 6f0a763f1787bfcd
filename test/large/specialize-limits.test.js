import { REGISTER, runOn } from "../support/child.js";

test("early data of thousands of nodes takes linear work and code, within 500 MB", () => {
  const results = runOn("eval", "test/large/specialize-scale.js", [
    ...REGISTER,
    "--max-old-space-size=450",
  ]);
  expect(Object.keys(results)).toHaveLength(5);
  for (const { agrees, isWhole, growth } of Object.values(results)) {
    expect({ agrees, isWhole }).toEqual({ agrees: true, isWhole: true });
    // Linear is 4, and quadratic 16. Each exit lists the items that a list has so far, up to 128.
    expect(growth).toBeLessThan(5.5);
  }
});

test("a rule of 100,000 nodes ends within the budget and 1 GB, and what runs of it unfolds", () => {
  const results = runOn("eval", "test/large/specialize-huge.js", [
    ...REGISTER,
    "--max-old-space-size=900",
  ]);
  const { wide, branching } = results;
  expect([wide.agrees, branching.agrees]).toEqual([true, true]);
  expect(wide.explanation).toContain("the budget has run out");
  expect(branching.explanation).not.toContain("budget");
  expect(branching.unfolded).toBeGreaterThan(20);
});

test("learning keeps no argument, and memory stays flat while 10,000 rules come and go", () => {
  const { kept, learned, growth } = runOn("eval", "test/large/specialize-memory.js", [
    ...REGISTER,
    "--expose-gc",
    // While V8 optimizes a function in the background, it holds the callbacks that the function has met.
    "--no-concurrent-recompilation",
  ]);
  expect({ kept, learned }).toEqual({ kept: [], learned: 500 });
  // The texts that the runtime remembers come and go, and take up to 2 MB.
  expect(growth).toBeLessThan(4e6);
});
