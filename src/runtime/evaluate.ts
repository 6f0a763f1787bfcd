/** The eval back end: assembles the code, and gives the text to `Function`. */
import { assemble, type Assembly, type AssemblyOptions } from "./assemble.ts";
import { Trait } from "./format.ts";
import { tooDeep, tooLarge } from "./limits.ts";
import type { Fragment } from "./model.ts";
import { prepare } from "./prepare.ts";
import { compileRepeatable, type Program } from "./repeats.ts";

/** Persisted objects are parameters, which V8 treats as constants. Past this many, they are elements. */
const MAX_PARAMETERS = 4096;

/** Source maps install themselves here, so that a bundle without them has none of their code. */
export const debugging: {
  textsOf?: AssemblyOptions["textsOf"];
  finish?: (source: string) => string;
} = {};

const refer: AssemblyOptions["refer"] = (_, name, index) =>
  index < MAX_PARAMETERS ? name : `(0,$0[${index}])`;

function toProgram(source: string, references: Assembly["references"]): Program {
  const names = Array.from(references.values());
  return Function(
    names.slice(0, MAX_PARAMETERS) + (names.length > MAX_PARAMETERS ? ",$0" : ""),
    debugging.finish?.(source) ?? source,
  ) as Program;
}

/** Compiles the code without running it. Gives `undefined` if the host refuses to compile. */
export function compile(root: Fragment): (() => unknown) | undefined {
  const { definitions, body, references } = assemble(prepare(root, Trait.FLOATING), {
    refer,
    textsOf: debugging.textsOf,
  });
  const values = Array.from(references.keys());
  // The parentheses tell V8 to compile a function at once, and so to parse it only once.
  const result = root.traits & Trait.BLOCK ? body : `return(${body})`;
  const source = '"use strict";' + definitions + result;
  try {
    const create = (text: string): Program => toProgram(text, references);
    const program = values.length ? compileRepeatable(source, create) : create(source);
    const args =
      values.length > MAX_PARAMETERS ? [...values.slice(0, MAX_PARAMETERS), values] : values;
    return () => program(...args);
  } catch (error) {
    // Hosts refuse with errors of all kinds, but these two come from the parser.
    const { name, message } = error as Error;
    if (name === "RangeError") throw tooDeep(root.template.data.place);
    if (name === "SyntaxError")
      throw /too many/i.test(message) ? tooLarge(root.template.data.place) : error;
  }
}
