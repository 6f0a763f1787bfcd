/**
 * Type-directed partial evaluation. As in Rhiger's appendix A.2, a type is represented by its own
 * pair of conversions, which is what lets the checker follow them.
 */
import { $, bracket, lambda, type Code } from "staged-js";
import { once, sequence, share } from "./sequence.ts";

/** Relates the generator's values `V` to residual values `T`. */
export interface Type<V = unknown, T = unknown> {
  reify(value: V): Code<T>;
  /** The code must be free to copy or drop: a variable, say. */
  reflect(variable: Code<T>): V;
}

/** The code of the value's normal form. */
export const reify = <V, T>(type: Type<V, T>, value: NoInfer<V>): Code<T> => type.reify(value);

/** The generator's view of residual code, which is evaluated once. */
export const reflect = <V, T>(type: Type<V, T>, code: Code<NoInfer<T>>): V =>
  type.reflect(share(code));

/** A type that the generator does not look into. */
export const base = <T>(): Type<Code<T>, T> => ({ reify: (code) => code, reflect: (code) => code });

export const pair = <V, T, W, U>(first: Type<V, T>, second: Type<W, U>): Type<[V, W], [T, U]> => ({
  reify: ([a, b]) => bracket([$(first.reify(a)), $(second.reify(b))]),
  reflect: (both) => [reflect(first, bracket($(both)[0])), reflect(second, bracket($(both)[1]))],
});

type Values<P> = { [K in keyof P]: P[K] extends Type<infer V> ? V : never };
type Residuals<P> = { [K in keyof P]: P[K] extends Type<unknown, infer T> ? T : never };

/** The type of functions. Reifying one applies it to variables; reflecting one binds its calls. */
export function arrow<P extends Type[], V, T>(
  parameters: [...P],
  result: Type<V, T>,
): Type<(...args: Values<P>) => V, (...args: Residuals<P>) => T>;
export function arrow(parameters: Type[], result: Type): Type {
  return {
    reify: (apply: (...args: unknown[]) => unknown) =>
      lambda(parameters.length, (variables) =>
        sequence(() =>
          result.reify(apply(...parameters.map((type, index) => type.reflect(variables[index]!)))),
        ),
      ),
    reflect:
      (callee: Code<(...args: unknown[]) => unknown>) =>
      (...args: unknown[]) => {
        const codes = parameters.map((type, index) => type.reify(args[index]));
        return result.reflect(once(bracket($(callee)(...$(codes)))));
      },
  };
}
