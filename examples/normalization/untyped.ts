/**
 * Mogensen's normalization of untyped terms. With no type to say when to stop expanding, `reify`
 * stops at the functions that `reflect` made. He labels those functions; here a table knows them.
 */
import type { Code } from "staged-js";
import { arrow, type Type } from "./types.ts";

/** A term of the pure lambda calculus. */
export type Term = (argument: Term) => Term;

const reflected = new WeakMap<Term, Code<Term>>();

export const untyped: Type<Term, Term> = {
  reify: (term) => reflected.get(term) ?? expanded.reify(term),
  reflect(variable) {
    const term = expanded.reflect(variable);
    /** @inseparable Only the term leads to the entry, and the term holds the variable anyway. */
    reflected.set(term, variable);
    return term;
  },
};

const expanded = arrow([untyped], untyped);
