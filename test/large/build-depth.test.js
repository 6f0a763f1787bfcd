// Each build has a new process: the stack goes furthest once V8 has optimized Babel.
import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";

mkdirSync("tmp", { recursive: true });
const folder = mkdtempSync("tmp/depth-");
afterAll(() => rmSync(folder, { recursive: true }));

function expand(statements, depth) {
  const file = join(folder, "deep.js");
  writeFileSync(
    file,
    `import { $, bracket, run } from "staged-js";
    const nest = (inner) => bracket.block(() => { ${statements} });
    export const deep = run.atBuild(Array(${depth}).fill().reduce(nest, bracket(f())));`,
  );
  const stdio = ["ignore", "ignore", "pipe"];
  const { status, stderr } = spawnSync(process.execPath, ["dist/cli.js", "expand", file], {
    stdio,
  });
  return status === 0 ? "built" : String(stderr);
}

test.each([
  ["if (x) { f(); $(inner); }", 400, 490],
  ["for (const a of x) { f(a); $(inner); }", 400, 490],
  ["const a = f(); $(inner); f(a, a);", 700, 980],
])("`%s` is built %i deep, and %i deep does not overflow the stack", (statements, safe, risky) => {
  expect(expand(statements, safe)).toBe("built");
  expect(expand(statements, risky)).toMatch(/^built$|staged-js\/too-deep/);
});
