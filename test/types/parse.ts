import { $, bracket, hoist, lift, run, type Block, type Code } from "staged-js";
import { unsafeParse, type ParseError } from "staged-js/parse";
import { typeOf } from "./expect.ts";

typeOf(run(unsafeParse("1"))).is<unknown>();
typeOf(run(unsafeParse<number>("1"))).is<number>();
typeOf(hoist(unsafeParse<number>("1"))).is<Code<number>>();
typeOf(bracket((n: number) => $(unsafeParse<string>("`${n}`", { n: bracket(n) })))).is<
  Code<(n: number) => string>
>();
export const block: Block<number> = unsafeParse<number>("return n", { n: lift(1) });

declare const error: ParseError;
typeOf([error.line, error.column, error.offset]).is<number[]>();

// @ts-expect-error The text is a string.
unsafeParse(lift("1"));
// @ts-expect-error A variable is code, and no data.
unsafeParse("n", { n: 1 });
// @ts-expect-error A variable is an expression.
unsafeParse("n", { n: bracket.block(() => 1) });
// @ts-expect-error It keeps the type that is vouched for.
export const wrong: Code<string> = unsafeParse<number>("1");
