/** Programs of any size, for the libraries to be specialized on. */
import { times } from "../times.ts";

const field = (index: number): object => ({ var: `field${index % 50}` });

const balanced = (nodes: number): object =>
  nodes < 2 ? field(nodes) : { "+": [balanced(nodes >> 1), balanced((nodes - 1) >> 1)] };

/** Each gives a JSON Logic rule of about so many nodes. */
export const LARGE_RULES: Record<string, (nodes: number) => object> = {
  "a balanced sum": balanced,
  "a long and": (nodes) => ({
    and: times(nodes / 2, (index) => ({ "<": [field(index), index + 50] })),
  }),
  "a long if": (nodes) => ({
    if: times(nodes / 2, (index) => [{ "==": [field(0), nodes / 2 - index] }, index]).flat(),
  }),
  "a long list": (nodes) => times(nodes, field),
  "a chain, ten deep in each part": (nodes) =>
    times(nodes / 20, (part) =>
      times(10, field).reduce((rule, operand) => ({ "-": [rule, operand] }), field(part)),
    ),
};

export const LARGE_DATA: object = Object.fromEntries(
  times(50, (index) => [`field${index}`, index + 1]),
);
