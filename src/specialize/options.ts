export interface SpecializeOptions {
  /** Tests at every call that the early data is as it was. It is slow, and meant for tests. */
  readonly checked?: boolean;
  /** How many steps it may take, each about one operator or statement. 10,000,000 by default. */
  readonly maxSteps?: number;
  /** How many operations the residual code may have. 200,000 by default. */
  readonly maxSize?: number;
}

const DEFAULTS: Required<SpecializeOptions> = { checked: false, maxSteps: 1e7, maxSize: 2e5 };

export function resolveOptions(given: SpecializeOptions = {}): Required<SpecializeOptions> {
  const options: Record<string, unknown> = { ...DEFAULTS };
  for (const [name, value] of Object.entries(given) as [string, unknown][]) {
    if (!Object.hasOwn(DEFAULTS, name))
      throw new TypeError(
        `specialize has no option "${name}". Its options are ${Object.keys(DEFAULTS).join(", ")}.`,
      );
    const isFlag = name === "checked";
    if (
      value !== undefined &&
      (isFlag ? typeof value !== "boolean" : !(typeof value === "number" && value > 0))
    )
      throw new TypeError(
        `The option "${name}" of specialize is ${isFlag ? "true or false" : "a positive number"}, not ${String(value)}.`,
      );
    options[name] = value ?? options[name];
  }
  return options as Required<SpecializeOptions>;
}
