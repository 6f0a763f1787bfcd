import {
  $,
  bracket,
  hoist,
  jit,
  lambda,
  lift,
  recursive,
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
