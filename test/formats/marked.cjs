// The source of the samples in marks-N/.
"use specialize";

class Scale {
  #factor;
  constructor(factor) {
    this.#factor = factor;
  }
  apply(value) {
    return value * this.#factor;
  }
}

const OPERATORS = { "+": (a, b) => a + b };

function evaluate(rule, x) {
  if (rule === "x") return x;
  const [head, ...operands] = rule;
  const values = operands.map((operand) => evaluate(operand, x));
  return head instanceof Scale ? head.apply(...values) : OPERATORS[head](...values);
}

function adder(amount) {
  const factory = new Function("amount", "return (x) => x + amount;");
  return factory(amount);
}

module.exports = { evaluate, Scale, double: evaluate.bind(null, ["+", "x", "x"]), adder };
