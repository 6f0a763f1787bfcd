// Splitting a generator across files neither loses a leak nor makes one up.
import { seededRandom } from "../support/random.js";
import { check, IMPORTS, project } from "../support/project.js";

const PROGRAMS = 60;

/** What a helper does with its code `c`. `NEXT` is a later helper; `LIST` and `BOX` are shared state. */
const BODIES = [
  "NEXT(c)",
  "NEXT(NEXT(c))",
  "NEXT(bracket($(c) + 1))",
  "bracket((y) => $(NEXT(bracket(y))) + $(c))",
  "[c].map(NEXT)[0]",
  "[c, c].map((d) => NEXT(d)).reduce((a, b) => bracket($(a) * $(b)))",
  "(LIST.push(1), NEXT(c))",
  "(into([], c), NEXT(c))",
  "(into(LIST, 1), NEXT(c))",
  "apply(NEXT, c)",
  "(LIST.push(c), NEXT(c))",
  "(into(LIST, c), NEXT(c))",
  "apply((d) => (BOX.last = NEXT(d)), c)",
  "(BOX.get = () => c, NEXT(c))",
];

/** Names with their values. Each names only those before it, and the last is the generator. */
function randomDefinitions(pick) {
  const helpers = ["same"];
  const definitions = [
    ["LIST", "[]"],
    ["BOX", "{ last: 0 }"],
    ["into", "(list, value) => list.push(value)"],
    ["apply", "(f, value) => f(value)"],
    ["same", "(c) => c"],
  ];
  for (let index = 0; index < 4; index++) {
    definitions.push([
      `h${index}`,
      `(c) => ${pick(BODIES).replaceAll("NEXT", () => pick(helpers.slice(-2)))}`,
    ]);
    helpers.push(`h${index}`);
  }
  return [...definitions, ["main", "bracket((x) => $(h3(bracket(x))))"]];
}

/** Ways to export a value from its own file, and to import it. */
const STYLES = [
  {
    declare: (name) => `export { ${name} };`,
    use: (name) => `import { ${name} } from "./${name}.js";`,
  },
  {
    declare: (name) => `export default ${name};`,
    use: (name) => `import ${name} from "./${name}.js";`,
  },
  {
    declare: (name) => `export { ${name} };`,
    use: (name) => `import { ${name} } from "./index.js";`,
  },
  {
    declare: (name) => `export { ${name} };`,
    use: (name) => `import * as all${name} from "./${name}.js"; const { ${name} } = all${name};`,
  },
  {
    declare: (name) => `exports.${name} = ${name};`,
    use: (name) => `const { ${name} } = require("./${name}.js");`,
  },
  {
    declare: (name) => `module.exports = ${name};`,
    use: (name) => `const ${name} = require("./${name}.js");`,
  },
];

// Each definition is on the same line in both forms, so a leak's line and column identify it.
const lineOf = ([name, value]) => `const ${name} = ${value};`;

const inOneFile = (definitions) => ({ "main.js": IMPORTS + definitions.map(lineOf).join("\n") });

function inManyFiles(definitions, pick) {
  const styles = new Map(definitions.map(([name]) => [name, pick(STYLES)]));
  const files = definitions.map(([name, value], index) => {
    const used = [...new Set(value.match(/\w+/g))].filter((word) => styles.has(word));
    const head = used.map((word) => styles.get(word).use(word)).join(" ");
    const macros = value.includes("bracket") ? IMPORTS.trim() : "";
    const text = `${macros}${head}${"\n".repeat(index + 1)}${lineOf([name, value])}\n${styles.get(name).declare(name)}`;
    return [`${name}.js`, text];
  });
  const barrelled = [...styles].filter(([, style]) => style === STYLES[2]);
  const index = barrelled.map(([name]) => `export * from "./${name}.js";`).join("\n");
  return Object.fromEntries([...files, ["index.js", index]]);
}

const random = seededRandom(1);
const pick = (items) => items[Math.floor(random() * items.length)];
const programs = Array.from({ length: PROGRAMS }, () => {
  const definitions = randomDefinitions(pick);
  return { whole: inOneFile(definitions), split: inManyFiles(definitions, pick) };
});

/** The line and column of the last place in a message, which is the leak itself. */
const leakIn = (message) => [...message.matchAll(/^ {2}\S+:(\d+:\d+): /gm)].at(-1)[1];

/** For each program, the places of its leaks. One run of the command checks them all. */
function leaksOf(form) {
  const files = programs.flatMap((program, index) =>
    Object.entries(program[form]).map(([name, text]) => [`${index}/${name}`, text]),
  );
  const findings = JSON.parse(check(Object.fromEntries(files), ".", "--json").stdout);
  return programs.map((_, index) => {
    const own = findings.filter(({ file }) => file.startsWith(`${index}/`));
    return [...new Set(own.map(({ message }) => leakIn(message)))].sort();
  });
}

let expected;
beforeAll(() => {
  expected = leaksOf("whole");
}, 60_000);

test("`staged-js check` finds the same leaks", () => {
  const leaking = expected.filter((leaks) => leaks.length).length;
  expect(leaking).toBeGreaterThan(PROGRAMS / 5);
  expect(PROGRAMS - leaking).toBeGreaterThan(PROGRAMS / 5);
  expect(leaksOf("split")).toEqual(expected);
}, 60_000);

test("a strict build of the files fails just when there is a leak, and names one of them", () => {
  programs.forEach(({ split }, index) => {
    const { compile } = project(split);
    const staged = Object.keys(split).filter((file) => split[file].includes("bracket"));
    const refusals = staged.flatMap((file) => {
      try {
        compile({ file, options: { separability: "strict" } });
        return [];
      } catch (error) {
        return leakIn(error.message);
      }
    });
    expect([index, refusals.length > 0]).toEqual([index, expected[index].length > 0]);
    expect(expected[index]).toEqual(expect.arrayContaining(refusals));
  });
}, 60_000);
