// Checks the files here against the built declarations, on each supported version of TypeScript.
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join, relative } from "node:path";
import ts from "typescript";

process.chdir(import.meta.dirname);

const COMPILERS = [
  "node_modules/typescript-5",
  "../../node_modules/typescript",
  "node_modules/typescript-7",
];

/** The places where the entries' declarations, or those that they import, say `any`. */
function findAny() {
  const { fileNames, options } = ts.getParsedCommandLineOfConfigFile("tsconfig.json", {}, ts.sys);
  const dist = join(import.meta.dirname, "../../dist");
  const entries = ts.sys.readDirectory(dist, [".d.ts"], [], ["*"]);
  const places = [];
  for (const file of ts.createProgram([...entries, ...fileNames], options).getSourceFiles()) {
    if (relative(dist, file.fileName).startsWith("..")) continue;
    (function visit(node) {
      if (node.kind === ts.SyntaxKind.AnyKeyword)
        places.push(`${file.fileName}:${file.getLineAndCharacterOfPosition(node.pos).line + 1}`);
      ts.forEachChild(node, visit);
    })(file);
  }
  return places;
}

function report(name, problems) {
  console.log(`${problems ? "FAIL" : "ok  "} ${name}`);
  if (!problems) return;
  console.log(problems);
  process.exitCode = 1;
}

if (!COMPILERS.every(existsSync))
  execFileSync("npm install --no-package-lock --no-audit --no-fund", {
    shell: true,
    stdio: "inherit",
  });
execFileSync(process.execPath, ["../../scripts/build.js", "--types"], { stdio: "inherit" });

for (const compiler of COMPILERS) {
  const tsc = (...args) =>
    spawnSync(process.execPath, [join(compiler, "bin/tsc"), ...args], { encoding: "utf8" });
  const { status, stdout, stderr } = tsc("--project", ".");
  report(tsc("--version").stdout.trim(), status !== 0 && `${stdout}${stderr}exit code ${status}`);
}
report("no `any` in the public types", findAny().join("\n"));
