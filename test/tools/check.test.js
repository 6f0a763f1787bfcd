import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expectedText, fixtureNames } from "../support/fixture-files.js";
import { check, IMPORTS } from "../support/project.js";

const placesIn = ({ stdout }) =>
  JSON.parse(stdout).map(({ file, line, column, code }) => `${file}:${line}:${column} ${code}`);

const LEAK = `${IMPORTS}let saved;\nbracket((x) => $((saved = bracket(x))));\n`;

test("every finding is reported, in the files and in all that they import", () => {
  const files = {
    "main.ts": `${IMPORTS}import { note } from "./lib/note.js";
import type { Absent } from "./types";
import "./missing.js";
import "./style.css";
import "package";
$(bracket(1));
bracket((x) => $(x) + $(note(bracket(x))));
await import("./broken");
throw new Error("The file was run");`,
    "lib/note.ts": `import "../main.ts"; export * from "./twice.cjs";
const log = [];
/** @separable */
export const note = (c) => log.push(c);`,
    "lib/twice.cjs": `const { $, bracket } = require("staged-js");
const all = [], keep = (v) => all.push(v);
bracket((x) => [$(keep(bracket(x))), $(keep(1)), $(keep(bracket(x)))]);`,
    "broken.js": "let a;\nlet b = ;",
    "style.css": "a {}",
    "latin.js": Buffer.from([0x22, 0xe9, 0x22]),
    "unused.js": LEAK,
    "node_modules/package/index.js": LEAK,
  };
  const result = check(files, "main.ts", "./main.ts", "absent.js", "latin.js", "--json");
  expect(placesIn(result)).toEqual([
    "absent.js:1:1 unreadable-file",
    "broken.js:2:9 syntax-error",
    "latin.js:1:1 unreadable-file",
    "lib/note.ts:4:28 not-separable",
    "lib/twice.cjs:3:19 inseparable",
    "lib/twice.cjs:3:52 inseparable",
    "main.ts:4:8 unreadable-file",
    "main.ts:7:1 escape-outside-bracket",
    "main.ts:8:18 variable-before-stage",
  ]);
  expect(result.status).toBe(1);
});

test("a folder is searched, and the text gives each place", () => {
  const { stdout } = check(
    { "src/deep/a.tsx": `${LEAK}<a />;`, "src/node_modules/b.js": LEAK },
    "src",
  );
  expect(stdout).toBe(
    `src/deep/a.tsx:3:19: [staged-js/inseparable] Code could leave the scope of its variables.
  src/deep/a.tsx:3:10: \`x\` is bound here
  src/deep/a.tsx:3:19: code is assigned to \`saved\`, which is declared outside
Return the code instead, or keep it in a variable that the escape declares.

1 problem found.
`,
  );
});

test("a sound generator passes", () => {
  const result = check({ "a.js": `${IMPORTS}bracket((x) => $(bracket(x)));` }, "a.js");
  expect(result).toMatchObject({ status: 0, stdout: "No problems found.\n" });
});

test("the build errors of the fixtures are found without a build", () => {
  const { stdout } = check({}, resolve("fixtures"), "--json");
  const findings = JSON.parse(stdout);
  const refused = fixtureNames.filter((name) => expectedText(name, "error.txt"));
  expect(refused).not.toEqual([]);
  for (const name of refused) {
    const [, code] = /\[staged-js\/(.*?)]/.exec(expectedText(name, "error.txt"));
    const found = findings.filter(({ file }) => file.includes(`/${name}/source.`));
    expect([name, found.map((finding) => finding.code)]).toEqual([
      name,
      expect.arrayContaining([code]),
    ]);
  }
});

test("a file that is too much for the analysis costs the others no precision", () => {
  const files = {
    "parser/index.js": IMPORTS + readFileSync("node_modules/acorn/dist/acorn.mjs", "utf8"),
    "lib/make.js": `${IMPORTS}const wrap = (f) => (c) => f(c);
export const same = wrap((c) => c);
const seen = [];
export const keep = wrap((c) => seen.push(c));`,
    "lib/safe.js": `${IMPORTS}import { same } from "./make.js";\nbracket((x) => $(same(bracket(x))));`,
    "lib/leaky.js": `${IMPORTS}import { keep } from "./make.js";\nbracket((x) => $(keep(bracket(x))));`,
    "main.js": 'import "./parser/index.js"; import "./lib/safe.js"; import "./lib/leaky.js";',
  };
  const result = check(files, "main.js", "--json");
  expect(placesIn(result)).toEqual(["lib/leaky.js:3:18 inseparable"]);
  expect(result.stdout).toMatch("`seen.push` stores code");
}, 120_000);
