import { StagingError } from "./errors.ts";
import { Trait } from "./format.ts";
import type { Activation, Fragment, Template } from "./model.ts";
import { show } from "./show.ts";

/**
 * JSON cannot forge a symbol, and a second copy of the runtime finds the same one. The number
 * stands for the layout of fragments and templates, which the copies share.
 */
export const BRAND = Symbol.for("staged-js.fragment.1");

/** What `console.log` and `JSON.stringify` make of it is its source. */
export class CodeValue implements Fragment {
  declare readonly template: Template;
  declare args: unknown[];
  declare traits: Trait.Type;
  declare size: number;
  declare depth: number;
  declare locals: number;
  declare identity: Fragment;
  declare activation: Activation | undefined;

  constructor(template: Template, args: unknown[]) {
    this.template = template;
    this.args = args;
    this.traits = template.traits;
    this.size = template.size;
    this.depth = 0;
    this.locals = template.locals;
    this.identity = this;
    this.activation = undefined;
  }

  [BRAND](): void {}

  [Symbol.for("nodejs.util.inspect.custom")](): string {
    return show(this);
  }

  /** `code * 2` and `code < 1` would be `NaN` and false, and `code + 1` a string. */
  valueOf(): never {
    throw new StagingError(
      "missing-escape",
      "Code is used as a number or an operand. Splice it in a bracket, as in bracket($(code) + 1), or print it with show(code)",
      this.template.data.place,
    );
  }

  toJSON(): string {
    return show(this);
  }
}

export const isFragment = (value: unknown): value is Fragment =>
  value instanceof CodeValue || (value as Partial<CodeValue> | undefined)?.[BRAND] !== undefined;
