// Builds dist/: every entry as ESM and CommonJS, and with --types their declarations too.
// Either is left alone if it is up to date.
import { execFileSync } from "node:child_process";
import { chmodSync, readdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { isAbsolute, join, relative, sep } from "node:path";
import { transform } from "esbuild";
import { rollup } from "rollup";
import { filesAt, ifChanged } from "./if-changed.js";
import { HOSTED, markHosted } from "./mark-hosted.js";

process.chdir(join(import.meta.dirname, ".."));

const BUNDLERS = ["vite", "rollup", "rolldown", "webpack", "esbuild", "rspack", "loader"];

const ENTRIES = {
  index: "runtime/index",
  internal: "runtime/internal",
  babel: "tools/babel",
  register: "tools/register/index",
  jest: "tools/jest/index",
  bun: "tools/bundlers/bun",
  ...Object.fromEntries(BUNDLERS.map((name) => [name, `tools/bundlers/${name}`])),
  flow: "flow/index",
  specialize: "specialize/index",
  "specialize-for-closures": "specialize/for-closures",
  parse: "parse/index",
};

/** It has its own copy of the few parts that it shares with the specializer, without their marks. */
const LINK = { link: "specialize/link/index" };

/** Programs that Node runs itself: they need neither CommonJS nor types. */
const PROGRAMS = {
  "register-hooks": "tools/register/hooks",
  cli: "tools/cli/main",
};

/** What the entries load on demand, which `require` can do at once from either format. */
const PARTS = {
  compiler: "tools/compiler",
  separability: "separability/index",
  evaluator: "at-build/evaluator/main",
  outline: "tools/register/outline",
  evaluate: "at-build/evaluate",
  resolver: "host/resolver",
  tsconfig: "host/tsconfig",
  "without-brackets": "tools/register/without-brackets",
};

/** Rollup's own stand-ins would take Jest's jsdom for a browser. */
const COMMONJS_META = { url: "__filename", filename: "__filename", dirname: "__dirname" };

const importMeta = {
  name: "import-meta",
  resolveImportMeta: (property, { format }) => (format === "cjs" ? COMMONJS_META[property] : null),
};

/** Both formats start from the same JavaScript. */
const compiled = new Map();

const toJavaScript = (marksHosted) => ({
  name: "to-javascript",
  async transform(source, id) {
    const isMarked = marksHosted && HOSTED.test(id);
    const key = `${isMarked} ${id}`;
    if (!compiled.has(key)) {
      const text = isMarked ? markHosted(source, id) : source.replace(/^"use specialize";$/m, "");
      compiled.set(key, transform(text, { loader: "ts", target: "es2022", sourcefile: id }));
    }
    return (await compiled.get(key)).code;
  },
});

/** The chunk that a module must have to itself, if any. */
function chunkOf(id, format) {
  const path = relative("src", id).replaceAll(sep, "/").replace(/\.ts$/, "");
  // It finds the other files from where it is.
  if (path === "host/built-files") return "built-files";
  // Bundlers drop unused files, and inline constants across files, better than within one.
  const isBundledByUsers = format === "es" && /^(runtime|tree|flow|specialize)\//.test(path);
  if (!isBundledByUsers || Object.values(ENTRIES).includes(path)) return undefined;
  // Marked code that only calls `late` and `early` must not bring the specializer with it.
  return /^specialize\/(?!stages|options|too-simple|report\/(advice|messages))/.test(path)
    ? "specialize/specializer"
    : path;
}

async function bundle(entries, format, extension) {
  const input = Object.entries(entries).map(([name, path]) => [name, `src/${path}.ts`]);
  const build = await rollup({
    input: Object.fromEntries(input),
    external: (id, importer) => importer !== undefined && !id.startsWith(".") && !isAbsolute(id),
    plugins: [toJavaScript(entries !== LINK), importMeta],
    onwarn(warning) {
      if (warning.code !== "CIRCULAR_DEPENDENCY") throw new Error(warning.message);
    },
  });
  await build.write({
    dir: "dist",
    format,
    entryFileNames: `[name].${extension}`,
    chunkFileNames: `chunks/[name].${extension}`,
    manualChunks: (id) => (entries === LINK ? undefined : chunkOf(id, format)),
    interop: (id) => (id.startsWith("node:") ? "default" : "auto"),
    banner: ({ name }) => (name === "cli" ? "#!/usr/bin/env node" : ""),
    hoistTransitiveImports: false,
    minifyInternalExports: false,
    generatedCode: { constBindings: true },
  });
}

/** Both module formats share one set of declarations, so that their `Code` is one type. */
function writeDeclarations() {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  execFileSync(process.execPath, [tsc, "--project", "tsconfig.build.json"], { stdio: "inherit" });
  writeFileSync("dist/types/package.json", '{ "type": "commonjs" }\n');
  for (const file of readdirSync("dist/types", { recursive: true })) {
    if (!file.endsWith(".d.ts")) continue;
    const path = join("dist/types", file);
    writeFileSync(path, readFileSync(path, "utf8").replace(/(["']\.[^"']*)\.ts(["'])/g, "$1.js$2"));
  }
  for (const [name, path] of Object.entries({ ...ENTRIES, ...LINK })) {
    const from = `"./types/${path}.js"`;
    if (/^export (default|\{ default \})/m.test(readFileSync(`src/${path}.ts`, "utf8"))) {
      const head = `import entry = require(${from});\ndeclare const plugin: typeof entry.default;\n`;
      writeFileSync(`dist/${name}.d.cts`, `${head}export = plugin;\n`);
      writeFileSync(`dist/${name}.d.ts`, `export { default } from "./${name}.cjs";\n`);
    } else {
      writeFileSync(`dist/${name}.d.cts`, `export * from ${from};\n`);
      writeFileSync(`dist/${name}.d.ts`, `export * from ${from};\n`);
    }
  }
}

async function writeCode() {
  await bundle({ ...ENTRIES, ...PROGRAMS }, "es", "js");
  await bundle({ ...ENTRIES, ...PARTS }, "cjs", "cjs");
  await bundle(LINK, "es", "js");
  await bundle(LINK, "cjs", "cjs");
  chmodSync("dist/cli.js", 0o755);
}

const SETTINGS = ["package.json", "package-lock.json", "tsconfig.json", "tsconfig.build.json"];
const inputs = filesAt("src", "scripts", ...SETTINGS);
const isDeclaration = (file) => /^dist[\\/]types[\\/]|\.d\.c?ts$/.test(file);

async function update(name, isOutput, write) {
  const outputs = () => filesAt("dist").filter(isOutput);
  await ifChanged(name, { inputs, outputs }, () => {
    for (const file of outputs()) rmSync(file);
    return write();
  });
}

await update("code", (file) => !isDeclaration(file), writeCode);
if (process.argv.includes("--types")) await update("types", isDeclaration, writeDeclarations);
