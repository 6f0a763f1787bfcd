import type { Activation } from "./activation.ts";
import { show } from "./show.ts";
import type { Template } from "./template.ts";

/**
 * JSON cannot forge a symbol, and a second copy of the runtime finds the same one. The number
 * stands for the layout of fragments and templates, which the copies share.
 */
const BRAND = Symbol.for("staged-js.fragment.1");

/** A code value: a template, and the plugs, persisted values and binders that fill its slots. */
export class Fragment {
  declare readonly template: Template;
  declare args: unknown[];
  /** The template's traits, and those inherited from the plugs. */
  declare traits: number;
  declare size: number;
  declare depth: number;
  /** How many variables it adds to the function that it lands in. */
  declare locals: number;
  /** The fragment that its variables refer to: itself, or the one that it is a copy of. */
  declare identity: Fragment;
  /** Set while a back end is inside this fragment. */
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

  toJSON(): string {
    return show(this);
  }
}

export const isFragment = (value: unknown): value is Fragment =>
  value instanceof Fragment || (value as Partial<Fragment> | undefined)?.[BRAND] !== undefined;
