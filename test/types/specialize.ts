import { bracket, run, type Block, type Code } from "staged-js";
import { early, explain, late, specialize, type Note } from "staged-js/specialize";

const code: Code<(x: number) => string> = specialize(
  bracket((x: number) => `${x}`),
  { examples: [[1], [2]], maxSteps: 1000 },
);
export const text: string = run(code)(early(late(1)));
export const block: Block<number> = specialize(bracket.block(() => 1));
export const notes: readonly Note[] = explain(code);

const { left, causes, exits } = explain(specialize(code, { strict: true }));
export const summary: [number, string | undefined, number | undefined] = [
  left,
  causes[0]?.advice,
  exits[0]?.count,
];

// @ts-expect-error It keeps the type of the code.
export const wrong: Code<number> = specialize(code);
// @ts-expect-error It takes code, and no function.
specialize(() => 1);
// @ts-expect-error There is no such option.
specialize(code, { budget: 1 });
// @ts-expect-error All code is guarded, so nothing is left to ask for.
specialize(code, { checked: true });

const examples = [[1], [2]] as const;
specialize(code, { examples });
// @ts-expect-error Each example is a list of arguments.
specialize(code, { examples: [1, 2] });
