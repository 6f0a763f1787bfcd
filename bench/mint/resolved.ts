/**
 * The example's interpreter as one would write it for speed, short of generating code. It looks up
 * each name once, as the generator does, and keeps variables on one stack. The dispatch remains.
 */
import { definitionOf, type Expression, type Program } from "../../examples/interpreter/index.ts";
import type { Comparison } from "../../examples/interpreter/syntax.ts";

/** All nodes have the same fields, so that V8 sees one shape. */
interface Node {
  readonly kind: (Expression | Comparison)["kind"];
  /** A number's value, or the place of a variable in its function's frame. */
  readonly value: number;
  readonly parts: readonly Node[];
  readonly callee: Callee | undefined;
}

/** The body is filled in later, since it may call the function itself. */
interface Callee {
  body: Node | undefined;
}

function resolve(program: Program, entry: string): Node {
  const callees = new Map<string, Callee>();

  function calleeOf(name: string): Callee {
    const known = callees.get(name);
    if (known) return known;
    const callee: Callee = { body: undefined };
    callees.set(name, callee);
    const { parameters, body } = definitionOf(program, name);
    callee.body = nodeOf(body, parameters);
    return callee;
  }

  /** `frame` names what is on the stack. An argument that waits for its call has no name. */
  function nodeOf(source: Expression | Comparison, frame: readonly (string | null)[]): Node {
    const node = (parts: Node[], value = 0, callee?: Callee): Node => ({
      kind: source.kind,
      value,
      parts,
      callee,
    });
    switch (source.kind) {
      case "number":
        return node([], source.value);
      case "variable":
        return node([], frame.lastIndexOf(source.name));
      case "if":
        return node([source.test, source.yes, source.no].map((part) => nodeOf(part, frame)));
      case "let":
        return node([nodeOf(source.init, frame), nodeOf(source.body, [...frame, source.name])]);
      case "call": {
        const args = source.args.map((arg, index) =>
          nodeOf(arg, [...frame, ...Array<null>(index).fill(null)]),
        );
        return node(args, 0, calleeOf(source.name));
      }
      default:
        return node([nodeOf(source.left, frame), nodeOf(source.right, frame)]);
    }
  }

  return calleeOf(entry).body!;
}

const stack: number[] = [];

/** The current frame starts at `base`, and ends before `top`. */
function evaluate(node: Node, base: number, top: number): number {
  const { parts } = node;
  switch (node.kind) {
    case "number":
      return node.value;
    case "variable":
      return stack[base + node.value]!;
    case "if":
      return evaluate(parts[evaluate(parts[0]!, base, top) ? 1 : 2]!, base, top);
    case "let":
      stack[top] = evaluate(parts[0]!, base, top);
      return evaluate(parts[1]!, base, top + 1);
    case "call":
      for (let index = 0; index < parts.length; index++)
        stack[top + index] = evaluate(parts[index]!, base, top + index);
      return evaluate(node.callee!.body!, top, top + parts.length);
  }
  const left = evaluate(parts[0]!, base, top);
  const right = evaluate(parts[1]!, base, top);
  switch (node.kind) {
    case "+":
      return left + right;
    case "-":
      return left - right;
    case "*":
      return left * right;
    case "/":
      return left / right;
    case "%":
      return left % right;
    case "<":
      return left < right ? 1 : 0;
    case "=":
      return left === right ? 1 : 0;
  }
}

/** The program's function of that name, which must take one argument. */
export function interpretResolved(program: Program, name: string): (argument: number) => number {
  const body = resolve(program, name);
  return (argument) => {
    stack[0] = argument;
    return evaluate(body, 0, 1);
  };
}
