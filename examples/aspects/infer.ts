/** Infers each definition's type, and at which types it uses the others. */
import { signatureOf } from "./primitives.ts";
import { AspectError, depthOf, isAdvice } from "./syntax.ts";
import type { Calls, Definition, Expression, Place, Program } from "./syntax.ts";
import { after, arrow, copyOf, fresh, match, printer, renaming } from "./types.ts";
import { substitute, unify, variablesOf, type Type, type Variable } from "./types.ts";

export interface Use {
  readonly place: Place;
  readonly target: Definition;
  readonly type: Type;
}

export interface Scheme {
  readonly type: Type;
  /** The variables that each use instantiates. */
  generic: readonly Variable[];
  /** Those of top-level definitions, also through a local one. */
  readonly uses: Use[];
}

export interface Typing {
  readonly schemes: Map<Definition, Scheme>;
  /** The type of each variable, where it stands. */
  readonly types: Map<Expression, Type>;
}

interface Context {
  readonly locals: ReadonlyMap<string, Scheme>;
  readonly level: number;
  readonly uses: Use[];
}

function demand(place: Place, expected: Type, actual: Type): void {
  if (unify(expected, actual)) return;
  const print = printer();
  throw new AspectError(place, `Expected ${print(expected)}, but this is ${print(actual)}`);
}

const binding = (context: Context, name: string, type: Type): Context => ({
  ...context,
  locals: new Map(context.locals).set(name, { type, generic: [], uses: [] }),
});

export function infer({ definitions, main }: Program): Typing {
  const [schemes, types] = [new Map<Definition, Scheme>(), new Map<Expression, Type>()];
  /** Definitions that name each other are generalized together, when the first of them ends. */
  const open: Scheme[] = [];
  let earliestNamed = 0;

  function inferBody(definition: Definition, type: Type, outer: Context): void {
    const parameters = definition.parameters.map(() => fresh(outer.level));
    const result = fresh(outer.level);
    unify(type, arrow(parameters, result));
    let context = definition.parameters.reduce(
      (inner, name, at) => binding(inner, name, parameters[at]!),
      outer,
    );
    if (isAdvice(definition))
      context = binding(context, "proceed", after(type, depthOf(definition)));
    demand(definition.body.place, result, typeOf(definition.body, context));
  }

  function schemeOf(definition: Definition): Scheme {
    const known = schemes.get(definition);
    if (open.includes(known!)) earliestNamed = Math.min(earliestNamed, open.indexOf(known!));
    if (known) return known;
    const scheme: Scheme = { type: fresh(0), generic: [], uses: [] };
    const [outer, index] = [earliestNamed, (earliestNamed = open.push(scheme) - 1)];
    schemes.set(definition, scheme);
    inferBody(definition, scheme.type, { locals: new Map(), level: 0, uses: scheme.uses });
    if (earliestNamed === index)
      for (const each of open.splice(index)) each.generic = variablesOf(each.type);
    earliestNamed = Math.min(outer, earliestNamed);
    return scheme;
  }

  function typeOfName(place: Place, name: string, { locals, level, uses }: Context): Type {
    const [local, target] = [locals.get(name), definitions.get(name)];
    if (!local && (!target || isAdvice(target))) {
      const builtIn = !target && signatureOf(name);
      if (builtIn) return copyOf(builtIn, level);
      throw new AspectError(
        place,
        `\`${name}\` is ${target ? "an advice, and no value" : "not defined here"}`,
      );
    }
    const scheme = local ?? schemeOf(target!);
    const instance = renaming(scheme.generic, level);
    const type = substitute(scheme.type, instance);
    if (!local) uses.push({ place, target: target!, type });
    else if (local.generic.length)
      for (const use of local.uses) uses.push({ ...use, type: substitute(use.type, instance) });
    return type;
  }

  function apply(
    callee: Type,
    { place }: Expression,
    operands: readonly Expression[],
    context: Context,
  ): Type {
    return operands.reduce((type, operand) => {
      const [parameter, result] = [fresh(context.level), fresh(context.level)];
      demand(place, arrow([parameter], result), type);
      demand(operand.place, parameter, typeOf(operand, context));
      return result;
    }, callee);
  }

  function typeOf(node: Expression, context: Context): Type {
    const { level } = context;
    switch (node.kind) {
      case "constant":
        return node.type;
      case "variable":
        return types.set(node, typeOfName(node.place, node.name, context)).get(node)!;
      case "lambda": {
        const parameter = fresh(level);
        return arrow([parameter], typeOf(node.body, binding(context, node.parameter, parameter)));
      }
      case "apply":
        return apply(typeOf(node.callee, context), node, [node.argument], context);
      case "primitive":
        return apply(
          copyOf(signatureOf(node.name, node.operands.length)!, level),
          node,
          node.operands,
          context,
        );
      case "let": {
        const scheme: Scheme = { type: fresh(level + 1), generic: [], uses: [] };
        inferBody(node.definition, scheme.type, {
          ...context,
          level: level + 1,
          uses: scheme.uses,
        });
        scheme.generic = variablesOf(scheme.type).filter((variable) => variable.level > level);
        if (!scheme.generic.length) context.uses.push(...scheme.uses);
        schemes.set(node.definition, scheme);
        const locals = new Map(context.locals).set(node.definition.name, scheme);
        return typeOf(node.body, { ...context, locals });
      }
    }
  }

  /** The types of the calls that a pointcut selects. An advice is called at those of its own pointcuts. */
  function selectedBy(
    { place, target: name, pattern }: Calls,
    advised: readonly Definition[],
  ): Type[] {
    const target = definitions.get(name);
    if (!target?.parameters.length)
      throw new AspectError(place, `\`${name}\` is no function or advice of the program`);
    if (advised.includes(target)) throw new AspectError(place, `\`${name}\` would advise itself`);
    const own = isAdvice(target)
      ? target.pointcuts.flatMap((pointcut) => selectedBy(pointcut, [...advised, target]))
      : [schemes.get(target)!.type];
    const all = own.map((type) => after(type, depthOf(target)));
    const selected = all.map((type) => copyOf(type)).filter((type) => unify(type, copyOf(pattern)));
    if (selected.length) return selected;
    throw new AspectError(
      place,
      `\`${name}\` is ${printer()(all[0]!)}, so it is never ${printer()(pattern)}`,
    );
  }

  /** The paper's rule ADV: an advice must be at least as general as each call that it may meet. */
  function checkFit(advice: Definition): void {
    const { type } = schemes.get(advice)!;
    for (const pointcut of advice.pointcuts) {
      for (const flow of pointcut.flows) selectedBy(flow, []);
      const misfit = selectedBy(pointcut, [advice]).find((call) => !match(type, call));
      if (misfit)
        throw new AspectError(
          pointcut.place,
          `\`${advice.name}\` is ${printer()(type)}, which does not fit \`${pointcut.target}\` at ${printer()(misfit)}`,
        );
    }
  }

  for (const definition of [...definitions.values(), main]) schemeOf(definition);
  for (const definition of definitions.values()) checkFit(definition);
  return { schemes, types };
}
