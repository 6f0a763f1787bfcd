import { bracket, run, type Block, type Code } from "staged-js";
import { early, explain, late, specialize, type Note } from "staged-js/specialize";

const code: Code<(x: number) => string> = specialize(
  bracket((x: number) => `${x}`),
  { checked: true },
);
export const text: string = run(code)(early(late(1)));
export const block: Block<number> = specialize(bracket.block(() => 1));
export const notes: readonly Note[] = explain(code);

// @ts-expect-error It keeps the type of the code.
export const wrong: Code<number> = specialize(code);
// @ts-expect-error It takes code, and no function.
specialize(() => 1);
// @ts-expect-error There is no such option.
specialize(code, { budget: 1 });
