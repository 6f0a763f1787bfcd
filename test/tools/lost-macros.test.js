// A macro that the plugin cannot follow draws a warning, since its call would throw at run time.
import { check, project } from "../support/project.js";

function warningsFor(source) {
  const warn = jest.spyOn(console, "warn").mockImplementation(() => {});
  const { warnings = [] } = project({ "a.ts": source }).compile().metadata.stagedJs ?? {};
  expect(warn.mock.calls.flat()).toEqual(warnings);
  warn.mockRestore();
  return warnings;
}

test.each([
  'export * from "staged-js"',
  'export * as staged from "staged-js"',
  'import * as staged from "staged-js"; export { staged }',
  'import * as staged from "staged-js"; export default staged',
  'module.exports = require("staged-js")',
  'const staged = require("staged-js"); exports.staged = staged',
  'import { run as go, gen } from "./barrel.js"; go.atBuild(gen())',
  'import * as all from "./barrel.js"; all.run.atBuild(all.gen())',
  'const { run, gen } = require("./barrel.js"); run.atBuild(gen())',
])("%s", (source) => {
  expect(warningsFor(source)).toEqual([expect.stringMatching(/^a\.ts:1:\d+: .*uncompiled-macro/)]);
});

test.each([
  'export { lift, run } from "staged-js"',
  'export type * from "staged-js"',
  'import * as staged from "staged-js"; export const one = staged.run.atBuild(staged.lift(1))',
  "class Hooks { atBuild() {} start() { this.atBuild() } } new Hooks().atBuild()",
])("there is none for %s", (source) => {
  expect(warningsFor(source)).toEqual([]);
});

test("`staged-js check` gives it too", () => {
  const { stdout, status } = check({ "a.js": 'export * from "staged-js";' }, ".");
  expect([status, stdout]).toEqual([
    0,
    expect.stringContaining("warning: [staged-js/uncompiled-macro]"),
  ]);
});
