// The docs say what the product does. test/support/pages.js explains how a sample is written.
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { parse } from "@babel/parser";
import ts from "typescript";
import { DIAGNOSTICS, WARNINGS } from "../src/plugin/diagnostics.ts";
import { resolveOptions } from "../src/plugin/options.ts";
import { pages, proseOf, samplesOf } from "./support/pages.js";

const matches = (text, pattern) => [...text.matchAll(pattern)].map((match) => match[1]);

const section = (page, title) =>
  proseOf(page)
    .split(/^## /m)
    .find((text) => text.startsWith(`${title}\n`));

describe("samples", () => {
  const samples = pages.flatMap(samplesOf);
  const where = (isWanted) => samples.filter(isWanted).map((sample) => [sample.place, sample]);
  let results;

  beforeAll(() => {
    const options = { encoding: "utf8", env: process.env };
    results = JSON.parse(execFileSync(process.execPath, ["test/support/run-samples.js"], options));
  });

  test.each(where(({ runs, file, fails }) => (runs || file) && !fails))(
    "%s prints its output",
    (place, { earlierOutput, output }) => {
      expect(results[place]).toEqual({ printed: earlierOutput + output });
    },
  );

  test.each(where(({ fails }) => fails))("%s fails as it says", (place, { output }) => {
    expect(output).not.toBe("");
    expect(results[place].error).toContain(output.trimEnd());
  });

  test.each(where(({ runs, file }) => !runs && !file))(
    "%s parses",
    (_place, { source, language }) => {
      const plugins = language === "ts" ? ["typescript"] : [];
      // An excerpt may lack its declarations or its function, which are errors that Babel recovers from.
      expect(() =>
        parse(source, { sourceType: "module", errorRecovery: true, plugins }),
      ).not.toThrow();
    },
  );
});

test("the recipes' TypeScript type-checks", () => {
  const sources = new Map(
    samplesOf("docs/recipes.md")
      .filter(({ language }) => language === "ts")
      .map(({ source }, index) => [resolve(`docs/recipe-${index}.ts`), source]),
  );
  const { config } = ts.readConfigFile("tsconfig.json", ts.sys.readFile);
  const project = ts.parseJsonConfigFileContent(config, ts.sys, resolve("."));
  const options = { ...project.options, noImplicitReturns: true };
  const host = ts.createCompilerHost(options);
  host.readFile = (path) => sources.get(resolve(path)) ?? ts.sys.readFile(path);
  const program = ts.createProgram([...sources.keys()], options, host);
  const problems = [...sources.keys()].flatMap((path) =>
    program.getSemanticDiagnostics(program.getSourceFile(path)),
  );
  expect(sources.size).toBeGreaterThan(0);
  expect(ts.formatDiagnostics(problems, host)).toBe("");
});

test("the index of the examples has every example, and no more", () => {
  const folders = readdirSync("examples", { withFileTypes: true })
    .filter((entry) => entry.isDirectory())
    .map(({ name }) => name);
  const listed = matches(proseOf("examples/README.md"), /^\| \[([\w-]+)\]\(\1\/README\.md\)/gm);
  expect(listed.sort()).toEqual(folders.sort());
});

// The name is not ours on npm, so either command could fetch a stranger's package.
test.each(pages)("%s does not fetch the package by its name", (page) => {
  const byName = /((?:npx|npm i|npm install)(?: -\S+)* staged-js)(?![\w-])/g;
  expect(matches(readFileSync(page, "utf8"), byName)).toEqual([]);
});

describe("the error page", () => {
  const codesUnder = (title) => matches(section("docs/errors.md", title), /^### `(.+)`$/gm).sort();
  const [union] = /type StagingErrorCode =[^;]+/.exec(
    readFileSync("src/runtime/errors.ts", "utf8"),
  );
  const stagingCodes = matches(union, /"(.+?)"/g);

  test("has every code of a StagingError, and no other", () => {
    expect(codesUnder("Staging errors")).toEqual(stagingCodes.toSorted());
  });

  test("has every warning, and no more", () => {
    expect(codesUnder("Warnings")).toEqual(Object.keys(WARNINGS).sort());
  });

  test("has every other diagnostic, and no more", () => {
    const buildCodes = Object.keys(DIAGNOSTICS).filter((code) => !stagingCodes.includes(code));
    expect(codesUnder("Build errors")).toEqual(buildCodes.sort());
  });
});

describe("the reference", () => {
  test("has every plugin option, with its default", () => {
    const rows = section("docs/reference.md", "Plugin options").matchAll(
      /^\| `(\w+)` +\| `(.+?)`/gm,
    );
    const defaults = [...rows].map(([, name, value]) => [name, JSON.parse(value)]);
    expect(Object.fromEntries(defaults)).toEqual(resolveOptions());
  });

  test("has every macro and function", () => {
    const tables = ["Macros", "Functions"].map((title) => section("docs/reference.md", title));
    const named = matches(tables.join(""), /`([\w$.]+)[(`]/g);
    const exported = Object.entries(jest.requireActual("staged-js")).flatMap(([name, value]) =>
      name === "StagingError"
        ? []
        : [name, ...(name === "$" ? [] : Object.keys(value)).map((key) => `${name}.${key}`)],
    );
    expect(exported.filter((name) => !named.includes(name))).toEqual([]);
  });
});

describe("links", () => {
  /** As GitHub makes them from headings. */
  const anchorsOf = (page) =>
    matches(proseOf(page), /^#+ (.+)$/gm).map((title) =>
      title
        .toLowerCase()
        .replace(/[^\p{L}\p{N} _-]/gu, "")
        .replaceAll(" ", "-"),
    );

  function isBroken(page, link) {
    const [path, anchor] = link.split("#");
    const target = path ? join(dirname(page), path) : page;
    if (!existsSync(target)) return true;
    return anchor !== undefined && target.endsWith(".md") && !anchorsOf(target).includes(anchor);
  }

  test.each(pages)("in %s lead somewhere", (page) => {
    const links = matches(proseOf(page).replace(/`.*?`/g, ""), /\]\((?!\w+:)([^\s)]+)/g);
    expect(links.filter((link) => isBroken(page, link))).toEqual([]);
  });
});
