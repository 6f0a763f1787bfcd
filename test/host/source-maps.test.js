// A source map that a file comes with is composed with ours.
import { originalPositionFor, TraceMap } from "@jridgewell/trace-mapping";
import { transformSync } from "esbuild";
import { IMPORT, library } from "../support/library.js";

const SOURCE = `${IMPORT}\n\n\ntype Gap = 1;\n\nconsole.log(run(bracket(1)), "landmark" as string);`;

function placeOfLandmark(it) {
  const lines = it.read("dist/main.js").split("\n");
  const index = lines.findIndex((line) => line.includes("landmark"));
  const generated = { line: index + 1, column: lines[index].indexOf('"landmark"') };
  const { source, line } = originalPositionFor(
    new TraceMap(it.read("dist/main.js.map")),
    generated,
  );
  return [source.replace(/^webpack:\/*(\.\/)?/, ""), line];
}

test.each(["map", "JSON.stringify(map)"])("from an earlier loader, as %s", (map) => {
  const it = library({
    "src/a.ts": SOURCE,
    "first.cjs": `module.exports = function (source) {
      const options = { loader: "ts", sourcemap: true, sourcefile: this.resourcePath };
      const result = require("esbuild").transformSync(source, options), map = JSON.parse(result.map);
      this.callback(null, result.code, ${map});
    };`,
    "build.cjs": `const rules = [{ test: /\\.ts$/, use: ["staged-js/loader", "./first.cjs"] }];
      require("webpack")({ mode: "none", devtool: "source-map", entry: "./src/a.ts", module: { rules } },
        (error, stats) => console.log(error ?? stats.toString("errors-only")));`,
  });
  ["staged-js", "webpack", "esbuild"].forEach(it.link);
  expect(it.node("build.cjs")).toBe("");
  expect(placeOfLandmark(it)).toEqual(["src/a.ts", 7]);
});

test("from a comment, with sources that are relative to the map", () => {
  const options = { loader: "ts", sourcemap: true, sourcefile: "../../original/a.ts" };
  const { code, map } = transformSync(SOURCE, options);
  const it = library({
    "src/a.js": `${code}//# sourceMappingURL=maps/a.map\n`,
    "src/maps/a.map": map,
    "build.mjs": `import { build } from "esbuild"; import staged from "staged-js/esbuild";
      await build({ entryPoints: ["src/a.js"], bundle: true, sourcemap: true, outfile: "dist/main.js", plugins: [staged()] });`,
  });
  ["staged-js", "esbuild"].forEach(it.link);
  it.node("build.mjs");
  expect(placeOfLandmark(it)).toEqual(["../original/a.ts", 7]);
});
