import { execFileSync } from "node:child_process";
import { expectedText, fixtureNames } from "../support/fixture-files.js";

let results;

beforeAll(() => {
  const options = { encoding: "utf8", maxBuffer: Infinity };
  results = JSON.parse(
    execFileSync(process.execPath, ["test/flow/run-optimized-fixtures.js"], options),
  );
});

test.each(fixtureNames.filter((name) => expectedText(name, "result.txt")))(
  "%s gives the same result when it is optimized",
  (name) => {
    const expected = expectedText(name, "result.txt");
    expect(results[name]).toEqual({ eval: expected, closures: expected });
  },
);
