// With `sourceMaps`, an error in eval'd code is mapped to the place in its bracket, which ‸ marks.
import { SourceMap } from "node:module";
import { run } from "staged-js";
import { compileAndLoad } from "../support/compile.js";

const HEADER = 'const { $, bracket } = require("staged-js"), one = bracket(1); module.exports =\n';

/** The line and column in the source, from 0, at which the function throws. */
function placeOfError(code) {
  const compile = jest.spyOn(globalThis, "Function");
  const program = run(code, { backend: "eval" });
  const [, encoded] = /base64,(.*)/.exec(compile.mock.calls.at(-1).at(-1));
  compile.mockRestore();
  try {
    program({});
  } catch ({ stack }) {
    const [, line, column] = /residual-\d+\.js:(\d+):(\d+)/.exec(stack);
    const entry = new SourceMap(JSON.parse(atob(encoded))).findEntry(line - 1, column - 1);
    return [entry.originalLine, entry.originalColumn];
  }
}

test.each([
  "$(one) +   o.a.‸b.c",
  '{ const s = "a b~";\n if ($(one))   o.f(1,\n   ‸missing); }',
  "[`x ${$(one)} y`,    ‸1n + $(one)]",
  "{ for (const x of   ‸$(one)); }",
  "{ $(one);    throw   ‸new Error(); }",
  "{ o.m = 1;    o\n   .‸m($(one)); }",
  "$(bracket(-$(one) -  o.a.‸b))",
])("%j", (body) => {
  const marked = `${HEADER}bracket((o) => ${body});`;
  const before = marked.split("‸")[0].split("\n");
  const code = compileAndLoad(marked.replace("‸", ""), { options: { sourceMaps: true } });
  expect(placeOfError(code)).toEqual([before.length - 1, before.at(-1).length]);
});
