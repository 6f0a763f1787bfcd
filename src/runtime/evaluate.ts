/** The eval back end: assembles the code, and gives the text to `Function`. */
import { assemble, type AssemblyOptions } from "./assemble.ts";
import { Trait } from "./format.ts";
import { tooDeep, tooLarge } from "./limits.ts";
import type { Fragment } from "./model.ts";
import { prepare } from "./prepare.ts";

/** Persisted objects are parameters, which V8 treats as constants. Past this many, they are elements. */
const MAX_PARAMETERS = 4096;

/** Source maps install themselves here, so that a bundle without them has none of their code. */
export const debugging: {
  textsOf?: AssemblyOptions["textsOf"];
  finish?: (source: string) => string;
} = {};

const refer: AssemblyOptions["refer"] = (_, name, index) =>
  index < MAX_PARAMETERS ? name : `(0,$0[${index}])`;

let programs = 0;

/** Below this length, the arrow stays as it is: a second parse costs little, and a second call more. */
const EAGER_LENGTH = 1000;

/**
 * Compiles the code without running it. Gives `undefined` if the host refuses to compile.
 *
 * Node 20 parses an arrow twice, and each function in the text adds to the cost. So a long arrow
 * is compiled as a `function`, behind an arrow from here that keeps it from being a constructor.
 * Residual code has no free `this` or `arguments` for the function to capture.
 */
export function compile(root: Fragment): (() => unknown) | undefined {
  const { definitions, body, references } = assemble(prepare(root, Trait.FLOATING), {
    refer,
    textsOf: debugging.textsOf,
  });
  const values = [...references.keys()];
  let parameters =
    [...references.values()].slice(0, MAX_PARAMETERS).join() +
    (values.length > MAX_PARAMETERS ? ",$0" : "");
  let source = root.traits & Trait.BLOCK ? body : `return(${body})`;
  const head =
    root.traits & Trait.FUNCTION &&
    body.length > EAGER_LENGTH &&
    /^\(?([\w$,]*)\)?=>(\{?)/.exec(body);
  const isWhole = head && !definitions && !parameters;
  if (head) {
    source = head[2] ? body.slice(head[0].length, -1) : "return " + body.slice(head[0].length);
    if (isWhole) parameters = head[1]!;
    else source = `return(function(${head[1]}){${source}})`;
  }
  source = '"use strict";' + definitions + source;
  // V8 shares the code of equal texts, and then the persisted objects are no longer constants in it.
  if (values.length) source += `/*${programs++}*/`;
  try {
    const program = Function(parameters, debugging.finish?.(source) ?? source);
    return () => {
      const result = isWhole ? program : program(...values.slice(0, MAX_PARAMETERS), values);
      return head
        ? Object.defineProperty((...args: unknown[]) => result(...args), "length", {
            value: result.length,
          })
        : result;
    };
  } catch (error) {
    // Hosts refuse with errors of all kinds, but these two come from the parser.
    const { name, message } = error as Error;
    if (name === "RangeError") throw tooDeep(root.template.data.place);
    if (name === "SyntaxError")
      throw /too many/i.test(message) ? tooLarge(root.template.data.place) : error;
  }
}
