/** Three published interpreters, each with the one line that specializes it, and its official test suite. */
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type * as cfworker from "@cfworker/json-schema";
import type * as jmespath from "jmespath";
import type * as jsonLogic from "json-logic-js";
import { bracket, type Code } from "staged-js";
import { loaders, type Copies } from "./load.ts";

export type Evaluate = (data: unknown) => unknown;

/** A program of the interpreter's, and data to run it on. */
export interface Case {
  readonly program: unknown;
  readonly inputs: readonly unknown[];
}

/** One instance of a library, with its own copy of a program, since it may write to that. */
export interface Bound {
  /** What it has made of the program. */
  readonly early: object;
  readonly evaluate: Evaluate;
  readonly code: Code<Evaluate>;
}

interface Definition<Library> {
  readonly name: string;
  /** The folder of its suite, among the shared ones. */
  readonly suite: string;
  readCases(folder: string): Case[];
  bind(library: Library, program: unknown): Bound;
}

export interface Interpreter extends Omit<Definition<unknown>, "bind"> {
  original(program: unknown): Evaluate;
  marked(program: unknown): Evaluate;
  /** `prepare` sees the early data first. */
  quote(program: unknown, prepare?: (early: object) => void): Code<Evaluate>;
  /** In a new instance of the library, which the caller may change. */
  isolated(copy: keyof Copies<unknown>, program: unknown): Bound & { readonly library: unknown };
}

/** Where the outside test suites are. They are not part of the repository. */
export const SUITES = process.env.SUITES ?? join(import.meta.dirname, "../../../shared");

const readJson = <T>(path: string): T => JSON.parse(readFileSync(path, "utf8"));

const readAll = <T>(folder: string): T[] =>
  readdirSync(folder)
    .filter((file) => file.endsWith(".json"))
    .flatMap((file) => readJson<T[]>(join(folder, file)));

const copy = <T>(program: unknown): T => JSON.parse(JSON.stringify(program));

async function define<Library>({ bind, ...rest }: Definition<Library>): Promise<Interpreter> {
  const load = await loaders<Library>(rest.name);
  const [original, marked] = [load.original(), load.marked()];
  return {
    ...rest,
    original: (program) => bind(original, program).evaluate,
    marked: (program) => bind(marked, program).evaluate,
    quote(program, prepare) {
      const { early, code } = bind(marked, program);
      prepare?.(early);
      return code;
    },
    isolated(copy, program) {
      const library = load[copy]();
      return { library, ...bind(library, program) };
    },
  };
}

export const loadJsonLogic = (): Promise<Interpreter> =>
  define<typeof jsonLogic>({
    name: "json-logic-js",
    suite: "json-logic-suite",
    readCases: (folder) =>
      readAll<string | { rule: unknown; data?: unknown }>(folder).flatMap((item) =>
        typeof item === "string" ? [] : { program: item.rule, inputs: [item.data ?? null] },
      ),
    bind(jsonLogic, program) {
      const rule = copy<jsonLogic.RulesLogic>(program);
      return {
        early: { rule },
        evaluate: (data) => jsonLogic.apply(rule, data),
        code: bracket((data: unknown) => jsonLogic.apply(rule, data)),
      };
    },
  });

export const loadJmespath = (): Promise<Interpreter> =>
  define<typeof jmespath>({
    name: "jmespath",
    suite: "jmespath-suite",
    readCases: (folder) =>
      readAll<{ given: unknown; cases: { expression: string }[] }>(folder).flatMap(
        ({ given, cases }) =>
          cases.map(({ expression }) => ({ program: expression, inputs: [given] })),
      ),
    bind(jmespath, program) {
      const expression = program as string;
      return {
        early: { expression },
        evaluate: (data) => jmespath.search(data, expression),
        code: bracket((data: unknown) => jmespath.search(data, expression)),
      };
    },
  });

/** `remotes` is a folder of the schemas that the suite's own refer to. */
export function loadJsonSchema(remotes?: string): Promise<Interpreter> {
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
  return define<typeof cfworker>({
    name: "@cfworker/json-schema",
    suite: "json-schema-test-suite",
    readCases: (folder) =>
      readAll<{ schema: unknown; tests: { data: unknown }[] }>(join(folder, "draft7")).map(
        ({ schema, tests }) => ({
          program: schema,
          inputs: tests.map(({ data }) => data),
        }),
      ),
    bind(library, program) {
      const { schema, lookup } = prepare(library, program);
      const { validate } = library;
      return {
        early: { schema, lookup },
        evaluate: (data) => validate(data, schema, "7", lookup),
        code: bracket((data: unknown) => validate(data, schema, "7", lookup)),
      };
    },
  });
}
