/** Generates the writer of one shape, with descriptors guessed from a sample. */
import { $, bracket, lift, type Block, type Code } from "staged-js";
import { boolean, number, optional, string, type Type } from "./descriptors.ts";
import { member, separated, type Member } from "./objects.ts";
import { returning } from "./pieces.ts";

export type Data = Readonly<Record<string, unknown>>;
export type WriteObject = (object: Data, keys: readonly string[], depth: number) => string;
/** Gives `undefined` for what JSON leaves out. */
export type WriteValue = (
  value: unknown,
  key: string | number,
  depth: number,
) => string | undefined;

const written: Type<string | undefined> = optional({ write: (json: Code<string>) => [json] });

/** Runs `rest` if the value has the primitive type of the sample. Gives nothing for other samples. */
function guess(
  key: string,
  sample: unknown,
  code: Code<unknown>,
  rest: (member: Member) => Block,
): Block | undefined {
  switch (typeof sample) {
    case "string":
      return bracket.block(() => {
        const value = $(code);
        if (typeof value === "string") $(rest(member(key, string, bracket(value))));
      });
    case "number":
      return bracket.block(() => {
        const value = $(code);
        if (typeof value === "number") $(rest(member(key, number, bracket(value))));
      });
    case "boolean":
      return bracket.block(() => {
        const value = $(code);
        if (typeof value === "boolean") $(rest(member(key, boolean, bracket(value))));
      });
  }
}

const areKeys = (keys: Code<readonly string[]>, expected: readonly string[]): Code<boolean> =>
  expected.reduce(
    (earlier, key, index) => bracket($(earlier) && $(keys)[index] === key),
    bracket($(keys).length === $(lift(expected.length))),
  );

/** Every guess is checked before anything is written, so `generic` can take over if one is wrong. */
export function learn(sample: Data, write: WriteValue, generic: WriteObject): Code<WriteObject> {
  const expected = Object.keys(sample);

  function body(object: Code<Data>, depth: Code<number>, members: Member[]): Block {
    const key = expected[members.length];
    if (key === undefined) return returning(["{", ...separated(members), "}"]);
    const value = bracket($(object)[key]);
    const rest = (next: Member): Block => body(object, depth, [...members, next]);
    return (
      guess(key, sample[key], value, rest) ??
      rest(member(key, written, bracket(write($(value), key, $(depth)))))
    );
  }

  return bracket((object: Data, keys: readonly string[], depth: number) => {
    if ($(areKeys(bracket(keys), expected))) $(body(bracket(object), bracket(depth), []));
    return generic(object, keys, depth);
  });
}
