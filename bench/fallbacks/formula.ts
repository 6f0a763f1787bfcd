/** A formula over an object's fields, as in a rule engine. */
import { $, bracket, lift, type Code } from "staged-js";
import { INPUTS, parsed, type Random, type Workload } from "./workload.ts";
import { times } from "../times.ts";

const OPERATORS = ["+", "-", "*", "/", "max"] as const;
const FIELDS = 6;
const LEAVES = 16;

type Formula =
  | { readonly kind: "number"; readonly value: number }
  | { readonly kind: "field"; readonly name: string }
  | { readonly kind: (typeof OPERATORS)[number]; readonly left: Formula; readonly right: Formula };
type Row = Record<string, number>;

function evaluate(node: Formula, row: Row): number {
  switch (node.kind) {
    case "number":
      return node.value;
    case "field":
      return row[node.name]!;
    case "+":
      return evaluate(node.left, row) + evaluate(node.right, row);
    case "-":
      return evaluate(node.left, row) - evaluate(node.right, row);
    case "*":
      return evaluate(node.left, row) * evaluate(node.right, row);
    case "/":
      return evaluate(node.left, row) / evaluate(node.right, row);
    case "max":
      return Math.max(evaluate(node.left, row), evaluate(node.right, row));
  }
}

function stage(node: Formula, row: Code<Row>): Code<number> {
  if (node.kind === "number") return lift(node.value);
  if (node.kind === "field") {
    const { name } = node;
    return bracket($(row)[name]!);
  }
  const [left, right] = [stage(node.left, row), stage(node.right, row)];
  switch (node.kind) {
    case "+":
      return bracket($(left) + $(right));
    case "-":
      return bracket($(left) - $(right));
    case "*":
      return bracket($(left) * $(right));
    case "/":
      return bracket($(left) / $(right));
    case "max":
      return bracket(Math.max($(left), $(right)));
  }
}

function grow(leaves: number, names: string[], random: Random): Formula {
  if (leaves === 1) {
    return random(3)
      ? { kind: "field", name: names[random(names.length)]! }
      : { kind: "number", value: 1 + random(9) };
  }
  const onLeft = 1 + random(leaves - 1);
  return {
    kind: OPERATORS[random(OPERATORS.length)]!,
    left: grow(onLeft, names, random),
    right: grow(leaves - onLeft, names, random),
  };
}

export const formula: Workload<Formula, Row> = {
  name: "formula",
  sample(index, random) {
    const names = times(FIELDS, (at) => `field${at}_${index}`);
    const row = (): Row => Object.fromEntries(names.map((name) => [name, 1 + random(400) / 4]));
    return [parsed(grow(LEAVES, names, random)), parsed(times(INPUTS, row))];
  },
  plain: (root) => (row) => evaluate(root, row),
  staged: (root) => bracket((row: Row) => $(stage(root, bracket(row)))),
};
