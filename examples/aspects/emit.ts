/**
 * Writes woven terms as JavaScript.
 *
 * The scopes that are running are a second argument of each function, as in the paper's reader monad. So
 * a thunk keeps those of its own place. Where no guard is left, that argument is left out.
 */
import { $, bracket, letIn, lift, recursive, type Code } from "staged-js";
import type { Decisions } from "./guards.ts";
import { PRIMITIVES, type Value } from "./primitives.ts";
import { lazy, toArray, toText } from "./runtime.ts";
import type { Binder, Guard, Scopes, Term } from "./terms.ts";
import { printer, resolve, type Type } from "./types.ts";

interface Context {
  /** The code of each variable's thunk. */
  readonly thunks: ReadonlyMap<Binder, Value>;
  readonly running: Code<Scopes>;
  readonly globalOf: (binder: Binder) => Value;
  readonly write: Value;
  readonly decisions: Decisions;
  /** The scopes that some guard still tests. */
  readonly tested: Scopes;
}

/** A guard in a function that nothing calls has no decision. */
const optionsOf = (guard: Guard, { decisions }: Context): readonly Scopes[] =>
  decisions.get(guard) ?? [];

function decided(term: Term, context: Context): Term {
  if (term.kind !== "guard") return term;
  const options = optionsOf(term, context);
  return options.includes(0) ? term.yes : options.length ? term : term.no;
}

const isFunction = ({ term }: Binder): boolean => term?.kind === "lambda";

function thunkOf(term: Term, context: Context, isShared = true): Value {
  if (term.kind === "variable" && term.binder.isShared && !isFunction(term.binder))
    return context.thunks.get(term.binder) ?? context.globalOf(term.binder);
  const isValue =
    term.kind === "variable" ? isFunction(term.binder) : /^(constant|lambda)$/.test(term.kind);
  const thunk = bracket(() => $(valueOf(term, context)));
  return isValue || !isShared ? thunk : bracket(lazy($(thunk)));
}

const binding = (context: Context, binder: Binder, thunk: Value): Context => ({
  ...context,
  thunks: new Map(context.thunks).set(binder, thunk),
});

function emitCall(callee: Term, argument: Term, context: Context): Value {
  if (callee.kind !== "lambda") {
    const args = [thunkOf(argument, context), ...(context.tested ? [context.running] : [])];
    return bracket($(valueOf(callee, context))(...$(args)));
  }
  const { parameter, body } = callee;
  if (body.kind === "variable" && body.binder === parameter) return valueOf(argument, context);
  const thunk = thunkOf(argument, context, parameter.isShared);
  const inside = (code: Value): Value => valueOf(body, binding(context, parameter, code));
  return argument.kind === "variable" && argument.binder.isShared
    ? inside(thunk)
    : letIn(thunk, inside);
}

function valueOf(term: Term, context: Context): Value {
  const { running, tested } = context;
  switch (term.kind) {
    case "constant":
      return lift(term.value);
    case "variable": {
      const code = context.thunks.get(term.binder) ?? context.globalOf(term.binder);
      return isFunction(term.binder) ? code : bracket($(code)());
    }
    case "lambda": {
      const body = (x: Value, scopes = running): Value =>
        valueOf(term.body, { ...binding(context, term.parameter, x), running: scopes });
      return tested
        ? bracket((x: unknown, scopes: Scopes) => $(body(bracket(x), bracket(scopes))))
        : bracket((x: unknown) => $(body(bracket(x))));
    }
    case "apply":
      return emitCall(decided(term.callee, context), term.argument, context);
    case "primitive": {
      const { isLazy, emit } = PRIMITIVES.get(term.name)!;
      const operands = term.operands.map((each) =>
        isLazy ? thunkOf(each, context) : valueOf(each, context),
      );
      return emit(operands, context.write);
    }
    case "enter": {
      const scopes = term.scopes & tested;
      return valueOf(
        term.body,
        scopes ? { ...context, running: bracket($(running) | scopes) } : context,
      );
    }
    case "guard": {
      const test = optionsOf(term, context)
        .map((scopes) => bracket(($(running) & scopes) === scopes))
        .reduce((a, b) => bracket($(a) || $(b)));
      return bracket($(test) ? $(valueOf(term.yes, context)) : $(valueOf(term.no, context)));
    }
  }
}

/** Evaluates all of a result, from left to right. Its type says how, so no value is looked at for that. */
function toJavaScript(value: Value, type: Type): Value {
  const found = resolve(type);
  if ("level" in found || !found.parts.length) return value;
  if (found.name === "->") return bracket(($(value), "<function>"));
  if (printer()(found) === "[Char]") return bracket(toText($(value)));
  if (found.name === "[]")
    return bracket(toArray($(value), (item) => $(toJavaScript(bracket(item), found.parts[0]!))));
  return letIn(value, (tuple) =>
    bracket($(found.parts.map((part, at) => toJavaScript(bracket($(tuple)[at]()), part)))),
  );
}

export type Compiled = (write: (text: string) => void) => unknown;

export function emit(main: Term, type: Type, decisions: Decisions): Code<Compiled> {
  const open = [...decisions.values()].filter((options) => !options.includes(0));
  const tested = open.flat().reduce((all, scopes) => all | scopes, 0);

  function emitProgram(write: Value): Value {
    const atTop = (globalOf: Context["globalOf"]): Context => ({
      thunks: new Map(),
      running: bracket(0),
      globalOf,
      write,
      decisions,
      tested,
    });
    const globalOf = recursive(
      (binder: Binder, self: Context["globalOf"]): Value =>
        isFunction(binder)
          ? valueOf(binder.term!, atTop(self))
          : thunkOf(binder.term!, atTop(self), binder.isShared),
      { name: ({ name }) => name },
    );
    return toJavaScript(valueOf(main, atTop(globalOf)), type);
  }
  return bracket((write) => $(emitProgram(bracket(write))));
}
