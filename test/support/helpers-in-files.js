/** The ways in which `main.ts` can get a function `f` from `lib`. `BODY` stands for the function. */
const NAMED = 'import { f } from "./lib";';
const DECLARES = "STATE export const f = BODY;";

/** Each has its name, main's import, the callee, and the other files. `STATE` goes before `BODY`. */
export const LINKS = [
  ["a named import", NAMED, "f", { "lib.ts": DECLARES }],
  ["a default import", 'import f from "./lib";', "f", { "lib.ts": "STATE export default BODY;" }],
  ["a namespace", 'import * as lib from "./lib";', "lib.f", { "lib.ts": DECLARES }],
  [
    "a computed name",
    'import * as lib from "./lib";',
    "lib[process.title]",
    { "lib.ts": DECLARES },
  ],
  ["a dynamic import", 'const { f } = await import("./lib");', "f", { "lib.ts": DECLARES }],
  ["a folder", NAMED, "f", { "lib/index.js": DECLARES }],
  [
    "a renaming re-export",
    NAMED,
    "f",
    { "lib.ts": 'export { default as f } from "./a.js";', "a.ts": "STATE export default BODY;" },
  ],
  [
    "an import that is exported again",
    NAMED,
    "f",
    { "lib.ts": 'import { f as g } from "./a"; export { g as f };', "a.ts": DECLARES },
  ],
  [
    "stars in a circle",
    NAMED,
    "f",
    {
      "lib.ts": 'export * from "./other"; export * from "./a";',
      "other.ts": 'export * from "./lib"; export const g = 1;',
      "a.ts": 'export * from "./b";',
      "b.ts": DECLARES,
    },
  ],
  [
    "an exported namespace",
    'import { all } from "./lib";',
    "all.f",
    { "lib.ts": 'export * as all from "./a";', "a.ts": 'export * from "./b";', "b.ts": DECLARES },
  ],
  [
    "calls in a circle",
    NAMED,
    "f",
    {
      "lib.ts": 'import { g } from "./a"; export function f(c, n) { return g(c, n); }',
      "a.ts":
        'import { f } from "./lib"; STATE const h = BODY; export function g(c, n) { return n ? f(c, n - 1) : h(c); }',
    },
  ],
  [
    "a variable that is assigned later",
    NAMED,
    "f",
    { "lib.ts": "STATE export let f = (c) => c; export function change() { f = BODY; }" },
  ],
  [
    "a variable that a third file sets",
    `${NAMED} import "./setup";`,
    "f",
    {
      "lib.ts":
        "export let f = (c) => c; export const change = () => { f = tools.g; }; export const tools = { g: f };",
      "setup.ts": 'import { change, tools } from "./lib"; STATE tools.g = BODY; change();',
    },
  ],
  [
    "a method",
    'import { A } from "./lib";',
    "new A().f",
    { "lib.ts": "STATE export class A { f(c) { return (BODY)(c); } }" },
  ],
  ["`exports.f`", 'const { f } = require("./lib");', "f", { "lib.cjs": "STATE exports.f = BODY;" }],
  [
    "`module.exports`",
    'import f from "./lib.cjs";',
    "f",
    { "lib.cjs": "STATE module.exports = BODY;" },
  ],
  [
    "CommonJS behind a star",
    NAMED,
    "f",
    {
      "lib.ts": 'export * from "./a.cjs";',
      "a.cjs": 'module.exports = { ...require("./b.cjs") };',
      "b.cjs": "STATE module.exports = { f: BODY };",
    },
  ],
  [
    "`export =`",
    'import f = require("./lib");',
    "f",
    { "lib.ts": "STATE const f = BODY; export = f;" },
  ],
  [
    "tsconfig's paths",
    'import { f } from "@/lib";',
    "f",
    {
      "tsconfig.json": '{ "compilerOptions": { "paths": { "@/*": ["./src/*"] } } }',
      "src/lib.ts": DECLARES,
    },
  ],
];

export const withHelper = (files, state, body) =>
  Object.fromEntries(
    Object.entries(files).map(([name, text]) => [
      name,
      text.replace("STATE", () => state).replace("BODY", () => body),
    ]),
  );
