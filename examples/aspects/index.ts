/** A compiler for AspectFun, pass by pass. */
import type { Code } from "staged-js";
import { emit, type Compiled } from "./emit.ts";
import { decideGuards } from "./guards.ts";
import { infer } from "./infer.ts";
import { parse } from "./parse.ts";
import { advising } from "./predicates.ts";
import { weave } from "./weave.ts";

export { AspectError } from "./syntax.ts";

/** The code of a function that runs the program. It takes a function for what the program prints. */
export function compile(source: string): Code<Compiled> {
  const program = parse(source);
  const typing = infer(program);
  const woven = weave(program, typing, advising(program, typing));
  return emit(woven, typing.schemes.get(program.main)!.type, decideGuards(woven));
}

/** The advised type of each function and advice. */
export function typesOf(source: string): Record<string, string> {
  const program = parse(source);
  const { print } = advising(program, infer(program));
  return Object.fromEntries([...program.definitions].map(([name, each]) => [name, print(each)]));
}
