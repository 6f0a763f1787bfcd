import { MODES, REGISTER, runOn } from "../support/child.js";

describe.each(MODES)("on %s", (mode) => {
  test("code just inside the limit of depth runs, whatever it nests", () => {
    const results = Object.entries(runOn(mode, "test/large/depth.js", REGISTER));
    expect(results).toEqual(results.map(([form]) => [form, 1]));
    expect(results).toHaveLength(37);
  });

  test("long programs run, and huge or deep ones are refused, within 1 GB", () => {
    const sum = (99_999 * 100_000) / 2;
    expect(runOn(mode, "test/large/scale.js", [...REGISTER, "--max-old-space-size=900"])).toEqual({
      appended: sum,
      prepended: sum,
      declaring: sum,
      manyVariables: "too-large",
      sum: 200_000,
      conjunction: 100_000,
      spread: 69_999,
      spreadInParts: 72_000,
      persisted: 70_000,
      hoisted: (19_999 * 20_000) / 2,
      elseIf: "last",
      doubled: "too-large",
      doubledBlock: "too-large",
      doubledList: "too-large",
      nested: "too-deep",
      nestedBlock: "too-deep",
      nestedList: "too-deep",
      shown: "too-large",
    });
  });
});
