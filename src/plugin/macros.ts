/** The form of each macro, and what its call becomes. */
import * as t from "@babel/types";
import type { MacroCall } from "./macro-call.ts";
import { quoteDeclarations } from "./open/declarations.ts";
import { isEnvironment, supplying } from "./open/fragments.ts";
import { quoteMembers, spliceMembers } from "./open/members.ts";
import { arrow } from "./syntax/build.ts";
import type { Bracket, Escape, Node } from "./syntax/nodes.ts";
import { quotedFunction, quotedStatements } from "./syntax/shapes.ts";
import { become } from "./syntax/walk.ts";

interface Macro {
  readonly usage: string;
  readonly arity: readonly number[];
  /** Gives false if the call does not have the macro's form. */
  readonly expand: (macroCall: MacroCall, ...args: t.Expression[]) => boolean;
}

function quote({ call, brackets }: MacroCall, body: Bracket["body"]): true {
  become(call, { type: "Bracket", body });
  brackets.push(call as Bracket);
  return true;
}

function splice(node: Node, argument: t.Expression, isPlace = false): true {
  become(node, { type: "Escape", argument, isPlace });
  return true;
}

function quoteOpen(
  macroCall: MacroCall,
  parameters: t.Function["params"],
  body: Bracket["body"],
): boolean {
  const [environment, ...extra] = parameters;
  if (!environment || extra.length || !isEnvironment(environment)) return false;
  macroCall.opened.push(macroCall.call as Bracket);
  return quote(macroCall, arrow([environment], body));
}

const jump = (keyword: "break" | "continue"): Macro => ({
  usage: `bracket.${keyword}() or bracket.${keyword}("label")`,
  arity: [0, 1],
  expand(macroCall, label?: t.Expression) {
    if (label && label.type !== "StringLiteral") return false;
    const statement = keyword === "break" ? t.breakStatement() : t.continueStatement();
    macroCall.jumps.push({ bracket: macroCall.call as Bracket, statement, label: label?.value });
    return quote(macroCall, t.blockStatement([statement]));
  },
});

export const MACROS: Record<string, Macro> = {
  bracket: { usage: "bracket(expression)", arity: [1], expand: quote },
  "bracket.block": {
    usage:
      "bracket.block(() => { … }), or with variables for the splice to supply, bracket.block(({ a, b }) => { … })",
    arity: [1],
    expand(macroCall, argument) {
      const quoted = quotedFunction(argument);
      if (!quoted) return false;
      const body = quotedStatements(quoted);
      return quoted.params.length
        ? quoteOpen(macroCall, quoted.params, body)
        : quote(macroCall, body);
    },
  },
  "bracket.open": {
    usage: "bracket.open(({ a, b }) => expression)",
    arity: [1],
    expand(macroCall, argument) {
      const quoted = quotedFunction(argument);
      return (
        quoted !== undefined &&
        !quoted.async &&
        quoted.body.type !== "BlockStatement" &&
        quoteOpen(macroCall, quoted.params, quoted.body)
      );
    },
  },
  "bracket.break": jump("break"),
  "bracket.continue": jump("continue"),
  "bracket.declare": {
    usage:
      "bracket.declare(() => { …; return { a, b }; }), where a and b are variables and there is no other `return`",
    arity: [1],
    expand: quoteDeclarations,
  },
  "bracket.members": {
    usage:
      "bracket.members(class { … }), with public fields and methods alone: no name, base, constructor, static block or `super`",
    arity: [1],
    expand: quoteMembers,
  },
  escape: {
    usage:
      "escape(code), or for open code, escape(code, object) or escape(code, { ...object, a, b: c.d }), with variables and properties alone",
    arity: [1, 2],
    expand(macroCall, code, variables?: t.Expression) {
      const argument = variables ? supplying(macroCall, code, variables) : code;
      return argument !== undefined && splice(macroCall.call, argument);
    },
  },
  "escape.ref": {
    usage: "escape.ref(code).value",
    arity: [1],
    expand: ({ valueAccess }, code) => valueAccess !== undefined && splice(valueAccess, code, true),
  },
  "escape.declare": {
    usage: "let { a, b } = escape.declare(declarations)",
    arity: [1],
    expand({ call, declared }, declarations) {
      declared.push(call as Escape);
      return splice(call, declarations);
    },
  },
  "escape.members": {
    usage:
      "class Name extends escape.members(members) { … } or escape.members(members, Base), in a class that has a name",
    arity: [1, 2],
    expand: spliceMembers,
  },
};
