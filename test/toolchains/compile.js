// node compile.js
// Writes what the tools start from: each program after the plugin, and its plain twin.
import { rmSync } from "node:fs";
import { transformSync } from "@babel/core";
import staged from "staged-js/babel";
import { pathTo, write, writeJson } from "./folder.js";
import { programs } from "./programs.js";

rmSync(pathTo(), { recursive: true, force: true });

for (const { name, filename = "program.js", staged: source, plain } of programs) {
  const { code } = transformSync(source, {
    filename,
    configFile: false,
    compact: false,
    plugins: [[staged, { backend: "auto" }]],
    presets: filename.endsWith(".ts") ? ["@babel/preset-typescript"] : [],
  });
  write(`input/staged/${name}.js`, code);
  if (plain) write(`input/plain/${name}.js`, plain);
}

writeJson(
  "programs.json",
  programs.map(({ name, kind, expected, plain }) => ({ name, kind, expected, hasTwin: !!plain })),
);
