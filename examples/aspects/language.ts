/** Functions, pointcuts and advice, after Chen et al.'s AspectFun. */
import type { Code } from "staged-js";
import type { Type } from "./types.ts";

declare const signature: unique symbol;

/** A function or an advice. Only its identity counts; the name is for messages and traces. */
export interface Target {
  readonly name: string;
}

/** The calls of a target at types that match `types`. */
export interface Calls {
  readonly target: Target;
  readonly types: readonly Type[];
}

export interface Pointcut<F = unknown> extends Calls {
  readonly [signature]?: F;
  /** Each of these must be running. */
  readonly below: readonly Calls[];
}

/** A function at the types of its arguments. As a pointcut, it selects its own calls. */
export interface Instance<F = unknown> extends Pointcut<F> {
  generate(weaver: Weaver): Code<F>;
}

/** How a body names other functions. Both ways give the function with the same advice. */
export interface Weaver {
  /** For a call that the body itself makes, outside any nested function and before any `await`. */
  direct<F>(callee: Instance<F>): Code<F>;
  /** For every other use: the function may be stored, passed on, and called at any time. */
  indirect<F>(callee: Instance<F>): Code<F>;
}

export interface JoinPoint<F> extends Weaver {
  /** The name of the advised function or advice. */
  readonly name: string;
  readonly types: readonly Type[];
  /** The later advice and then the function itself, for a direct call. */
  readonly proceed: Code<F>;
  /** The same for every other use. */
  readonly proceedLater: Code<F>;
}

/** As a pointcut, an advice selects its own executions. */
export interface Advice<F = unknown> extends Pointcut<F> {
  readonly pointcuts: readonly Pointcut[];
  generateAt(joinPoint: JoinPoint<F>): Code<F>;
}

/** A function that can be advised. It is generated once for each list of types that it is used at. */
export function define<P extends Type[], F>(
  name: string,
  generate: (weaver: Weaver, ...types: P) => Code<F>,
): (...types: P) => Instance<F> {
  const target = { name };
  return (...types) => ({
    target,
    types,
    below: [],
    generate: (weaver) => generate(weaver, ...types),
  });
}

/** Runs a function in place of each call that one of the pointcuts selects. */
export const around = <F>(
  name: string,
  pointcuts: readonly Pointcut<F>[],
  generateAt: (joinPoint: JoinPoint<F>) => Code<NoInfer<F>>,
): Advice<F> => ({ target: { name }, types: [], below: [], pointcuts, generateAt });

/** Narrows a pointcut to the calls made while the body of `caller` is running. */
export const cflowbelow = <F>(
  { target, types, below }: Pointcut<F>,
  caller: Pointcut,
): Pointcut<F> => {
  if (caller.below.length > 0)
    throw new TypeError(`The caller ${caller.target.name} cannot have a cflowbelow of its own`);
  return { target, types, below: [...below, caller] };
};

/** Narrows a pointcut on an advice to the executions at these types. */
export const atTypes = <F>({ target, below }: Advice<F>, ...types: Type[]): Pointcut<F> => ({
  target,
  types,
  below,
});
