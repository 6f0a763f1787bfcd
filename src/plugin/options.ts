/** What a build is closed to, besides the variables of the environment. */
const RESOURCES = [
  "clock",
  "randomness",
  "time-zone",
  "locale",
  "machine",
  "network",
  "processes",
  "writing",
] as const;

export type Resource = (typeof RESOURCES)[number];

export interface PluginOptions {
  /** Which forms of each bracket to emit. `"auto"`, the default, emits both. */
  readonly backend?: "auto" | "eval" | "closures";
  /** `"strict"` refuses generators that could let code out of the scope of its variables. */
  readonly separability?: "off" | "strict";

  /** Whether templates carry what `staged-js/flow` needs. True by default. */
  readonly summaries?: boolean;
  /** Whether code that `run` gives to eval has a source map. False by default. */
  readonly sourceMaps?: boolean;
  /** Whether `run.atBuild` passes its code through `optimize`. True by default. */
  readonly optimize?: boolean;
  /** How many milliseconds the generators of one file may run during the build. 10,000 by default. */
  readonly buildTimeout?: number;
  /** What generators may use on purpose, such as `"process.env.API_URL"` or `"clock"`. Nothing by default. */
  readonly buildMayUse?: readonly (Resource | `process.env.${string}`)[];
  /** The packages in node_modules whose calls of `run.atBuild` may run. None by default. */
  readonly trustedPackages?: readonly string[];
  /** Import prefixes and the absolute paths that they stand for, for build-time generators. */
  readonly alias?: Readonly<Record<string, string>>;
  /** The globals that another tool replaces, with the source of their values, for brackets and generators. */
  readonly define?: Readonly<Record<string, string>>;
  /** The packages whose functions are marked, so that `specialize` can unfold them. */
  readonly specialize?: readonly string[];
}

export interface Options extends Required<PluginOptions> {
  /** Only `staged-js build` sets it. The templates then go to the end of the file. */
  readonly library?: {
    /** Whether a plug that awaits or yields can fill every hole on closures. */
    readonly suspends: boolean;
  };
}

interface Rule<Value> {
  readonly fallback: Value;
  readonly expected: string;
  readonly accepts: (value: unknown) => boolean;
}

const list = (values: readonly unknown[]): string =>
  values.map((value) => JSON.stringify(value)).join(", ");

/** The first choice is the default. */
const oneOf = <const Value>(...choices: Value[]): Rule<Value> => ({
  fallback: choices[0]!,
  expected: `one of ${list(choices)}`,
  accepts: (value) => choices.includes(value as Value),
});

const areStrings = (values: unknown[]): boolean => values.every((item) => typeof item === "string");

const PACKAGE_NAMES: Rule<readonly string[]> = {
  fallback: [],
  expected: "an array of package names",
  accepts: (value) => Array.isArray(value) && areStrings(value),
};

const recordOf = (what: string): Rule<Readonly<Record<string, string>>> => ({
  fallback: {},
  expected: `an object whose values are ${what}`,
  accepts: (value) =>
    Object(value) === value && !Array.isArray(value) && areStrings(Object.values(value!)),
});

const RULES: { readonly [Name in keyof PluginOptions]-?: Rule<Options[Name]> } = {
  backend: oneOf("auto", "eval", "closures"),
  separability: oneOf("off", "strict"),

  summaries: oneOf(true, false),
  sourceMaps: oneOf(false, true),
  optimize: oneOf(true, false),
  buildTimeout: {
    fallback: 10_000,
    expected: "a positive number of milliseconds",
    accepts: (value) => typeof value === "number" && value > 0,
  },
  buildMayUse: {
    fallback: [],
    expected: `an array of ${list(RESOURCES)} or "process.env.NAME"`,
    accepts: (value) =>
      Array.isArray(value) &&
      value.every((item) => RESOURCES.includes(item) || /^process\.env\.[^*]+$/.test(item)),
  },
  trustedPackages: PACKAGE_NAMES,
  specialize: PACKAGE_NAMES,
  alias: recordOf("paths"),
  define: recordOf("the source of expressions"),
};

export function resolveOptions(given: PluginOptions = {}): Options {
  const options = Object.fromEntries(
    Object.entries(RULES).map(([name, { fallback }]) => [name, fallback]),
  );
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(RULES, name)) {
      throw new TypeError(
        `staged-js has no option "${name}". Its options are ${list(Object.keys(RULES))}.`,
      );
    }
    if (value === undefined) continue;
    const { accepts, expected } = RULES[name as keyof PluginOptions];
    if (!accepts(value)) {
      throw new TypeError(`The staged-js option "${name}" is ${expected}, not ${list([value])}.`);
    }
    options[name] = value;
  }
  return options as unknown as Options;
}
