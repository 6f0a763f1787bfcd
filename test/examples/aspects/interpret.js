// A plain interpreter, after the paper's figure 6 and appendix C. It carries the types and the stack at run
// time, and chooses the advice at each call. Of the compiler it has only the parser and the inferred types.
import { infer } from "../../../examples/aspects/infer.ts";
import { parse } from "../../../examples/aspects/parse.ts";
import {
  after,
  printer,
  mapVariables,
  match,
  partsOf,
  resolve,
  UNIT,
} from "../../../examples/aspects/types.ts";

function once(compute) {
  let result;
  return () => (result ??= [compute()])[0];
}

const listOf = ([first, ...rest]) => (first ? [first, () => listOf(rest)] : null);
const itemsOf = (list, use) => (list ? [use(list[0]()), ...itemsOf(list[1](), use)] : []);

export function interpret(source, write) {
  const program = parse(source);
  const { schemes, types } = infer(program);
  const advices = [...program.definitions.values()].filter(({ pointcuts }) => pointcuts.length);
  const constants = new Map();
  const textOf = (list) => itemsOf(list, String).join("");

  const PRIMITIVES = {
    "+": (a, b) => a() + b(),
    "-": (a, b) => a() - b(),
    "*": (a, b) => a() * b(),
    "/": (a, b) => Math.floor(a() / b()),
    "==": (a, b) => a() === b(),
    "<": (a, b) => a() < b(),
    if: (test, yes, no) => (test() ? yes() : no()),
    ";": (a, b) => (a(), b()),
    "<;": (a, b) => [a(), b()][0],
    '"': (text) => listOf([...text()].map((letter) => () => letter)),
    ":": (...parts) => parts,
    "()": (...parts) => parts,
    "[]": (...items) => listOf(items),
    head: (list) => list()[0](),
    tail: (list) => list()[1](),
    null: (list) => !list(),
    fst: (pair) => pair()[0](),
    print: (text) => (write(textOf(text())), []),
    println: (text) => (write(`${textOf(text())}\n`), []),
  };

  const selects = ({ target, pattern }, call) => target === call.name && match(pattern, call.type);

  /** Takes the parameters one by one, and then runs the body with `frames` on the stack. */
  function enter(definition, type, scope, frames, parameters = definition.parameters) {
    const typed = {
      ...scope,
      types: new Map([...scope.types, ...match(schemes.get(definition).type, type)]),
    };
    const take = ([name, ...rest], inner) =>
      name
        ? (argument, stack) =>
            take(rest, { ...inner, stack, names: { ...inner.names, [name]: () => argument() } })
        : evaluate(definition.body, { ...inner, stack: [...inner.stack, ...frames] });
    return take(parameters, typed);
  }

  const TOP = { names: {}, types: new Map(), stack: [] };

  function trigger(call, callee, earlier = []) {
    const holds = (flow, stack) =>
      [...stack, ...(flow.isInclusive ? [call] : [])].some((frame) => selects(flow, frame));
    function around(rest, advice, stack) {
      const own = { name: advice.name, type: after(call.type, earlier.length) };
      const parameters = advice.parameters.toSpliced(-1, 0, "proceed");
      const body = enter(advice, call.type, TOP, [own], parameters);
      return trigger(
        own,
        [...earlier, () => rest].reduce((partial, each) => partial(each, stack), body),
      );
    }
    return (argument, stack) => {
      const chosen = advices.filter(
        ({ parameters, pointcuts }) =>
          parameters.length === earlier.length + 1 &&
          pointcuts.some(
            (each) => selects(each, call) && each.flows.every((flow) => holds(flow, stack)),
          ),
      );
      const result = chosen.reduceRight((rest, advice) => around(rest, advice, stack), callee)(
        argument,
        stack,
      );
      return typeof result === "function" ? trigger(call, result, [...earlier, argument]) : result;
    };
  }

  /** A polymorphic constant is evaluated at each use, as a type abstraction is. */
  function instancesOf(definition, scope, isTop) {
    const { name, parameters } = definition;
    if (parameters.length && isTop)
      return (type) => trigger({ name, type }, enter(definition, type, scope, [{ name, type }]));
    if (schemes.get(definition).generic.length) return (type) => enter(definition, type, scope, []);
    let shared;
    return (type) => (shared ??= once(() => enter(definition, type, scope, [])))();
  }

  function evaluate(node, scope) {
    const delay = (part) => once(() => evaluate(part, scope));
    switch (node.kind) {
      case "constant":
        return node.value;
      case "lambda":
        return (argument, stack) =>
          evaluate(node.body, {
            ...scope,
            stack,
            names: { ...scope.names, [node.parameter]: () => argument() },
          });
      case "apply":
        return evaluate(node.callee, scope)(delay(node.argument), scope.stack);
      case "primitive":
        return PRIMITIVES[node.name](...node.operands.map(delay));
      case "let":
        return evaluate(node.body, {
          ...scope,
          names: { ...scope.names, [node.definition.name]: instancesOf(node.definition, scope) },
        });
    }
    const type = mapVariables(types.get(node), (variable) => scope.types.get(variable) ?? UNIT);
    const definition = program.definitions.get(node.name);
    if (scope.names[node.name]) return scope.names[node.name](type);
    if (!definition) return PRIMITIVES[node.name];
    if (!constants.has(definition)) constants.set(definition, instancesOf(definition, TOP, true));
    return constants.get(definition)(type);
  }

  function deep(value, type) {
    const [{ name }, parts] = [resolve(type), partsOf(type)];
    if (printer()(type) === "[Char]") return textOf(value);
    if (name === "[]") return itemsOf(value, (item) => deep(item, parts[0]));
    return name === "()" ? parts.map((part, at) => deep(value[at](), part)) : value;
  }
  return deep(evaluate(program.main.body, TOP), schemes.get(program.main).type);
}
