import { $, bracket, run, show, type Block, type Code, type Statements } from "staged-js";
import { optimize } from "staged-js/flow";
import { typeOf } from "./expect.ts";

declare const n: Code<number>;
declare const s: Code<string>;
declare const list: Code<number>[];
declare const effect: Block<void>;

// Brackets and escapes
typeOf(bracket(1 + 2)).is<Code<number>>();
typeOf(bracket((x: number) => `${x + $(n)}`)).is<Code<(x: number) => string>>();
typeOf(bracket(bracket($($(bracket(n)))))).is<Code<Code<number>>>();
typeOf(bracket(<T>(x: T) => $(bracket(x)))).is<Code<<T>(x: T) => T>>();
export const contextual: Code<(x: number) => string> = bracket((x) => x.toFixed());
export const covariant: Code<number | string> = n;
export const twice = <T>(code: Code<T>): Code<[T, T]> => bracket($([code, code]));
// @ts-expect-error -- a string is no factor
bracket($(n) * $(s));
// @ts-expect-error -- code is not its value
bracket(n * 2);
// @ts-expect-error -- a value is not code
bracket($(1));
// @ts-expect-error -- nor is undefined
bracket($(list.find(() => true)));
// @ts-expect-error -- nor is a record of values
bracket($({ a: 1 }));
// @ts-expect-error -- only the runtime makes code
export const forged: Code<number> = {};
// @ts-expect-error -- code is not contravariant
export const narrowed: Code<number> = covariant as Code<number | string>;

// Arrays and records of codes
typeOf(bracket($([n, s]))).is<Code<[number, string]>>();
typeOf(bracket($(list))).is<Code<number[]>>();
typeOf(bracket($([s, ...list]))).is<Code<[string, ...number[]]>>();
typeOf(bracket($({ n, deep: { pair: [n, s] } }))).is<
  Code<{ n: number; deep: { pair: [number, string] } }>
>();
typeOf(bracket({ ...$({ n }), s: $(s) })).is<Code<{ s: string; n: number }>>();
typeOf(bracket($(Object.fromEntries([["a", n]])))).is<Code<{ [key: string]: number }>>();
typeOf(bracket($(Math.random() ? n : s))).is<Code<number | string>>();
typeOf(bracket(Math.max(...$(list)))).is<Code<number>>();
interface Point {
  x: Code<number>;
  y: Code<number>;
}
declare const point: Point;
typeOf(bracket($(point))).is<Code<{ x: number; y: number }>>();
// @ts-expect-error -- the second argument is a string
bracket(Math.pow(...$([n, s])));

// Blocks
typeOf(bracket.block(() => {})).is<Block<void>>();
typeOf(bracket.block(() => $(n))).is<Block<number>>();
typeOf(bracket.block(async () => await Promise.resolve($(s)))).is<Block<string>>();
typeOf(
  bracket.block(function* () {
    yield 1;
    return $(s);
  }),
).is<Block<string>>();
typeOf(
  bracket.block(async function* () {
    yield 1;
    return $(s);
  }),
).is<Block<string>>();
typeOf(bracket.break()).is<Block<never>>();
export const statements: Statements<void> = [effect, n, [bracket.continue("outer")], []];
bracket(() => {
  $(statements);
  $([]);
});
// @ts-expect-error -- a block has no value
bracket($(effect) + 1);
// @ts-expect-error -- a block is not an expression
export const notCode: Code<void> = effect;
// @ts-expect-error -- nor is it a property's value
bracket($({ effect }));
// @ts-expect-error -- the block returns a string
export const wrongReturn: Block<number> = bracket.block(() => $(s));

// Places
bracket(($.ref(n).value += 1));
// @ts-expect-error -- the place holds a number
bracket(($.ref(n).value = "one"));

// Running
typeOf(run(n, { backend: "closures" })).is<number>();
typeOf(run(bracket.block(() => $(s)))).is<string>();
typeOf(run.atBuild(n)).is<number>();
typeOf(run(run(bracket(s)))).is<string>();
typeOf(optimize(n)).is<Code<number>>();
typeOf(optimize(effect)).is<Block<void>>();
typeOf(show(effect)).is<string>();
// @ts-expect-error -- text is not code
run("1 + 1");
// @ts-expect-error -- there is no such back end
run(n, { backend: "wasm" });

// Under `noImplicitReturns`, a block that returns on some paths says so with `void`.
const early = bracket.block((): string | void => {
  if ($(n) < 0) return "negative";
});
typeOf(early).is<Block<string | void>>();
bracket((): string | null => {
  $(early);
  return null;
});
// @ts-expect-error -- TS7030
bracket.block(() => {
  if ($(n) < 0) return "negative";
});
