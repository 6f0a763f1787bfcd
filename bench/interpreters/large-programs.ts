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

/**
 * A rule of about so many nodes, in which each `if` tests a flag and has half of the rest on either side.
 * For 10,000 nodes, a call goes through eleven of them.
 */
export const decisionTree = (nodes: number, depth = 0, leaf = 0): object =>
  nodes < 4
    ? field(leaf)
    : {
        if: [
          { var: `flag${depth}` },
          ...times(2, (side) => decisionTree((nodes - 2) / 2, depth + 1, 2 * leaf + side)),
        ],
      };

/** They take 16 different paths through that tree. */
export const TREE_INPUTS: object[] = times(16, (input) => ({
  ...LARGE_DATA,
  ...Object.fromEntries(
    times(16, (depth) => [`flag${depth}`, Boolean(((input * 2731) >> depth) & 1)]),
  ),
}));
