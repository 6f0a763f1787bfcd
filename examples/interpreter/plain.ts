/** The plain interpreter. Read it beside staged.ts. */
"use specialize";

import { extend, lookup, scopeOf, type Scope } from "./scope.ts";
import { definitionOf } from "./syntax.ts";
import type { Comparison, Expression, NumberFunction, Program } from "./syntax.ts";

function evaluate(node: Expression, scope: Scope<number>, program: Program): number {
  switch (node.kind) {
    case "number":
      return node.value;
    case "variable":
      return lookup(scope, node.name);
    case "+":
      return evaluate(node.left, scope, program) + evaluate(node.right, scope, program);
    case "-":
      return evaluate(node.left, scope, program) - evaluate(node.right, scope, program);
    case "*":
      return evaluate(node.left, scope, program) * evaluate(node.right, scope, program);
    case "/":
      return evaluate(node.left, scope, program) / evaluate(node.right, scope, program);
    case "%":
      return evaluate(node.left, scope, program) % evaluate(node.right, scope, program);
    case "if":
      return compare(node.test, scope, program)
        ? evaluate(node.yes, scope, program)
        : evaluate(node.no, scope, program);
    case "let": {
      const value = evaluate(node.init, scope, program);
      return evaluate(node.body, extend(scope, node.name, value), program);
    }
    case "call":
      return apply(node.name, evaluateAll(node.args, scope, program), program);
  }
}

const evaluateAll = (nodes: readonly Expression[], scope: Scope<number>, program: Program) =>
  nodes.map((node) => evaluate(node, scope, program));

function compare(node: Comparison, scope: Scope<number>, program: Program): boolean {
  const left = evaluate(node.left, scope, program);
  const right = evaluate(node.right, scope, program);
  return node.kind === "<" ? left < right : left === right;
}

function apply(name: string, args: number[], program: Program): number {
  const { parameters, body } = definitionOf(program, name);
  return evaluate(body, scopeOf(parameters, args), program);
}

/** The program's function of that name, which walks the syntax tree at every call. */
export const interpret =
  (program: Program, name: string): NumberFunction =>
  (...args) =>
    apply(name, args, program);
