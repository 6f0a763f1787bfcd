export interface SpecializeOptions {
  /** Lists of arguments. Only the paths that they take are compiled; on others the original runs. */
  readonly examples?: readonly (readonly unknown[])[];
  /** How many steps it may take, each about one operator or statement. 10,000,000 by default. */
  readonly maxSteps?: number;
  /** How many operations and guards the residual code may have. 200,000 by default. */
  readonly maxSize?: number;
  /** Makes it an error if a call of marked code stays, an example exits, or nothing unfolds. */
  readonly strict?: boolean;
}

const DEFAULTS: Required<SpecializeOptions> = {
  examples: [],
  maxSteps: 1e7,
  maxSize: 2e5,
  strict: false,
};

/** What the option should be, unless it is that. */
function findFault(name: string, value: unknown): string | undefined {
  if (name === "strict") return typeof value === "boolean" ? undefined : "true or false";
  if (name !== "examples")
    return typeof value === "number" && value > 0
      ? undefined
      : `a positive number, not ${String(value)}`;
  return Array.isArray(value) && Array.from(value).every(Array.isArray)
    ? undefined
    : "an array of argument lists, such as [[first], [second]] for two calls";
}

export function resolveOptions(given: SpecializeOptions = {}): Required<SpecializeOptions> {
  const options: Record<string, unknown> = { ...DEFAULTS };
  for (const [name, value] of Object.entries(given) as [string, unknown][]) {
    if (!Object.hasOwn(DEFAULTS, name))
      throw new TypeError(
        `specialize has no option "${name}". Its options are ${Object.keys(DEFAULTS).join(", ")}.`,
      );
    const fault = value === undefined ? undefined : findFault(name, value);
    if (fault) throw new TypeError(`The option "${name}" of specialize is ${fault}.`);
    options[name] = value ?? options[name];
  }
  return options as Required<SpecializeOptions>;
}
