/** npm run conformance -- DIR, where DIR is a copy of the official JSON Schema Test Suite. */
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join, resolve, sep } from "node:path";
import { run, type Block } from "staged-js";
import { optimize } from "staged-js/flow";
import { generate, type Validator } from "./index.ts";

interface Group {
  readonly description: string;
  readonly schema: unknown;
  readonly tests: readonly { description: string; data: unknown; valid: boolean }[];
}

/** The name that the suite's schemas use for its remotes folder. Nothing listens there. */
const REMOTES_URL = "http://localhost:1234/";

const runners: Record<string, (code: Block<Validator>) => Validator> = {
  eval: (code) => run(code, { backend: "eval" }),
  closures: (code) => run(code, { backend: "closures" }),
  optimized: (code) => run(optimize(code), { backend: "eval" }),
};

function exit(message: string): never {
  console.error(`${message}\nUsage: npm run conformance -- DIR`);
  process.exit(2);
}

function readJsonFiles<T>(folder: string, recursive: boolean): [name: string, content: T][] {
  const names = existsSync(folder) ? readdirSync(folder, { recursive, encoding: "utf8" }) : [];
  return names
    .filter((name) => name.endsWith(".json"))
    .sort()
    .map((name) => {
      try {
        return [name.replaceAll(sep, "/"), JSON.parse(readFileSync(join(folder, name), "utf8"))];
      } catch (error) {
        return exit(`Cannot read ${join(folder, name)}: ${error}`);
      }
    });
}

/** What went wrong in each case of the group that fails. */
function failuresOf({ tests }: Group, compile: () => Validator): string[] {
  let validate: Validator | undefined;
  return tests.flatMap(({ description, data, valid }) => {
    try {
      validate ??= compile();
      if (validate(data) !== valid) return `${description}: expected ${valid}`;
      return valid === !validate.errors.length ? [] : `${description}: \`errors\` disagrees`;
    } catch (error) {
      return `${description}: ${error}`;
    }
  });
}

const argument = process.argv[2] ?? exit("Name the folder of the JSON Schema Test Suite.");
// npm runs scripts in the package's folder, and keeps the user's in INIT_CWD.
const suite = resolve(process.env.INIT_CWD ?? "", argument);
// The optional cases are in a folder below these.
const files = ["draft7", "tests/draft7"].flatMap((folder) =>
  readJsonFiles<Group[]>(join(suite, folder), false),
);
const total = files.flatMap(([, groups]) => groups.flatMap(({ tests }) => tests)).length;
if (!total) exit(`${suite} has no cases in draft7 or tests/draft7.`);
const remotes = Object.fromEntries(
  readJsonFiles(join(suite, "remotes"), true).map(([name, remote]) => [REMOTES_URL + name, remote]),
);

for (const [runner, runCode] of Object.entries(runners)) {
  for (const allErrors of [false, true]) {
    const failures = files.flatMap(([file, groups]) =>
      groups.flatMap((group) =>
        failuresOf(group, () => runCode(generate(group.schema, { remotes, allErrors }))).map(
          (failure) => `  ${file}: ${group.description}: ${failure}`,
        ),
      ),
    );
    const mode = allErrors ? "all errors" : "first error";
    console.log(`${runner}, ${mode}: ${total - failures.length} of ${total} pass`);
    for (const failure of failures) console.log(failure);
    if (failures.length) process.exitCode = 1;
  }
}
