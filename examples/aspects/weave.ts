/**
 * Puts a chain of advice at each use of a function, by its type.
 *
 * The paper passes a chain for each predicate, at run time. Here that argument is early: a definition
 * is written once for each way in which its predicates are met, and so just once if it has none.
 */
import type { Scheme, Typing, Use } from "./infer.ts";
import { keyOfUse, selects, type Advising } from "./predicates.ts";
import { AspectError, depthOf, isAdvice } from "./syntax.ts";
import type { Definition, Expression, Flow, Pointcut, Program } from "./syntax.ts";
import { apply, lambda, variable, type Binder, type Scopes, type Term } from "./terms.ts";
import { mapVariables, match, UNIT, type Substitution, type Type } from "./types.ts";

interface Context {
  /** A local gives its term at a type. */
  readonly locals: ReadonlyMap<string, (type: Type) => Term>;
  readonly types: Substitution;
}

const MAX_SCOPES = 31;

/** What no use decides, as the type of the items in `h []`, is `()`. */
const ground = (type: Type, types: Substitution): Type =>
  mapVariables(type, (variable) => types.get(variable) ?? UNIT);

const binding = (context: Context, name: string, term: Term): Context => ({
  ...context,
  locals: new Map(context.locals).set(name, () => term),
});

const isShared = ({ parameters }: Definition, { generic }: Scheme): boolean =>
  parameters.length > 0 || !generic.length;

export function weave(
  { definitions, main }: Program,
  typing: Typing,
  { adviceFor, predicatesOf }: Advising,
): Term {
  const flows = [...definitions.values()].flatMap(({ pointcuts }) =>
    pointcuts.flatMap((each) => each.flows),
  );
  if (flows.length > MAX_SCOPES)
    throw new AspectError(
      flows[MAX_SCOPES]!.place,
      `A program may have ${MAX_SCOPES} cflow pointcuts`,
    );
  const scopesOf = (some: readonly Flow[]): Scopes =>
    some.reduce((all, flow) => all | (1 << flows.indexOf(flow)), 0);
  const globals = new Map<string, Binder>();
  const unwritten: (() => void)[] = [];

  /** The types in a definition that is used at this one, and what tells it from the other instances. */
  function instanceOf(
    definition: Definition,
    type: Type,
    outer: Substitution,
  ): [Substitution, string] {
    const types = new Map([...outer, ...match(typing.schemes.get(definition)!.type, type)!]);
    const keys = predicatesOf(definition).map((use) =>
      keyOfUse({ ...use, type: ground(use.type, types) }),
    );
    return [types, keys.join()];
  }

  /** An advice takes `proceed` just before its last parameter. */
  function weaveBody(definition: Definition, scopes: Scopes, context: Context): Term {
    const names = isAdvice(definition)
      ? definition.parameters.toSpliced(-1, 0, "proceed")
      : definition.parameters;
    const from = (at: number, inner: Context): Term =>
      at < names.length
        ? lambda(names[at]!, (parameter) => from(at + 1, binding(inner, names[at]!, parameter)))
        : { kind: "enter", scopes, body: weaveTerm(definition.body, inner) };
    return from(0, context);
  }

  function globalFor(use: Use): Term {
    const { target } = use;
    const [types, predicates] = instanceOf(target, use.type, new Map());
    const scopes = scopesOf(flows.filter((flow) => selects(flow, use)));
    const key = `${target.name} ${scopes} ${predicates}`;
    if (!globals.has(key)) {
      const binder: Binder = {
        name: target.name,
        isShared: isShared(target, typing.schemes.get(target)!),
      };
      globals.set(key, binder);
      unwritten.push(() => (binder.term = weaveBody(target, scopes, { locals: new Map(), types })));
    }
    return variable(globals.get(key)!);
  }

  /** A function from the rest of the chain to the chain with this advice. */
  function link(
    use: Use,
    advice: Use,
    pointcuts: readonly Pointcut[],
    earlier: readonly Term[],
  ): Term {
    const given = earlier.reduce(apply, globalFor(advice));
    const yes = lambda("proceed", (proceed) => chain(advice, apply(given, proceed)));
    const options = pointcuts.map(({ flows }) =>
      scopesOf(flows.filter((flow) => !(flow.isInclusive && selects(flow, use)))),
    );
    return { kind: "guard", options, yes, no: lambda("proceed", (proceed) => proceed) };
  }

  /** The paper's ⟨f, {n, …}⟩. The `callee` has had the `earlier` arguments. */
  function chain(use: Use, callee: Term, earlier: readonly Term[] = []): Term {
    const depth = earlier.length;
    const left = adviceFor(use).filter(([{ target }]) => depthOf(target) >= depth);
    if (!left.length) return callee;
    const now = left.filter(([{ target }]) => depthOf(target) === depth);
    const advised = now.reduceRight(
      (rest, [advice, pointcuts]) => apply(link(use, advice, pointcuts, earlier), rest),
      callee,
    );
    return lambda("arg", (arg) => {
      if (now.length === left.length) return apply(advised, arg);
      // This argument's advice runs now, and not once for each later argument.
      const goOn = (partial: Term): Term => ({
        kind: "primitive",
        name: ";",
        operands: [partial, chain(use, partial, [...earlier, arg])],
      });
      return apply(lambda("partial", goOn), apply(advised, arg));
    });
  }

  function weaveLet(definition: Definition, body: Expression, context: Context): Term {
    const instances = new Map<string, [Binder, Term]>();
    function termAt(type: Type): Term {
      const [types, key] = instanceOf(definition, type, context.types);
      const binder = {
        name: definition.name,
        isShared: isShared(definition, typing.schemes.get(definition)!),
      };
      if (!instances.has(key))
        instances.set(key, [binder, weaveBody(definition, 0, { ...context, types })]);
      return variable(instances.get(key)![0]);
    }
    const inner = weaveTerm(body, {
      ...context,
      locals: new Map(context.locals).set(definition.name, termAt),
    });
    return [...instances.values()].reduce(
      (body, [parameter, init]) => apply({ kind: "lambda", parameter, body }, init),
      inner,
    );
  }

  function weaveTerm(node: Expression, context: Context): Term {
    switch (node.kind) {
      case "constant":
        return node;
      case "lambda":
        return lambda(node.parameter, (parameter) =>
          weaveTerm(node.body, binding(context, node.parameter, parameter)),
        );
      case "apply":
        return apply(weaveTerm(node.callee, context), weaveTerm(node.argument, context));
      case "primitive":
        return { ...node, operands: node.operands.map((operand) => weaveTerm(operand, context)) };
      case "let":
        return weaveLet(node.definition, node.body, context);
      case "variable": {
        const { name, place } = node;
        const [type, target] = [
          ground(typing.types.get(node)!, context.types),
          definitions.get(name),
        ];
        if (context.locals.has(name)) return context.locals.get(name)!(type);
        if (!target) return lambda("x", (x) => ({ kind: "primitive", name, operands: [x] }));
        return chain({ place, target, type }, globalFor({ place, target, type }));
      }
    }
  }

  const woven = weaveTerm(main.body, { locals: new Map(), types: new Map() });
  // The latest first, so that a type which keeps growing meets its limit soon.
  for (let write; (write = unwritten.pop());) write();
  return woven;
}
