import { resolve } from "node:path";
import { parseArgs } from "node:util";
import { resolveOptions, type Options, type PluginOptions } from "../../plugin/options.ts";

export const HELP = `Usage: staged-js compile FILE [-o OUTPUT] [options]
       staged-js build FOLDER -o FOLDER [options]
       staged-js expand FILE [--tree] [options]
       staged-js check FILE_OR_FOLDER... [--json] [--fail-on-warnings] [--separability off]

Commands:
  build     Compile a library for publishing, with the parts of the runtime that it uses
  compile   Write a module in which each exported code value is its residual value
  expand    Print the plugin's output, or with --tree the tree of each bracket
  check     List the build errors, the leaks of code and the warnings, and run nothing

Options of build:
  -o, --output FOLDER    Where to write
  -w, --watch            Build again when anything that was read changes
      --check            Write nothing, and fail if the output is out of date
      --import-runtime   Import staged-js, instead of writing its runtime into the output
      --keep-all         Keep what only other people's code could need of the brackets

Options of compile:
  -o, --output FILE      The module to write, with a .d.ts beside it (default: print it)
      --format esm|cjs   (default: by the output's extension, then its package's type)
      --source-map       Write a source map too
  -w, --watch            Compile again when anything that was read changes
      --check            Write nothing, and fail if the output is out of date

Options of build, compile and expand:
      --backend auto|eval|closures      The forms of the brackets that remain
      --separability off|strict         Refuse generators that could leak code
      --specialize PACKAGE              Mark its functions; give it once for each package
      --no-optimize                     Leave the residual code as it was generated
      --build-timeout MS                The generators' time limit (default: 10000)
      --build-may-use NAME              Let generators use it, as in clock or process.env.API_URL

  -h, --help             Print this text
  -v, --version          Print the version

Exit status: 0 for success, 1 for a failure or a problem found, 2 for a wrong command line.
`;

export class UsageError extends Error {}

export interface Expand {
  readonly input: string;
  readonly options: Options;
}

type Mode = "write" | "watch" | "check";

export interface Build extends Expand {
  readonly output: string;
  readonly importsRuntime: boolean;
  readonly keepsAll: boolean;
  readonly mode: Mode;
}

export interface Compile extends Expand {
  readonly output: string | undefined;
  readonly format: "esm" | "cjs" | undefined;
  readonly withMap: boolean;
  readonly mode: Mode;
}

export type Command =
  | { readonly name: "help" }
  | { readonly name: "version" }
  | ({ readonly name: "expand"; readonly asTrees: boolean } & Expand)
  | ({ readonly name: "build" } & Build)
  | ({ readonly name: "compile" } & Compile)
  | {
      readonly name: "check";
      files: string[];
      json: boolean;
      failsOnWarnings: boolean;
      options: PluginOptions;
    };

const FLAGS = {
  output: { type: "string", short: "o" },
  format: { type: "string" },
  "source-map": { type: "boolean" },
  watch: { type: "boolean", short: "w" },
  check: { type: "boolean" },
  "import-runtime": { type: "boolean" },
  "keep-all": { type: "boolean" },
  json: { type: "boolean" },
  "fail-on-warnings": { type: "boolean" },
  tree: { type: "boolean" },
  backend: { type: "string" },
  separability: { type: "string" },
  specialize: { type: "string", multiple: true },
  "no-optimize": { type: "boolean" },
  "build-timeout": { type: "string" },
  "build-may-use": { type: "string", multiple: true },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const PLUGIN_FLAGS = [
  "backend",
  "separability",
  "specialize",
  "no-optimize",
  "build-timeout",
  "build-may-use",
];

const FLAGS_OF = new Map([
  ["build", [...PLUGIN_FLAGS, "output", "watch", "check", "import-runtime", "keep-all"]],
  ["compile", [...PLUGIN_FLAGS, "output", "format", "source-map", "watch", "check"]],
  ["expand", [...PLUGIN_FLAGS, "tree"]],
  ["check", ["separability", "json", "fail-on-warnings"]],
]);

function refuse(message: string): never {
  throw new UsageError(message);
}

function asUsage<Result>(parse: () => Result): Result {
  try {
    return parse();
  } catch (error) {
    return refuse((error as Error).message.replace(/\. To specify a positional.*/s, "."));
  }
}

export function parseCommand(args: string[]): Command {
  const { values, positionals } = asUsage(() =>
    parseArgs({ args, options: FLAGS, allowPositionals: true }),
  );
  const [name, ...files] = positionals;
  if (values.help || name === "help") return { name: "help" };
  if (values.version) return { name: "version" };
  if (name === undefined) refuse("Give a command: build, compile, expand or check.");
  const flags = FLAGS_OF.get(name) ?? refuse(`There is no command "${name}".`);
  for (const flag of Object.keys(values))
    if (!flags.includes(flag)) refuse(`${name} has no option --${flag}.`);
  const operand = name === "build" ? "folder" : "file";
  if (!files.length) refuse(`${name} needs a ${operand}.`);

  const { backend, separability, "build-timeout": timeout, output, format, watch, check } = values;
  const buildTimeout = timeout === undefined ? undefined : Number(timeout) || timeout;
  const given = {
    backend,
    separability,
    buildTimeout,
    buildMayUse: values["build-may-use"],
    specialize: values.specialize,
    optimize: !values["no-optimize"],
  } as PluginOptions;
  const options = asUsage(() => resolveOptions(given));
  if (name === "check")
    return {
      name,
      files,
      json: values.json ?? false,
      failsOnWarnings: values["fail-on-warnings"] ?? false,
      options: given,
    };
  if (files.length > 1) refuse(`${name} takes one ${operand}.`);
  const input = resolve(files[0]!);
  if (name === "expand") return { name, input, options, asTrees: values.tree ?? false };

  if (watch && check) refuse("--watch and --check exclude each other.");
  const mode = watch ? "watch" : check ? "check" : "write";
  if (name === "build")
    return {
      name,
      input,
      options,
      output: resolve(output || refuse("build needs an output: add -o FOLDER.")),
      importsRuntime: values["import-runtime"] ?? false,
      keepsAll: values["keep-all"] ?? false,
      mode,
    };

  if (format !== undefined && format !== "esm" && format !== "cjs")
    refuse("--format is esm or cjs.");
  for (const flag of ["watch", "check", "source-map"] as const)
    if (values[flag] && !output) refuse(`--${flag} needs an output: add -o FILE.`);
  if (output !== undefined && !/\.[cm]?jsx?$/.test(output))
    refuse("The output's name must end in .js, .mjs, .cjs or .jsx.");
  if (output?.endsWith(format === "esm" ? ".cjs" : ".mjs") && format)
    refuse(`--format ${format} does not fit the output's extension.`);
  return {
    name: "compile",
    input,
    options,
    output: output && resolve(output),
    format,
    withMap: values["source-map"] ?? false,
    mode,
  };
}
