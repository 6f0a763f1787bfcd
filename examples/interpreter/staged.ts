/** The staged interpreter, which is a compiler. Read it beside plain.ts. */
import { $, bracket, lambda, letIn, lift, recursive, type Code } from "staged-js";
import { extend, lookup, scopeOf, type Scope } from "./scope.ts";
import { definitionOf } from "./syntax.ts";
import type { Comparison, Definition, Expression, NumberFunction, Program } from "./syntax.ts";

/** Gives the code that stands for a function in a call. */
export type Functions = (name: string) => Code<NumberFunction>;

function evaluate(node: Expression, scope: Scope<Code<number>>, self: Functions): Code<number> {
  switch (node.kind) {
    case "number":
      return lift(node.value);
    case "variable":
      return lookup(scope, node.name);
    case "+":
      return bracket($(evaluate(node.left, scope, self)) + $(evaluate(node.right, scope, self)));
    case "-":
      return bracket($(evaluate(node.left, scope, self)) - $(evaluate(node.right, scope, self)));
    case "*":
      return bracket($(evaluate(node.left, scope, self)) * $(evaluate(node.right, scope, self)));
    case "/":
      return bracket($(evaluate(node.left, scope, self)) / $(evaluate(node.right, scope, self)));
    case "%":
      return bracket($(evaluate(node.left, scope, self)) % $(evaluate(node.right, scope, self)));
    case "if":
      return bracket(
        $(compare(node.test, scope, self))
          ? $(evaluate(node.yes, scope, self))
          : $(evaluate(node.no, scope, self)),
      );
    case "let":
      return letIn(evaluate(node.init, scope, self), (value) =>
        evaluate(node.body, extend(scope, node.name, value), self),
      );
    case "call":
      return bracket($(self(node.name))(...$(evaluateAll(node.args, scope, self))));
  }
}

const evaluateAll = (nodes: readonly Expression[], scope: Scope<Code<number>>, self: Functions) =>
  nodes.map((node) => evaluate(node, scope, self));

function compare(node: Comparison, scope: Scope<Code<number>>, self: Functions): Code<boolean> {
  const left = evaluate(node.left, scope, self);
  const right = evaluate(node.right, scope, self);
  return node.kind === "<" ? bracket($(left) < $(right)) : bracket($(left) === $(right));
}

export const stageFunction = ({ parameters, body }: Definition, self: Functions) =>
  lambda<number, number>(parameters.length, (args) =>
    evaluate(body, scopeOf(parameters, args), self),
  );

/** The code of the program's function of that name, and of the functions that it can reach. */
export const stage = (program: Program, name: string): Code<NumberFunction> =>
  recursive((callee: string, self: Functions) =>
    stageFunction(definitionOf(program, callee), self),
  )(name);
