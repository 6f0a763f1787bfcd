/** Three published interpreters, each with the one line that specializes it, and its official test suite. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type * as cfworker from "@cfworker/json-schema";
import type * as jmespath from "jmespath";
import type * as jsonLogic from "json-logic-js";
import { bracket, type Code } from "staged-js";
import { load } from "./load.ts";

export type Evaluate = (data: unknown) => unknown;

/** A program of the interpreter's, and data to run it on. */
export interface Case {
  readonly program: unknown;
  readonly inputs: readonly unknown[];
}

export interface Interpreter {
  readonly name: string;
  /** The folder of its suite, among the shared ones. */
  readonly suite: string;
  readCases(folder: string): Case[];
  /** Each of these takes a copy of the program, since a library may write to it. */
  original(program: unknown): Evaluate;
  marked(program: unknown): Evaluate;
  quote(program: unknown): Code<Evaluate>;
}

/** Where the outside test suites are. They are not part of the repository. */
export const SUITES = process.env.SUITES ?? join(import.meta.dirname, "../../../shared");

const readJson = <T>(path: string): T => JSON.parse(readFileSync(path, "utf8"));

const readAll = <T>(folder: string): T[] =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".json"))
    .flatMap((file) => readJson<T[]>(join(folder, file)));

const copy = <T>(program: unknown): T => JSON.parse(JSON.stringify(program));

export async function loadJsonLogic(): Promise<Interpreter> {
  const { original, marked } = await load<typeof jsonLogic>("json-logic-js");
  type Rule = jsonLogic.RulesLogic;
  const direct = (library: typeof jsonLogic) => (program: unknown) => {
    const rule = copy<Rule>(program);
    return (data: unknown) => library.apply(rule, data);
  };
  return {
    name: "json-logic-js",
    suite: "json-logic-suite",
    readCases: (folder) =>
      readAll<string | { rule: unknown; data?: unknown }>(folder).flatMap((item) =>
        typeof item === "string" ? [] : { program: item.rule, inputs: [item.data ?? null] },
      ),
    original: direct(original),
    marked: direct(marked),
    quote(program) {
      const [jsonLogic, rule] = [marked, copy<Rule>(program)];
      return bracket((data: unknown) => jsonLogic.apply(rule, data));
    },
  };
}

export async function loadJmespath(): Promise<Interpreter> {
  const { original, marked } = await load<typeof jmespath>("jmespath");
  const direct = (library: typeof jmespath) => (program: unknown) => (data: unknown) =>
    library.search(data, program as string);
  return {
    name: "jmespath",
    suite: "jmespath-suite",
    readCases: (folder) =>
      readAll<{ given: unknown; cases: { expression: string }[] }>(folder).flatMap(
        ({ given, cases }) =>
          cases.map(({ expression }) => ({ program: expression, inputs: [given] })),
      ),
    original: direct(original),
    marked: direct(marked),
    quote(program) {
      const [jmespath, expression] = [marked, program as string];
      return bracket((data: unknown) => jmespath.search(data, expression));
    },
  };
}

/** `remotes` is a folder of the schemas that the suite's own refer to. */
export async function loadJsonSchema(remotes?: string): Promise<Interpreter> {
  const { original, marked } = await load<typeof cfworker>("@cfworker/json-schema");
  const files = remotes ? readdirSync(remotes, { recursive: true, encoding: "utf8" }) : [];
  function prepare({ dereference }: typeof cfworker, program: unknown) {
    const schema = copy<cfworker.Schema>(program);
    const lookup = dereference(schema);
    for (const file of JSON.stringify(program).includes("localhost")
      ? files.filter((name) => name.endsWith(".json"))
      : []) {
      try {
        dereference(
          readJson(join(remotes!, file)),
          lookup,
          new URL(file.replaceAll("\\", "/"), "http://localhost:1234/"),
        );
      } catch {
        // Some of the files, which no one schema uses together, have the same identifier.
      }
    }
    return { schema, lookup };
  }
  const direct = (library: typeof cfworker) => (program: unknown) => {
    const { schema, lookup } = prepare(library, program);
    const { validate } = library;
    return (data: unknown) => validate(data, schema, "7", lookup);
  };
  return {
    name: "@cfworker/json-schema",
    suite: "json-schema-test-suite",
    readCases: (folder) =>
      readAll<{ schema: unknown; tests: { data: unknown }[] }>(join(folder, "draft7")).map(
        ({ schema, tests }) => ({
          program: schema,
          inputs: tests.map(({ data }) => data),
        }),
      ),
    original: direct(original),
    marked: direct(marked),
    quote(program) {
      const { schema, lookup } = prepare(marked, program);
      const { validate } = marked;
      return bracket((data: unknown) => validate(data, schema, "7", lookup));
    },
  };
}
