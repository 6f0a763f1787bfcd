// A bundler drops the same functions from a marked module as from the plain one.
import { execFileSync } from "node:child_process";

test("on random modules, with esbuild and with Rollup", () => {
  const report = JSON.parse(
    execFileSync(process.execPath, ["test/specialize/bundle-random.js"], { encoding: "utf8" }),
  );
  expect(report.differences).toEqual([]);
  expect(Math.min(report.kept, report.dropped)).toBeGreaterThan(100);
});
