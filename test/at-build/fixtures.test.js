import { execFileSync } from "node:child_process";
import { expectedText, fixtureNames } from "../support/fixture-files.js";
import { EXCEPTIONS } from "./fixture-exceptions.js";

let results;

beforeAll(() => {
  const node = process.env.FIXTURES_NODE ?? process.execPath;
  const options = { encoding: "utf8", maxBuffer: Infinity, env: process.env };
  results = JSON.parse(execFileSync(node, ["test/at-build/run-fixtures-at-build.js"], options));
});

const runnable = fixtureNames.filter((name) => expectedText(name, "result.txt"));

test.each(runnable.filter((name) => !EXCEPTIONS[name]))("%s gives the same result", (name) => {
  expect(results[name]).toBe(expectedText(name, "result.txt"));
});

test.each(Object.entries(EXCEPTIONS))("%s gives %j instead", (name, start) => {
  expect(results[name].slice(0, start.length)).toBe(start);
});
