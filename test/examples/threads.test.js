// Jest cannot load a worker's modules, so the scans run in a process of their own.
import { execFileSync } from "node:child_process";
import { REGISTER } from "../support/child.js";

describe.each(["eval", "closures"])("on %s", (backend) => {
  let outcomes;
  beforeAll(() => {
    // The pool itself needs eval, so it is the plugin's option that chooses closures.
    const env = { ...process.env, STAGED_JS_OPTIONS: JSON.stringify({ backend }) };
    const command = [...REGISTER, "test/examples/threads/main.js"];
    outcomes = JSON.parse(execFileSync(process.execPath, command, { env, timeout: 120_000 }));
  });

  test.each([1, 2, 3])("%i threads give what one loop does, for any length", (threads) => {
    for (const [length, letters, last, lengths] of outcomes.scans[threads]) {
      const input = Array.from({ length }, (_, at) => at % 10);
      expect([letters, last]).toEqual([input.join(""), input.join("")]);
      expect(lengths).toEqual(input.map((_, at) => at));
    }
    expect(outcomes.scans[threads]).toHaveLength(3);
  });

  test("an error in a worker reaches the caller, and so does its end, and the pool goes on", () => {
    expect(outcomes.failures).toEqual([
      "RangeError: 99 is no digit",
      expect.stringContaining("exited with code: 3"),
      "0",
    ]);
  });

  test("arrays that a worker could not fill are refused", () => {
    expect(outcomes.refusals).toEqual([
      "TypeError: `output` is not on a SharedArrayBuffer",
      "RangeError: `output` has 2 items, and not 1",
    ]);
  });
});
