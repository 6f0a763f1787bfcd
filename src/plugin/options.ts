export interface PluginOptions {
  /** Which forms of each bracket to emit. `"auto"`, the default, emits both. */
  readonly backend?: "auto" | "eval" | "closures";
  /** `"strict"` refuses generators that could let code out of the scope of its variables. */
  readonly separability?: "off" | "strict";
  /** Whether templates carry what `staged-js/flow` needs. True by default. */
  readonly summaries?: boolean;
  /** Whether code that `run` gives to eval has a source map. False by default. */
  readonly sourceMaps?: boolean;
}

export type Options = Required<PluginOptions>;

/** The first of each is its default. */
const CHOICES: { readonly [Name in keyof Options]: readonly Options[Name][] } = {
  backend: ["auto", "eval", "closures"],
  separability: ["off", "strict"],
  summaries: [true, false],
  sourceMaps: [false, true],
};

const list = (values: readonly unknown[]): string =>
  values.map((value) => JSON.stringify(value)).join(", ");

export function resolveOptions(given: PluginOptions = {}): Options {
  const options = Object.fromEntries(
    Object.entries(CHOICES).map(([name, choices]) => [name, choices[0]]),
  );
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(CHOICES, name)) {
      throw new TypeError(
        `staged-js has no option "${name}". Its options are ${list(Object.keys(CHOICES))}.`,
      );
    }
    if (value === undefined) continue;
    const choices: readonly unknown[] = CHOICES[name as keyof Options];
    if (!choices.includes(value)) {
      throw new TypeError(
        `The staged-js option "${name}" is one of ${list(choices)}, not ${list([value])}.`,
      );
    }
    options[name] = value;
  }
  return options as Options;
}
