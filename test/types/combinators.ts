import {
  $,
  bracket,
  hoist,
  jit,
  lambda,
  lift,
  recursive,
  run,
  sizeOf,
  switchOn,
  type Block,
  type Code,
} from "staged-js";
import { typeOf } from "./expect.ts";

declare const n: Code<number>;
declare const s: Code<string>;
declare const effect: Block<void>;
declare const returnsNumber: Block<number>;
declare const returnsString: Block<string>;

typeOf(lift({ sizes: [1], pattern: /a/ })).is<Code<{ sizes: number[]; pattern: RegExp }>>();

typeOf(hoist(n)).is<Code<number>>();
typeOf(hoist([n, { s }])).is<Code<[number, { s: string }]>>();
// @ts-expect-error -- a block cannot move
hoist(effect);

typeOf(lambda(2, (xs: Code<number>[]) => bracket(`${$(xs)}`))).is<
  Code<(...args: number[]) => string>
>();
typeOf(lambda(1, (xs: Code<number>[]) => [xs[0], s])).is<Code<(...args: number[]) => unknown>>();
typeOf(lambda(0, () => returnsNumber)).is<Code<(...args: unknown[]) => number>>();
typeOf(lambda(0, () => [returnsNumber, returnsString])).is<
  Code<(...args: unknown[]) => number | string>
>();
export const sum: Code<(...xs: number[]) => number> = lambda(2, ([a, b]) => bracket($(a) + $(b)));
// @ts-expect-error -- nothing says what the parameters are
lambda(1, ([a]) => bracket($(a) * 2));

// @ts-expect-error -- there is no third parameter
lambda(2, ([a, b, c]) => [a, b, c]);
// @ts-expect-error -- nor when the parameters have a type
lambda(2, ([a, b, c]: [Code<number>, Code<number>, Code<number>]) => [a, b, c]);
// @ts-expect-error -- nor a first
lambda(0, (xs) => xs[0]);
declare const arity: number;
lambda(arity, ([a, b, c]) => [a, b, c]);
lambda(1000, ([a, b, c]) => [a, b, c]);
lambda(arity > 1 ? 2 : 1, ([a]) => a);
typeOf(lambda<number, number>(2, ([a, b]) => bracket($(a) + $(b)))).is<
  Code<(...args: number[]) => number>
>();

typeOf(hoist(n, { name: "count" })).is<Code<number>>();
typeOf(hoist([n], { name: "counts" })).is<Code<[number]>>();
[n, n].map(hoist);
typeOf(recursive((key: number) => bracket(() => key), { name: (key) => key.toFixed() })).is<
  (key: number) => Code<() => number>
>();
typeOf(sizeOf([n, effect, false])).is<number>();
// @ts-expect-error -- text is not code
sizeOf("1 + 2");

typeOf(run(n, { fallback: () => 1, onBackend: (taken) => taken === "fallback" })).is<number>();
typeOf(run(n, { fallback: () => undefined })).is<number | undefined>();
declare const double: Code<(k: number) => number>;
run(double, { fallback: () => (k) => k * 2 });

typeOf(bracket($(new Map([[String(1), n]])))).is<Code<{ [key: string]: number }>>();
typeOf(bracket($(new Map<"a" | "b", Code<number>>()))).is<Code<{ a?: number; b?: number }>>();
// @ts-expect-error -- the values must be code
bracket($(new Map([["a", 1]])));
declare const isWanted: boolean;
bracket.block(() => {
  $(isWanted && effect);
  $([isWanted ? effect : null]);
  // @ts-expect-error -- `undefined` is more likely a forgotten `return`
  $(isWanted ? effect : undefined);
});
typeOf(lambda(0, () => [isWanted && returnsNumber])).is<Code<(...args: unknown[]) => number>>();

typeOf(switchOn(n, [[1, returnsNumber]], returnsNumber)).is<Block<number>>();
typeOf(switchOn(n, [[n, bracket.break()]])).is<Block<never>>();
typeOf(switchOn(s, new Map([["a", effect]]))).is<Block<void>>();
typeOf(
  switchOn(
    n,
    [
      [1, returnsNumber],
      [2, [returnsString]],
    ],
    effect,
  ),
).is<Block<number | string | void>>();
// @ts-expect-error -- a number never equals a string
switchOn(n, [["one", effect]]);
// @ts-expect-error -- nor the code of one
switchOn(n, [[s, effect]]);

const isEven = recursive((even: boolean, self: (even: boolean) => Code<(k: number) => boolean>) =>
  bracket((k: number) => (k ? $(self(!even))(k - 1) : even)),
);
typeOf(isEven).is<(key: boolean) => Code<(k: number) => boolean>>();
typeOf(recursive((key: number) => bracket(() => key))).is<(key: number) => Code<() => number>>();
recursive<number, (k: number) => number>((key, self) => bracket((k) => $(self(key))(k)));
// @ts-expect-error -- the keys are booleans
isEven(1);

const scale = jit({
  key: (factor: number, _value: number) => factor,
  generate: (factor) => bracket((_factor: number, value: number) => value * factor),
});
typeOf(scale(2, 3)).is<number>();
// @ts-expect-error -- the value is a number
scale(2, "3");
// @ts-expect-error -- the code must take the same arguments
jit({ key: (a: number) => a, generate: () => bracket((a: string) => a) });
