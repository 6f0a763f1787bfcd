import { execFileSync } from "node:child_process";
import { expectedText, fixtureNames } from "../support/fixture-files.js";
import { EXCEPTIONS } from "./fixture-exceptions.js";

let results;

beforeAll(() => {
  const node = process.env.FIXTURES_NODE ?? process.execPath;
  const options = { encoding: "utf8", maxBuffer: Infinity, env: process.env };
  results = JSON.parse(execFileSync(node, ["test/build/run-fixtures-at-build.js"], options));
});

const runnable = fixtureNames.filter((name) => expectedText(name, "result.txt"));

test.each(runnable.filter((name) => !EXCEPTIONS[name]))("%s gives the same result", (name) => {
  expect(results[name]).toBe(expectedText(name, "result.txt"));
});

test.each(Object.entries(EXCEPTIONS))("%s cannot: %s", (name, reason) => {
  if (reason.startsWith("not-liftable")) expect(results[name]).toMatch(reason);
  else expect(results[name]).not.toBe(expectedText(name, "result.txt"));
  expect(runnable).toContain(name);
});
