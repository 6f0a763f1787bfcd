// Bundles random libraries, plain and marked, and prints where the bundles keep other functions.
import { transformSync } from "@babel/core";
import { build, transform } from "esbuild";
import fc from "fast-check";
import { rollup } from "rollup";
import staged from "staged-js/babel";

const DEFINE = { IS_SERVER: "false", "process.env.KEY": '"secret"' };

/** Each has its own string, which shows whether it is in a bundle. `use` is an expression. */
const DECLARATIONS = [
  (name, tag, use) => `export function ${name}(a) { return [a, ${tag}, ${use}]; }`,
  (name, tag, use) => `export const ${name} = (a = 1) => [a, ${tag}, ${use}];`,
  (name, tag, use) => `export async function* ${name}({ a }) { yield [a, ${tag}, ${use}]; }`,
  (name, tag, use) => `export class ${name} { a = ${tag}; m() { return ${use}; } static s() {} }`,
  (name, tag, use) =>
    `export const ${name} = { m() { return ${tag}; }, get g() { return ${use}; } };`,
  (name, tag, use) => `export const ${name} = /*#__PURE__*/ make(() => [${tag}, ${use}]);`,
  (name, tag, use) =>
    `export const ${name} = /*#__PURE__*/ (() => { function inner() { return [${tag}, ${use}]; } return inner; })();`,
  (name, tag, use) =>
    `export const ${name} = (a) => (IS_SERVER ? [${tag}, ${use}, process.env.KEY] : a);`,
  (name, tag, use) =>
    `export function ${name}(a) { function unused() { return [${tag}, process.env.KEY]; } return [a, ${use}]; }`,
  (name, tag, use) => `export function ${name}(a) { return a.bind(${tag}, ${use}); }`,
];

const COUNT = 8;
const index = fc.nat(COUNT - 1);
const declarations = fc.array(fc.tuple(fc.nat(DECLARATIONS.length - 1), index, fc.nat(3)), {
  minLength: COUNT,
  maxLength: COUNT,
});

function moduleOf(prefix, parts, usesOf) {
  const lines = parts.map(([kind, other, form], at) =>
    DECLARATIONS[kind](`${prefix}${at}`, `"tag-${prefix}${at}"`, usesOf(other)[form]),
  );
  return `const make = (f) => ({ f });\n${lines.join("\n")}`;
}

/** Rollup also drops the unused members of an object that never gets out, but marked code hands its objects over. */
const OBJECT = 4;

function filesOf([outer, inner, wanted]) {
  const args = (at) => (inner[at][0] === OBJECT ? "" : "(1)");
  return {
    main: `export { ${[...new Set(wanted)].map((at) => `a${at}`)} } from "outer";`,
    outer: `import * as all from "inner"; import { b0 } from "inner";
      ${moduleOf("a", outer, (at) => [`a${at}`, `all.b${at}`, `all.b${at}${args(at)}`, "b0"])}`,
    inner: moduleOf("b", inner, (at) => ["0", "1", `b${at}`, `b${at}${args(at)}`]),
  };
}

const mark = (code) =>
  transformSync(`"use specialize"; ${code}`, {
    configFile: false,
    plugins: [[staged, { define: DEFINE }]],
  }).code;

const BUNDLERS = {
  async esbuild(files) {
    const setup = ({ onResolve, onLoad }) => {
      onResolve({ filter: /./ }, ({ path }) => ({ path, namespace: "memory" }));
      onLoad({ filter: /./ }, ({ path }) => ({ contents: files[path] }));
    };
    const settings = {
      bundle: true,
      minify: true,
      write: false,
      format: "esm",
      define: DEFINE,
      logLevel: "error",
    };
    const { outputFiles } = await build({
      ...settings,
      entryPoints: ["main"],
      plugins: [{ name: "memory", setup }],
    });
    return outputFiles[0].text;
  },
  async rollup(files) {
    const load = async (id) => (await transform(files[id], { define: DEFINE })).code;
    const bundle = await rollup({
      input: "main",
      logLevel: "silent",
      plugins: [{ resolveId: (id) => id, load }],
    });
    return (await bundle.generate({})).output[0].code;
  },
};

const tagsIn = (code) => [...new Set(code.match(/tag-[ab]\d|secret/g))].sort();

const report = { differences: [], kept: 0, dropped: 0 };
const libraries = fc.tuple(
  declarations,
  declarations,
  fc.array(index, { minLength: 1, maxLength: 3 }),
);
for (const library of fc.sample(libraries, { seed: 25, numRuns: 40 })) {
  const files = filesOf(library);
  const marked = { ...files, outer: mark(files.outer), inner: mark(files.inner) };
  for (const [name, bundle] of Object.entries(BUNDLERS)) {
    const [plain, ours] = [tagsIn(await bundle(files)), tagsIn(await bundle(marked))];
    if (String(plain) !== String(ours)) report.differences.push({ name, plain, ours, files });
    report.kept += plain.length;
    report.dropped += 2 * COUNT - plain.length;
  }
}
console.log(JSON.stringify(report));
