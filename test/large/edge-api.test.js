import { buildSync } from "esbuild";
import { ORDERS, USERS } from "../../examples/edge-api/examples.ts";
import { MARK_NAMES } from "../../src/tree/fingerprint.ts";
import { REGISTER, runOn } from "../support/child.js";
import { REQUESTS } from "./edge-api-requests.js";

let plain, specialized, evalOutcome;

beforeAll(() => {
  ({ plain, specialized, evalOutcome } = runOn("eval", "test/large/edge-api.js", REGISTER));
});

test("workerd refuses eval under the example's settings", () => {
  expect(evalOutcome).toBe("EvalError");
});

test("valid, invalid and malformed requests get the plain build's answers", () => {
  expect(plain.answers.map(({ status }) => status)).toEqual(REQUESTS.map(({ status }) => status));
  expect(specialized.answers).toEqual(plain.answers);
});

test("the bundle has none of the examples", () => {
  const texts = JSON.stringify([USERS, ORDERS]).match(/[^"]*sample[^"]*/gi);
  expect(texts.length).toBeGreaterThan(5);
  expect(texts.filter((text) => specialized.bundle.includes(text))).toEqual([]);
});

test("the bundle has no specializer", () => {
  // A minifier keeps the names of options and of error codes.
  const signs = ["maxSteps", "not-early"];
  const options = { entryPoints: ["dist/specialize.js"], bundle: true, minify: true, write: false };
  const specializer = buildSync({ ...options, format: "esm" }).outputFiles[0].text;
  expect(signs.filter((sign) => specializer.includes(sign))).toEqual(signs);
  expect(signs.filter((sign) => specialized.bundle.includes(sign))).toEqual([]);
});

test("the bundle has linked code", () => {
  expect(plain.bundle.match(MARK_NAMES)).toBeNull();
  expect(specialized.bundle.match(MARK_NAMES)).not.toBeNull();
});
