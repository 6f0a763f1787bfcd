// node build.js TOOL
// Puts the compiled programs, their plain twins and the runtime through one tool.
import { readFileSync } from "node:fs";
import { parse } from "acorn";
import { build } from "esbuild";
import { HOSTED, markHosted } from "../../scripts/mark-hosted.js";
import { pathTo, read, readJson, write, writeJson } from "./folder.js";
import { layoutsOf } from "./matrix.js";
import { needsOf } from "./needs.js";
import { TRANSFORMS } from "./tools.js";

/** With 1, a minifier inlines the most, but has the whole runtime to minify for each program. */
const PROGRAMS_PER_BUNDLE = Number(process.env.PROGRAMS_PER_BUNDLE ?? 40);

const [tool] = process.argv.slice(2);
const programs = readJson("programs.json");

/** By the paths of tsconfig.json esbuild takes the runtime from src/, where these are not yet marked. */
const hosted = {
  name: "hosted",
  setup: ({ onLoad }) =>
    onLoad({ filter: HOSTED }, ({ path }) => ({
      contents: markHosted(readFileSync(path, "utf8"), path),
      loader: "ts",
    })),
};

async function bundle(contents) {
  const { outputFiles } = await build({
    stdin: { contents, resolveDir: pathTo("input") },
    bundle: true,
    format: "esm",
    platform: "node",
    plugins: [hosted],
    write: false,
    logLevel: "silent",
  });
  return outputFiles[0].text;
}

/** Gives the file that it wrote, and the error if the tool refused or wrote no valid JavaScript. */
function emit(path, source, needs) {
  const file = `${tool}/${path}.js`;
  try {
    const code = TRANSFORMS[tool](source, needs);
    write(file, code);
    parse(code, { ecmaVersion: "latest", sourceType: "module" });
    return { file };
  } catch (error) {
    return { file, buildError: error.message ?? error };
  }
}

function emitAlone({ name, kind }, from, to) {
  const source = read(`input/${from}/${name}.js`);
  return { name, kind, ...emit(`${to}/${name}`, source, needsOf(name)) };
}

/** The folder becomes a package called staged-js, so its modules import this copy of the runtime. */
async function emitRuntime() {
  const source = await bundle(
    'export * from "staged-js"; export * from "staged-js/internal"; export * from "staged-js/specialize";',
  );
  const { file, buildError } = emit("modules/runtime", source, {});
  if (buildError) throw new Error(`${tool} fails on the runtime: ${buildError}`);
  writeJson(`${tool}/modules/package.json`, {
    name: "staged-js",
    type: "module",
    exports: { ".": "./runtime.js", "./internal": "./runtime.js", "./specialize": "./runtime.js" },
  });
  return file;
}

async function emitBundle(members, keepNames) {
  const entry = members.map(
    ({ name }, index) => `export * as p${index} from "./staged/${name}.js";`,
  );
  const source = await bundle(`export { run } from "staged-js"; ${entry.join("\n")}`);
  const output = emit(`bundles/${members[0].name}`, source, { keepNames });
  return members.map(({ name, kind }, index) => {
    return { name, kind, ...output, runtime: output.file, exportedAs: `p${index}` };
  });
}

/** esbuild refuses to bundle some valid programs, such as one that assigns to a constant. */
const isBundlerAtFault = ({ name, hasTwin }) =>
  hasTwin &&
  bundle(`export * from "./plain/${name}.js";`).then(
    () => false,
    () => true,
  );

/** What fails to build on its own is left out, since it would take the rest of a bundle with it. */
async function emitBundles(modules) {
  const candidates = [];
  for (const [index, program] of programs.entries())
    if (!modules[index].buildError && !(await isBundlerAtFault(program))) candidates.push(program);

  const bundled = [];
  for (const keepNames of [false, true]) {
    const waiting = candidates.filter(({ name }) => needsOf(name).keepNames === keepNames);
    while (waiting.length)
      bundled.push(...(await emitBundle(waiting.splice(0, PROGRAMS_PER_BUNDLE), keepNames)));
  }
  return bundled;
}

const twins = programs.filter(({ hasTwin }) => hasTwin);
writeJson(
  `${tool}/plain.json`,
  twins.map((program) => emitAlone(program, "plain", "plain")),
);

const runtime = await emitRuntime();
const modules = programs.map((program) => ({
  ...emitAlone(program, "staged", "modules"),
  runtime,
}));
writeJson(`${tool}/modules.json`, modules);

if (layoutsOf(tool).includes("bundles"))
  writeJson(`${tool}/bundles.json`, await emitBundles(modules));
