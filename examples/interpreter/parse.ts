/**
 * Reads `(define (name parameter…) body)` forms. It checks every name and every call, so that the
 * two interpreters meet only programs that cannot go wrong.
 */
import { COMPARISONS, OPERATORS } from "./syntax.ts";
import type { Comparison, Definition, Expression, Program } from "./syntax.ts";

type Form = string | Form[];
type Arities = ReadonlyMap<string, number>;

const KEYWORDS = new Set<string>(["define", "if", "let", ...OPERATORS, ...COMPARISONS]);

const print = (form: Form): string =>
  typeof form === "string" ? form : `(${form.map(print).join(" ")})`;

function fail(expected: string, form: Form): never {
  throw new SyntaxError(`Expected ${expected}, but found ${print(form)}`);
}

function read(source: string): Form[] {
  const enclosing: Form[][] = [];
  let list: Form[] = [];
  for (const [token] of source.matchAll(/[()]|[^\s()]+/g)) {
    if (token === "(") {
      enclosing.push(list);
      list = [];
    } else if (token === ")") {
      const outer = enclosing.pop() ?? fail("a definition", token);
      outer.push(list);
      list = outer;
    } else list.push(token);
  }
  return enclosing.length ? fail(")", "the end") : list;
}

const isNumber = (form: Form): boolean => typeof form === "string" && !Number.isNaN(Number(form));

const toName = (form: Form): string =>
  typeof form === "string" && !isNumber(form) && !KEYWORDS.has(form) ? form : fail("a name", form);

/** The form's operands, which must be `count` in number. */
const operands = (form: Form, count: number): Form[] =>
  Array.isArray(form) && form.length === count + 1
    ? form.slice(1)
    : fail(`${count} operand${count === 1 ? "" : "s"}`, form);

function toExpression(form: Form, variables: string[], arities: Arities): Expression {
  if (isNumber(form)) return { kind: "number", value: Number(form) };
  if (typeof form === "string")
    return variables.includes(form) ? { kind: "variable", name: form } : fail("a variable", form);

  const inner = (part: Form): Expression => toExpression(part, variables, arities);
  function binary<Kind>(kind: Kind, whole: Form) {
    const [left, right] = operands(whole, 2).map(inner);
    return { kind, left: left!, right: right! };
  }
  function toComparison(test: Form): Comparison {
    return binary(COMPARISONS.find((kind) => kind === test[0]) ?? fail("a comparison", test), test);
  }

  const operator = OPERATORS.find((kind) => kind === form[0]);
  if (operator) return binary(operator, form);
  if (form[0] === "if") {
    const [test, yes, no] = operands(form, 3);
    return { kind: "if", test: toComparison(test!), yes: inner(yes!), no: inner(no!) };
  }
  if (form[0] === "let") {
    const [variable, init, rest] = operands(form, 3);
    const name = toName(variable!);
    const body = toExpression(rest!, [...variables, name], arities);
    return { kind: "let", name, init: inner(init!), body };
  }
  const name = toName(form[0] ?? form);
  const arity = arities.get(name) ?? fail("a defined function", name);
  return { kind: "call", name, args: operands(form, arity).map(inner) };
}

function toHeading(form: Form) {
  const [head, body] = form[0] === "define" ? operands(form, 2) : fail("a definition", form);
  if (!Array.isArray(head) || !head.length) fail("a name and its parameters", head!);
  const [name, ...parameters] = head.map(toName);
  if (new Set(parameters).size < parameters.length) fail("distinct parameters", head);
  return { name: name!, parameters, body: body! };
}

export function parse(source: string): Program {
  const headings = read(source).map(toHeading);
  const arities = new Map(headings.map(({ name, parameters }) => [name, parameters.length]));
  const program = new Map<string, Definition>();
  for (const { name, parameters, body } of headings) {
    if (program.has(name)) fail("a new name", name);
    program.set(name, { parameters, body: toExpression(body, parameters, arities) });
  }
  return program;
}
