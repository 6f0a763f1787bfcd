/**
 * The programs of Aktemur's table 4.1. The dissertation describes them and does not list them, so
 * these follow its descriptions. The long ones are written as text, and compiled when this loads.
 */
import { $, bracket, type Block, type Code } from "staged-js";
import { compile } from "./compile-text.ts";
import { times } from "../times.ts";
import { randomBelow } from "../random.ts";

const VARIABLES = 16;

/** Assignments over a fixed set of variables, with a conditional or a loop at every fifth. */
function statements(count: number, seed: number): string {
  const below = randomBelow(seed);
  const variable = (): string => `v${below(VARIABLES)}`;
  const operand = (): string => (below(3) ? variable() : `${below(10)}`);
  const assignment = (): string =>
    `${variable()} = ${below(4) ? `${operand()} ${"+-*"[below(3)]} ${operand()}` : below(10)};`;
  return times(count, (index) => {
    if (index % 5 < 4) return assignment();
    return below(3)
      ? `if (${variable()} < ${operand()}) { ${assignment()} } else { ${assignment()} }`
      : `while (${variable()} < n) { ${assignment()} ${assignment()} }`;
  }).join("\n");
}

const plug = (body: string): string => `$(bracket.block(() => { ${body} }));`;

const synthetic = (...parts: string[]): Code =>
  compile(`(n) => {
    let ${times(VARIABLES, (index) => `v${index} = ${index}`).join(", ")};
    ${parts.join("\n")}
    return v0;
  }`);

/** Each statement is a fragment of its own. */
const fibOfStatements = (): Code =>
  bracket((n: number) => {
    let previous = 0;
    let current = 1;
    let next = 0;
    for (let i = 0; i < n; i++) {
      $(
        bracket.block(() => {
          next = previous + current;
        }),
      );
      $(
        bracket.block(() => {
          previous = current;
        }),
      );
      $(
        bracket.block(() => {
          current = next;
        }),
      );
    }
    return previous;
  });

/** Each expression is a fragment of its own too. */
function fibOfExpressions(): Code {
  const assign = (target: Code<number>, value: Code<number>): Code<number> =>
    bracket(($.ref(target).value = $(value)));
  const add = (a: Code<number>, b: Code<number>): Code<number> => bracket($(a) + $(b));
  return bracket((n: number) => {
    /* eslint-disable prefer-const -- they are assigned through `escape.ref` */
    let previous = 0,
      current = 1,
      next = 0,
      i = 0;
    /* eslint-enable prefer-const */
    while ($(bracket(i < n))) {
      $(assign(bracket(next), add(bracket(previous), bracket(current))));
      $(assign(bracket(previous), bracket(current)));
      $(assign(bracket(current), bracket(next)));
      $(assign(bracket(i), add(bracket(i), bracket(1))));
    }
    return previous;
  });
}

/** Shell sort, with its comparison inlined. */
const sort = (isAfter: (a: Code<number>, b: Code<number>) => Code<boolean>): Code =>
  bracket((items: number[]) => {
    const length = items.length;
    let gap = 1;
    while (gap * 3 + 1 < length) gap = gap * 3 + 1;
    for (; gap > 0; gap = (gap - 1) / 3) {
      for (let i = gap; i < length; i++) {
        const item = items[i]!;
        let j = i;
        while (j >= gap) {
          const other = items[j - gap]!;
          if (!$(isAfter(bracket(other), bracket(item)))) break;
          items[j] = other;
          j -= gap;
        }
        items[j] = item;
      }
    }
    return items;
  });

type Huffman = string | [Huffman, Huffman];

function huffmanTree(symbols: string): Huffman {
  const split = Math.ceil(symbols.length / 3);
  if (symbols.length === 1) return symbols;
  return [huffmanTree(symbols.slice(0, split)), huffmanTree(symbols.slice(split))];
}

const huffman = (root: Huffman): Code =>
  bracket((bits: number[]) => {
    let text = "";
    for (let at = 0; at < bits.length;) {
      $(
        (function decode(tree: Huffman): Block {
          if (typeof tree === "string")
            return bracket.block(() => {
              text += tree;
            });
          return bracket.block(() => {
            if (bits[at++]) $(decode(tree[1]));
            else $(decode(tree[0]));
          });
        })(root),
      );
    }
    return text;
  });

const writeField = (index: number): string => `{
  const value = record.field${index};
  if (value === null) bytes[at++] = 0;
  else {
    bytes[at++] = 1;
    for (let shift = 0; shift < ${8 << (index % 3)}; shift += 8) bytes[at++] = (value >> shift) & 255;
    checksum = (checksum * 31 + value) | 0;
    count += 1;
  }
}`;

/** A short frame around one long serializer. */
const bigMarshaller = (): Code =>
  compile(`(record, bytes) => {
    let at = 0, checksum = 0, count = 0;
    ${plug(times(40, writeField).join("\n"))}
    return [at, checksum, count];
  }`);

/** A small plug for each field. */
const smallMarshaller = (names: string[]): Code =>
  bracket((record: Record<string, number>, view: DataView) => {
    let at = 0;
    $(
      names.map((name) =>
        bracket.block(() => {
          const value = record[name];
          if (value !== undefined) view.setFloat64(at, value);
          at += 8;
        }),
      ),
    );
    return at;
  });

export const programs: Record<string, Code> = {
  "big plug": synthetic(statements(5, 1), plug(statements(400, 2)), statements(5, 3)),
  "small plug A": synthetic(statements(5, 4), plug(statements(5, 5)), statements(400, 6)),
  "small plug B": synthetic(statements(400, 7), plug(statements(5, 8)), statements(5, 9)),
  "two plugs": synthetic(
    ...[10, 11, 12, 13, 14].map((seed) => (seed % 2 ? plug : String)(statements(25, seed))),
  ),
  "fib 1": fibOfStatements(),
  "fib 2": fibOfExpressions(),
  sort: sort((a, b) => bracket($(a) > $(b))),
  Huffman: huffman(huffmanTree("etaoinshrdlcumwfgypbvkjxqz")),
  "marshalling 1": bigMarshaller(),
  "marshalling 2": smallMarshaller(times(40, (index) => `field${index}`)),
};
