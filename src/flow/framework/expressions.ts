/** The expressions that can be available or busy: operators over variables and primitives. */
import { literal as literalText } from "../../runtime/literal.ts";
import { keyAt, keyIn, valueAt } from "../../tree/instances.ts";
import { isOperation, isPrimitive, textOf, type Node } from "../../tree/nodes.ts";
import type { Reader, Writer } from "../../tree/packing.ts";
import { throughHoles, type Instance } from "./program.ts";

/** A sum of n terms has n subexpressions, so without a limit on depth it would cost n². */
const MAX_DEPTH = 12;

/** Equal expressions are one object. */
export interface Expression {
  readonly id: number;
  /** An operator, or the text of a literal. A variable has none. */
  readonly text: string;
  readonly operands: readonly Expression[];
  readonly variables: readonly number[];
}

export class Expressions {
  private known: Map<string, Expression> | undefined = undefined;

  private intern(text: string, operands: Expression[], variable?: number): Expression {
    const name = `${variable ?? operands.map(({ id }) => id).join()} ${text}`;
    let expression = (this.known ??= new Map()).get(name);
    if (!expression) {
      const variables =
        variable === undefined
          ? Array.from(new Set(operands.flatMap((each) => each.variables)))
          : [variable];
      this.known.set(name, (expression = { id: this.known.size, text, operands, variables }));
    }
    return expression;
  }

  /** The expression that a node stands for, with its plugs in place. */
  of(at: Node, instance: Instance, depth = 0): Expression | undefined {
    if (at.kind === "hole") [at, instance] = throughHoles(at, instance);
    const { kind, detail, children } = at;
    if (kind === "variable") return this.intern("", [], keyIn(instance, at));
    if (kind === "literal" || kind === "value") {
      const value = kind === "value" ? valueAt(instance, at) : detail;
      return isPrimitive(value) ? this.intern(literalText(value)!, []) : undefined;
    }
    if (!isOperation(at)) return undefined;
    // The first two look into an object, and the others are updates.
    if (depth === MAX_DEPTH || /^(in|instanceof|\+\+|--)$/.test(textOf(at))) return undefined;
    const operands: Expression[] = [];
    for (const child of children) {
      const operand = this.of(child, instance, depth + 1);
      if (!operand) return undefined;
      operands.push(operand);
    }
    return this.intern(textOf(at), operands);
  }

  /** The same expression, for one of a summary. */
  rename({ text, operands, variables }: Expression, instance: Instance): Expression {
    if (!text) return this.intern("", [], keyAt(instance, variables[0]!));
    return this.intern(
      text,
      operands.map((operand) => this.rename(operand, instance)),
    );
  }

  parse(input: Reader): Expression {
    const text = input.string();
    return text
      ? this.intern(
          text,
          input.list(() => this.parse(input)),
        )
      : this.intern("", [], input.number());
  }
}

export function writeExpression({ text, operands, variables }: Expression, out: Writer): void {
  out.string(text);
  if (text) out.list(operands, (operand) => writeExpression(operand, out));
  else out.number(variables[0]!);
}

export function showExpression(
  { text, operands, variables }: Expression,
  nameOf: (key: number) => string,
): string {
  const [first, second] = operands.map((operand) =>
    operand.operands.length
      ? `(${showExpression(operand, nameOf)})`
      : showExpression(operand, nameOf),
  );
  if (second) return `${first} ${text} ${second}`;
  return first ? text + (text.length > 1 ? " " : "") + first : text || nameOf(variables[0]!);
}
