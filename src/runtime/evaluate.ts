/** The eval back end: assembles the code, and gives the text to `Function`. */
import { assemble, type AssemblyOptions } from "./assemble.ts";
import { BLOCK, FUNCTION } from "./format.ts";
import type { Fragment } from "./fragment.ts";
import { tooDeep, tooLarge } from "./limits.ts";
import { prepare } from "./prepare.ts";
import { FLOATING } from "./template.ts";

/** Persisted objects are parameters, which V8 treats as constants. Past this many, they are elements. */
const MAX_PARAMETERS = 4096;

/** Source maps install themselves here, so that a bundle without them has none of their code. */
export const debugging: {
  textsOf?: AssemblyOptions["textsOf"];
  finish?: (source: string) => string;
} = {};

const refer: AssemblyOptions["refer"] = (_, name, index) =>
  index < MAX_PARAMETERS ? name : `(0,$0[${index}])`;

/** Below this length, a second parse costs less than the forwarding arrow. */
const EAGER_LENGTH = 1000;

/**
 * V8 parses a parenthesized `function` once, but on Node 20 an arrow twice. So a long arrow becomes
 * a function, behind a short arrow that keeps it from being a constructor. Residual code has no
 * free `this` or `arguments` for the function to capture.
 */
function parseOnce(source: string): string {
  const head = source.length > EAGER_LENGTH && /^\(?([\w$,]*)\)?=>(\{?)/.exec(source);
  if (!head) return source;
  const [{ length }, parameters, brace] = head;
  const body = source.slice(length);
  return `($0=>(${parameters})=>$0(${parameters}))((function(${parameters}){${brace ? body : `return ${body}}`}))`;
}

/** Compiles the code without running it. Gives `undefined` if the host refuses to compile. */
export function compile(root: Fragment): (() => unknown) | undefined {
  const { definitions, body, references } = assemble(prepare(root, FLOATING), {
    refer,
    textsOf: debugging.textsOf,
  });
  const result =
    root.traits & BLOCK ? body : `return(${root.traits & FUNCTION ? parseOnce(body) : body})`;
  const values: unknown[] = [];
  let parameters = "";
  references.forEach((name, value) => {
    if (values.push(value) <= MAX_PARAMETERS) parameters += name + ",";
  });
  if (values.length > MAX_PARAMETERS) parameters += "$0";
  const source = `"use strict";${definitions}${result}`;
  try {
    const program = Function(parameters, debugging.finish?.(source) ?? source);
    return () => program(...values.slice(0, MAX_PARAMETERS), values);
  } catch (error) {
    // Hosts refuse with errors of all kinds, but these two come from the parser.
    const { name, message } = error as Error;
    if (name === "RangeError") throw tooDeep(root.template.data.place);
    if (name === "SyntaxError")
      throw /too many/i.test(message) ? tooLarge(root.template.data.place) : error;
  }
}
