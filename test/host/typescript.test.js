// TypeScript means what tsc says, with and without brackets in the file, and in a generator's modules.
import ts from "typescript";
import { library } from "../support/library.js";
import { PROGRAMS } from "./typescript-programs.js";

const LOG =
  "const logged: unknown[] = [], log = (...values: unknown[]) => void logged.push(values);";

const textOf = (source) =>
  `import { inspect } from "node:util"; ${LOG}\n${source}\nexport const result = inspect(logged, { depth: 6, breakLength: Infinity });`;

const programs = Object.entries(PROGRAMS).map(([title, [source, options]], index) => ({
  title,
  folder: `p${index}`,
  text: textOf(source),
  compilerOptions: { target: "es2022", ...options },
}));

let results;

beforeAll(() => {
  const it = library({ "package.json": '{ "type": "module" }' });
  it.link("staged-js");
  for (const { folder, text, compilerOptions } of programs) {
    it.write(`${folder}/tsconfig.json`, JSON.stringify({ compilerOptions }));
    it.write(`${folder}/tsc.js`, ts.transpileModule(text, { compilerOptions }).outputText);
    it.write(`${folder}/plain.ts`, text);
    it.write(`${folder}/common.cts`, text);
    it.write(`${folder}/staged.ts`, `import { bracket } from "staged-js"; bracket(1); ${text}`);
    it.write(
      `${folder}/built.ts`,
      `import { lift, run } from "staged-js"; import { result as early } from "./plain.ts";
      export const result = run.atBuild(lift(early));`,
    );
  }
  it.write(
    "main.js",
    `const results = {};
    for (const folder of ${JSON.stringify(programs.map(({ folder }) => folder))})
      for (const name of ["tsc.js", "plain.ts", "common.cts", "staged.ts", "built.ts"]) {
        const loading = import("./" + folder + "/" + name);
        (results[folder] ??= []).push(await loading.then(({ result }) => result, String));
        delete Reflect.metadata;
      }
    console.log(JSON.stringify(results));`,
  );
  results = JSON.parse(it.node("--import", "staged-js/register", "main.js"));
});

test.each(programs)("$title", ({ folder }) => {
  const [expected, ...ours] = results[folder];
  expect(expected).toMatch(/^\[\s+\[/);
  expect(ours).toEqual(ours.map(() => expected));
});
